import type { Router } from '../../../lib/index.ts';
import { link, seeOther, type AdminRequest, type Reply } from '../../exchange.ts';
import { download, listPage } from '../../operations/routes.ts';
import { exportQuery, isFiltered, listQuery, readQuery } from '../../queries.ts';
import { plural } from '../../words.ts';
import { here } from '../done.tsx';
import { page } from '../layout.tsx';
import { Empty, Pager } from '../parts.tsx';
import { CodeTiers } from './code-tiers.tsx';
import { Filters, Found } from './filters.tsx';
import { RouteTable } from './table.tsx';

const PAGE = 50;

async function describeWrite({ store }: Router, batch: number): Promise<string> {
  const [entry] = await store.history({ batch, limit: 1 });
  if (entry?.file !== undefined) return `the import of ${entry.file}`;
  return `one change by ${entry?.actor ?? 'the application'}`;
}

export async function showList(request: AdminRequest): Promise<Reply> {
  const { router, base, query, user } = request;
  const options = readQuery(listQuery, query);
  const { offset, sort, search, batch } = options;
  const descending = options.descending ?? sort === undefined;
  const { routes, total } = await listPage(router, { ...options, limit: PAGE, descending });
  // The last page may just have been deleted.
  if (routes.length === 0 && offset >= total && total > 0)
    return seeOther(link(base, '/', { ...Object.fromEntries(query), offset: Math.floor((total - 1) / PAGE) * PAGE }));

  const hits = await router.traffic?.hits(routes.map(({ name }) => name));
  const write = batch === undefined ? undefined : await describeWrite(router, batch);
  const at = (start: number): string => base + here('/', query, { offset: start });
  const action = !user.readOnly && (
    <div class="actions">
      <a href={`${base}/add`}>Add many</a>
      <a class="button" href={link(base, '/new', { back: query.size > 0 ? here('/', query) : undefined })}>
        New route
      </a>
    </div>
  );
  return page(
    request,
    { title: 'Routes', section: '/', action },
    <>
      <Filters request={request} />
      <CodeTiers application={router.application()} search={search} />
      {total > 0 && isFiltered(options) && <Found request={request} total={total} write={write} />}
      {routes.length > 0 && <RouteTable request={request} routes={routes} hits={hits} />}
      {routes.length > 0 ? (
        <Pager
          previous={offset > 0 && at(Math.max(0, offset - PAGE))}
          next={offset + PAGE < total && at(offset + PAGE)}
        >
          {total > PAGE && `${(offset + 1).toLocaleString('en')}–${(offset + routes.length).toLocaleString('en')} of `}
          {plural(total, 'stored route')}
        </Pager>
      ) : router.status().rows > 0 ? (
        <Empty title="No stored route fits">
          {options.unusedDays !== undefined &&
            'A route that was added or changed in that time does not count as unused. '}
          <a href={`${base}/`}>Show all routes</a>
        </Empty>
      ) : (
        <Empty title="No stored routes yet">
          <a href={`${base}/new`}>Add the first one</a>, or <a href={`${base}/files`}>import a file</a> that you already
          have.
        </Empty>
      )}
    </>,
  );
}

export function exportList({ router, query }: AdminRequest): Promise<Reply> {
  return download(router, readQuery(exportQuery, query));
}
