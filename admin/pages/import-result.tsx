import type { ComponentChildren, VNode } from 'preact';
import { writtenTarget } from '../../lib/inspect/summary.ts';
import type { Edit } from '../../lib/route/definition.ts';
import { isTrackingKey } from '../../lib/url/typed.ts';
import type { Imported } from '../operations/import.ts';
import { plural, readable } from '../words.ts';
import { Counts, Message, Notice, Some } from './parts.tsx';
import { Rule, TargetOf } from './route-parts.tsx';
import { useSite } from './site.ts';

function Listed<T>({
  title,
  items,
  show,
}: {
  title: string;
  items: readonly T[];
  show: (item: T) => ComponentChildren;
}): VNode | null {
  if (items.length === 0) return null;
  return (
    <details open>
      <summary>{title}</summary>
      <Some items={items} show={show} />
    </details>
  );
}

function showEdit({ before, after }: Edit): VNode {
  return (
    <>
      <Rule route={after ?? before!.definition} />
      {before && after && (
        <span class="muted">
          {' '}
          in place of <TargetOf target={writtenTarget(before.definition)} />
        </span>
      )}
    </>
  );
}

export function ImportResult({ report, edits, chains, dryRun }: Imported & { dryRun: boolean | undefined }): VNode {
  const { base } = useSite();
  const { format, unchanged, skipped, notes } = report;
  const added = edits.filter(({ before }) => !before);
  const changed = edits.filter(({ before, after }) => before && after);
  const removed = edits.filter(({ after }) => !after);
  const tracked = edits.filter(({ after }) => Object.keys(after?.query ?? {}).some(isTrackingKey));
  return (
    <>
      {dryRun ? (
        <h2>
          Preview <span class="muted">read as {format}; nothing is saved yet</span>
        </h2>
      ) : (
        <Notice tone="good">
          Imported, and live. <a href={`${base}/history`}>History</a> can undo it.
        </Notice>
      )}
      <Counts
        counts={{
          added: added.length,
          changed: changed.length,
          removed: removed.length,
          unchanged,
          'left out': skipped.length,
        }}
      />
      {notes.map((note) => (
        <Notice tone="warn">
          <Message text={note} />
        </Notice>
      ))}
      <Listed
        title="Left out"
        items={skipped}
        show={({ line, reason }) => <Message text={`Line ${line}: ${reason}`} />}
      />
      <Listed
        title={`${plural(chains.length, 'chain')}, in which visitors are redirected more than once`}
        items={chains}
        show={(urls) => <span class="path">{urls.map(readable).join(' → ')}</span>}
      />
      <Listed
        title="Only for visitors from one campaign; take the utm_ part off the source to redirect everyone"
        items={tracked}
        show={showEdit}
      />
      <Listed title="Removed" items={removed} show={showEdit} />
      <Listed title="Changed" items={changed} show={showEdit} />
      <Listed title="Added" items={added} show={showEdit} />
      {dryRun && edits.length > 0 && (
        <button type="button" class="button" id="confirm-import">
          Save {plural(edits.length, 'change')}
        </button>
      )}
    </>
  );
}
