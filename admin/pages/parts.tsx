// Small pieces that several pages show.
import type { ComponentChildren, VNode } from 'preact';
import type { RouteIssue } from '../../lib/index.ts';
import { messageInWords } from '../words.ts';
import { useSiteIfAny } from './site.ts';

export function Tag({ tone = 'plain', children }: { tone?: string; children: ComponentChildren }): VNode {
  return <span class={`tag ${tone}`}>{children}</span>;
}

/** The script shows it in the browser's zone. */
export function Time({ at }: { at: string }): VNode {
  return <time datetime={at} data-show="time">{`${at.slice(0, 16).replace('T', ' ')} UTC`}</time>;
}

const ISO_TIME = /(?<=\s)(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z)/;

/** A message of the router's, with addresses for generated names, and times that an editor can read. */
export function Message({ text }: { text: string }): VNode {
  const site = useSiteIfAny();
  const pieces = (site ? messageInWords(site.router, text) : text).split(ISO_TIME);
  return <>{pieces.map((piece, index) => (index % 2 === 0 ? piece : <Time at={piece} />))}</>;
}

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

export function Ago({ at }: { at: string }): VNode {
  const age = Date.now() - Date.parse(at);
  const [unit, length] = UNITS.find(([, each]) => age >= each) ?? [];
  const text = unit ? new Intl.RelativeTimeFormat('en').format(-Math.floor(age / length), unit) : 'just now';
  const isOld = age > 30 * 86_400_000;
  return (
    <time datetime={at} title={`${at.slice(0, 19).replace('T', ' ')} UTC`} data-show={isOld ? 'date' : undefined}>
      {isOld ? at.slice(0, 10) : text}
    </time>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Issues({ issues }: { issues: RouteIssue[] }): VNode {
  return (
    <>
      {issues.slice(0, 50).map(({ field, message }) => (
        <p>
          {field.startsWith('line ') && <strong>{field}: </strong>}
          <Message text={message} />
        </p>
      ))}
    </>
  );
}

export function Pager({
  previous,
  next,
  children,
}: {
  previous: string | false;
  next: string | false;
  children?: ComponentChildren;
}): VNode {
  return (
    <nav class="pager" aria-label="Pages">
      <span>{children}</span>
      {previous && (
        <a href={previous} rel="prev">
          ← Previous
        </a>
      )}
      {next && (
        <a href={next} rel="next">
          Next →
        </a>
      )}
    </nav>
  );
}

export function Hidden({ fields }: { fields: Iterable<[name: string, value: string | number]> }): VNode {
  return (
    <>
      {[...fields].map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
    </>
  );
}

/** A button that posts a few fixed fields. */
export function PostButton({
  action,
  fields,
  label,
  quiet,
  children,
}: {
  action: string;
  fields: Record<string, string | number>;
  label?: string;
  quiet?: boolean;
  children: ComponentChildren;
}): VNode {
  return (
    <form method="post" action={action} class="inline">
      <Hidden fields={Object.entries(fields)} />
      <button class={quiet ? 'quiet' : 'small'} aria-label={label}>
        {children}
      </button>
    </form>
  );
}

export function Select({
  name,
  label,
  value,
  choices,
}: {
  name: string;
  label: string;
  value: string | null;
  choices: [value: string, text: string][];
}): VNode {
  return (
    <select name={name} aria-label={label}>
      {choices.map(([each, text]) => (
        <option value={each} selected={each === value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Notice({ tone, children }: { tone: 'good' | 'warn' | 'bad'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

const SHOWN = 100;

/** The first hundred of a list that may be very long. */
export function Some<T>({ items, show }: { items: readonly T[]; show: (item: T) => ComponentChildren }): VNode {
  return (
    <ul class="some">
      {items.slice(0, SHOWN).map((item) => (
        <li>{show(item)}</li>
      ))}
      {items.length > SHOWN && <li>… and {(items.length - SHOWN).toLocaleString('en')} more</li>}
    </ul>
  );
}

export function Counts({ counts }: { counts: Record<string, number> }): VNode {
  return (
    <dl class="counts">
      {Object.entries(counts).map(([label, count]) => (
        <div>
          <dt>{label}</dt>
          <dd>{count.toLocaleString('en')}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Where the script puts the answer to a file or a pasted list. */
export function Result(): VNode {
  return (
    <>
      <noscript>
        <Notice tone="warn">This needs JavaScript.</Notice>
      </noscript>
      <div id="report" aria-live="polite" tabindex={-1} />
    </>
  );
}

export function PickAll(): VNode {
  return (
    <td class="pick">
      <input type="checkbox" id="pick-all" aria-label="Select all" />
    </td>
  );
}
