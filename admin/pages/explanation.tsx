import type { VNode } from 'preact';
import type { Explanation, Params } from '../../lib/index.ts';
import { readable } from '../words.ts';
import { Tag } from './parts.tsx';
import { RouteName, TargetOf } from './route-parts.tsx';

const ENDS = {
  answered: undefined,
  unmatched: <Tag tone="warn">no route</Tag>,
  external: <Tag>leaves this site</Tag>,
  loop: (
    <>
      <Tag tone="bad">loop</Tag> It never ends.
    </>
  ),
};

export function Way({ explanation: { chain, end }, unsaved }: { explanation: Explanation; unsaved?: string }): VNode {
  return (
    <ol class="way">
      {chain.map(({ url, match }) => (
        <li>
          <span class="path">{readable(url)}</span>
          {match ? (
            <div>
              <TargetOf target={match.target} />{' '}
              <span class="muted">
                by {match.name === unsaved && match.source === 'database' ? 'this route' : <RouteName {...match} />}
              </span>
            </div>
          ) : (
            <div>
              {ENDS.unmatched} <span class="muted">A 404, unless another part of the site answers.</span>
            </div>
          )}
        </li>
      ))}
      {end !== 'answered' && end !== 'unmatched' && <li>{ENDS[end]}</li>}
    </ol>
  );
}

export function Parameters({ params }: { params: Params }): VNode | null {
  const entries = Object.entries(params).filter(([, value]) => value !== null);
  return entries.length === 0 ? null : (
    <dl class="params">
      {entries.map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{JSON.stringify(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
