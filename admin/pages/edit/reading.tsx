// Under the address: what it will match, in plain words and with an example.
import type { VNode } from 'preact';
import type { Preview, RouteDefinition } from '../../../lib/index.ts';
import { describeQuery } from '../../../lib/inspect/summary.ts';
import { isExact } from '../../../lib/route/pattern/segment-syntax.ts';
import { readable } from '../../words.ts';

function describeScope({ type, path, host, query }: RouteDefinition): string {
  const stem = /^([^:*{\\]*)\/\*\w*$/.exec(path)?.[1];
  let scope = 'every address of this shape';
  if (isExact(type ?? undefined, path)) scope = 'this one address';
  else if (type === 'regex') scope = 'every address that fits this regular expression';
  else if (stem !== undefined) scope = stem === '' ? 'every address' : `everything under ${readable(stem)}`;
  const conditions = describeQuery(query);
  return `Matches ${scope}${host ? `, only on ${host}` : ''}${conditions && `, only with ?${conditions}`}`;
}

function describeOutcome({ winner, name }: Preview): string {
  const target = winner?.source === 'database' && winner.name === name ? winner.target : undefined;
  if (target?.kind === 'redirect') return ` goes to ${readable(target.location)}`;
  if (target?.kind === 'rewrite') return ` shows the page at ${readable(target.url)}`;
  if (target?.kind === 'status') return ` answers ${target.status}`;
  if (target?.kind === 'controller') return ' shows this page';
  return target?.kind === 'pass' ? ' is left to the rest of the site' : '';
}

interface Props {
  definition: RouteDefinition;
  notes: string[];
  example: Preview | null;
  /** False while the example was tried with a stand-in. */
  hasTarget: boolean;
}

export function Reading({ definition, notes, example, hasTarget }: Props): VNode {
  const outcome = example && hasTarget ? describeOutcome(example) : '';
  const isWorthShowing = example && (outcome !== '' || !isExact(definition.type ?? undefined, definition.path));
  return (
    <>
      {describeScope(definition)}
      {isWorthShowing && (
        <>
          {outcome === '' ? ', such as ' : ': '}
          <strong>{readable(example.url) + outcome}</strong>
        </>
      )}
      {`. ${notes.join(' ')}`}
    </>
  );
}
