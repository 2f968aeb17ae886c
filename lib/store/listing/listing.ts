import { setImmediate } from 'node:timers/promises';
import type { Definition } from '../../route/definition.ts';
import { chunks } from '../../support/slices.ts';
import { checkCount } from '../../support/values.ts';
import type { Database } from '../database.ts';
import { pagesOf } from '../reading.ts';
import { toRow, toStored, type Columns, type Row, type StoredRoute } from '../rows.ts';
import { exactTest, select, type RouteFilter, type Selection } from './filters.ts';
import { inOrder, isByHits, pageOfIds, sortKey, type Keyed, type Sort } from './sorting.ts';
import { countOf, stretches } from './stretches.ts';

export interface ListOptions extends RouteFilter {
  /** Default `created`. A route that was never hit comes first by `hits` and by `lastHit`. */
  sort?: Sort;
  descending?: boolean;
  /** Default: all of them. */
  limit?: number;
  offset?: number;
}

/** The rows that pass a test which SQL cannot make, oldest first. */
async function rowsPassing(
  database: Database,
  selection: Selection,
  test: (definition: Definition) => boolean,
  sort: Sort = 'created',
): Promise<(Row & Keyed)[]> {
  const rows: (Row & Keyed)[] = [];
  const key = sortKey(database, sort);
  // PostgreSQL gives large numbers as text.
  const read = sort === 'name' || sort === 'path' ? String : Number;
  for await (const stretch of stretches(database, selection)) {
    for await (const page of pagesOf(() => stretch().select('*', { sorted: key }))) {
      const keyed = page.map((columns) => ({ ...toRow(columns), sorted: read(columns.sorted) }));
      rows.push(...keyed.filter(({ definition }) => test(definition)));
    }
  }
  return rows;
}

export async function countRoutes(database: Database, filter: RouteFilter, sensitive: boolean): Promise<number> {
  const test = exactTest(filter, sensitive);
  const selection = await select(database, filter);
  if (test) return (await rowsPassing(database, selection, test)).length;
  let total = 0;
  for await (const stretch of stretches(database, selection)) total += await countOf(stretch());
  return total;
}

export async function listRoutes(database: Database, options: ListOptions, sensitive: boolean): Promise<StoredRoute[]> {
  const { limit = Infinity, offset = 0, sort = 'created', descending = false } = options;
  checkCount('limit', options.limit);
  checkCount('offset', offset);
  const test = exactTest(options, sensitive);
  const selection = await select(database, options, isByHits(sort));
  if (test) {
    const rows = inOrder(await rowsPassing(database, selection, test, sort), descending);
    return rows.slice(offset, offset + limit).map(toStored);
  }
  const routes: StoredRoute[] = [];
  if (limit === Infinity && offset === 0 && sort === 'created' && !descending) {
    for await (const stretch of stretches(database, selection))
      for await (const page of pagesOf(stretch)) routes.push(...page.map(toRow).map(toStored));
    return routes;
  }
  const ids = limit === 0 ? [] : await pageOfIds(database, selection, { sort, descending, offset, limit });
  for (const chunk of chunks(ids.map(Number), 500)) {
    const rows = ((await database.knex(database.routes).whereIn('id', chunk)) as Columns[]).map(toRow);
    const byId = new Map(rows.map((row) => [row.id, toStored(row)]));
    routes.push(...chunk.flatMap((id) => byId.get(id) ?? []));
    if (ids.length > chunk.length) await setImmediate();
  }
  return routes;
}
