import type { VNode } from 'preact';
import type { StoredRoute } from '../../../lib/index.ts';
import { writtenTarget } from '../../../lib/inspect/summary.ts';
import { isGeneratedName } from '../../../lib/route/identity.ts';
import type { Counted } from '../../../lib/traffic/counts.ts';
import { link, type AdminRequest } from '../../exchange.ts';
import { FILTERS } from '../../queries.ts';
import { readable, writtenAddress } from '../../words.ts';
import { here } from '../done.tsx';
import { Ago, Hidden, PickAll } from '../parts.tsx';
import { TargetOf } from '../route-parts.tsx';
import { Conditions } from './conditions.tsx';
import { given } from './filters.tsx';

interface Props {
  request: AdminRequest;
  hits: Map<string, Counted> | undefined;
}

function SortHeader({
  request: { base, query },
  by,
  label,
}: {
  request: AdminRequest;
  by: string;
  label: string;
}): VNode {
  const direction =
    query.get('sort') === by ? (query.get('descending') === 'true' ? 'descending' : 'ascending') : undefined;
  const href = link(base, '/', {
    ...given(query, FILTERS),
    sort: by,
    descending: direction === 'ascending' ? 'true' : '',
  });
  return (
    <th scope="col" class={by === 'hits' ? 'number' : undefined} aria-sort={direction}>
      <a href={href}>{label}</a>
    </th>
  );
}

function Row({ request: { base, query, user }, hits, route }: Props & { route: StoredRoute }): VNode {
  const { name, path } = route;
  const count = hits?.get(name);
  const back = query.size > 0 ? here('/', query) : undefined;
  return (
    <tr>
      {!user.readOnly && (
        <td class="pick">
          <input type="checkbox" name="name" value={name} aria-label={`Select ${writtenAddress(route)}`} />
        </td>
      )}
      <th scope="row">
        <a class="path" href={link(base, '/edit', { name, back })}>
          {readable(path) || 'no path'}
        </a>{' '}
        <Conditions route={route} />
      </th>
      <td>
        <TargetOf target={writtenTarget(route)} />
      </td>
      <td class="muted">{isGeneratedName(name) ? '' : name}</td>
      {hits && (
        <>
          <td class="number" data-label="Hits">
            {(count?.hits ?? 0).toLocaleString('en')}
          </td>
          <td class="muted when">{count && <Ago at={count.last} />}</td>
        </>
      )}
    </tr>
  );
}

export function RouteTable({ request, routes, hits }: Props & { routes: StoredRoute[] }): VNode {
  const { base, query, user } = request;
  const hasNames = routes.some(({ name }) => !isGeneratedName(name));
  return (
    <form method="post" action={`${base}/bulk`} id="routes" class="picking">
      <table class="list">
        <thead>
          <tr>
            {!user.readOnly && <PickAll />}
            <SortHeader request={request} by="path" label="Address" />
            <th scope="col">Target</th>
            {hasNames ? <SortHeader request={request} by="name" label="Name" /> : <td />}
            {hits && <SortHeader request={request} by="hits" label="Hits" />}
            {hits && <SortHeader request={request} by="lastHit" label="Last hit" />}
          </tr>
        </thead>
        <tbody>
          {routes.map((route) => (
            <Row request={request} hits={hits} route={route} />
          ))}
        </tbody>
      </table>
      {!user.readOnly && (
        <div class="bulk">
          <Hidden fields={[['back', here('/', query)]]} />
          <span>Selected:</span>
          <button class="small outline" name="action" value="enable">
            Enable
          </button>
          <button class="small outline" name="action" value="disable">
            Disable
          </button>
          <button class="small outline danger" name="action" value="delete">
            Delete
          </button>
        </div>
      )}
    </form>
  );
}
