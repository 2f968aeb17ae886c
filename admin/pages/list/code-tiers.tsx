// The static and configured routes, which the list shows but cannot change.
import type { VNode } from 'preact';
import type { Application, RouteDefinition } from '../../../lib/index.ts';
import { writtenTarget } from '../../../lib/inspect/summary.ts';
import { decodePath, fold } from '../../../lib/url/encoding.ts';
import { readTypedUrl } from '../../../lib/url/typed.ts';
import { Conditions } from './conditions.tsx';
import { plural } from '../../words.ts';

import { TargetOf } from '../route-parts.tsx';

const CODE_ROWS = 200;

function CodeTier({ title, rows, open }: { title: string; rows: VNode[]; open: boolean }): VNode | null {
  if (rows.length === 0) return null;
  return (
    <details class="tier" open={open}>
      <summary>
        {title} <span class="muted">{plural(rows.length, 'route')}, read only</span>
      </summary>
      <table class="list">
        <thead>
          <tr>
            <th scope="col">Address</th>
            <th scope="col">Target</th>
            <th scope="col">Name</th>
          </tr>
        </thead>
        <tbody>{rows.slice(0, CODE_ROWS)}</tbody>
      </table>
      {rows.length > CODE_ROWS && <p class="muted">These are the first {CODE_ROWS}. Search to find the others.</p>}
    </details>
  );
}

export function CodeTiers({
  application,
  search = '',
}: {
  application: Application;
  search: string | undefined;
}): VNode {
  const url = readTypedUrl(search);
  const wanted = fold(decodePath(url.host === undefined ? search : url.path));
  const fits = ({ name, path }: RouteDefinition): boolean =>
    fold(decodePath(`${name ?? ''} ${path}/`)).includes(wanted);
  const Row = ({ route, isStatic }: { route: RouteDefinition; isStatic: boolean }): VNode => (
    <tr>
      <th scope="row">
        <span class="path">{route.path}</span> <Conditions route={route} />
      </th>
      <td>
        <TargetOf target={isStatic ? { kind: 'static' } : writtenTarget(route)} />
      </td>
      <td class="muted">{route.name}</td>
    </tr>
  );
  const statics = application.static
    .filter(fits)
    .map(({ methods, ...route }) => (
      <Row isStatic route={{ ...route, methods: methods.length > 9 ? undefined : methods }} />
    ));
  return (
    <>
      <CodeTier title="Built into the site" open={search !== ''} rows={statics} />
      <CodeTier
        title="Set in the site's configuration"
        open={search !== ''}
        rows={application.config.filter(fits).map((route) => (
          <Row isStatic={false} route={route} />
        ))}
      />
    </>
  );
}
