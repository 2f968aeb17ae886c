import type { VNode } from 'preact';
import type { RouteDefinition } from '../../lib/index.ts';
import { Tag } from './parts.tsx';

/** What limits a route beside its path, and why it may not apply now, as tags. */
export function Conditions({ route }: { route: RouteDefinition }): VNode {
  const { type = 'segment', host, methods, query, variant, priority, startsAt, endsAt, active } = route;
  const time = (at: typeof startsAt): number => new Date(at ?? NaN).getTime();
  const search =
    typeof query === 'object' &&
    `?${Object.entries(query)
      .map((pair) => pair.join('='))
      .join('&')}`;
  const tags = [
    type !== 'segment' && type !== 'literal' && type,
    host,
    methods && String(methods),
    search,
    variant && `@${variant}`,
    priority && `priority ${priority}`,
  ];
  const states = [
    active === false && 'disabled',
    time(startsAt) > Date.now() && 'scheduled',
    time(endsAt) <= Date.now() && 'ended',
  ];
  return (
    <>
      {tags.filter(Boolean).map((tag) => (
        <Tag>{tag}</Tag>
      ))}
      {states.filter(Boolean).map((state) => (
        <Tag tone="warn">{state}</Tag>
      ))}
    </>
  );
}
