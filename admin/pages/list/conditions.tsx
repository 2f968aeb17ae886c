import type { VNode } from 'preact';
import type { RouteDefinition } from '../../../lib/index.ts';
import { conditionLabels, stateLabels } from '../../../lib/inspect/summary.ts';
import { Tag, Time } from '../parts.tsx';

/** What limits a route beside its path, and why it may not apply now, as tags. */
export function Conditions({ route }: { route: RouteDefinition }): VNode {
  const states = stateLabels(route);
  const [startsAt, endsAt] = [route.startsAt, route.endsAt].map((at) => new Date(at ?? NaN).toJSON());
  return (
    <>
      {conditionLabels(route).map((tag) => (
        <Tag>{tag}</Tag>
      ))}
      {states.map((state) => (
        <Tag tone="warn">
          {state === 'scheduled' && startsAt ? (
            <>
              starts <Time at={startsAt} />
            </>
          ) : (
            state
          )}
        </Tag>
      ))}
      {endsAt && !states.includes('ended') && (
        <Tag>
          ends <Time at={endsAt} />
        </Tag>
      )}
    </>
  );
}
