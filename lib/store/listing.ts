import { setImmediate } from 'node:timers/promises';
import type { Knex } from 'knex';
import type { TargetKind } from '../route/definition.ts';
import { invalid, quote } from '../route/error.ts';
import { chunks, type Database } from './database.ts';
import { pagesOf } from './reading.ts';
import { toRow, toStored, type Columns, type StoredRoute } from './rows.ts';

export interface RouteFilter {
  /** Text to find in the name, path, host, target or note, in any case. */
  search?: string;
  target?: TargetKind;
  type?: string;
  active?: boolean;
  host?: string;
  variant?: string;
}

export interface ListOptions extends RouteFilter {
  /** Default `created`. */
  sort?: 'created' | 'name' | 'path' | 'priority';
  descending?: boolean;
  /** Default: all of them. */
  limit?: number;
  offset?: number;
}

const SEARCHED = ['name', 'path', 'host', 'controller', 'action', 'redirect', 'rewrite', 'note'];
const SORT_COLUMNS = { created: 'id', name: 'name', path: 'path', priority: 'priority' };
const NO_LINK = "coalesce(redirect, '') = '' and coalesce(rewrite, '') = ''";
const TARGETS = {
  redirect: "redirect <> ''",
  rewrite: "rewrite <> ''",
  status: `${NO_LINK} and status is not null`,
  controller: `${NO_LINK} and status is null`,
};

export function checkCount(field: string, count: number | undefined): void {
  if (count !== undefined && !(Number.isSafeInteger(count) && count >= 0))
    throw invalid(field, 'must be a whole number from 0 up');
}

function choose<T>(field: string, choices: Record<string, T>, choice: string): T {
  if (Object.hasOwn(choices, choice)) return choices[choice]!;
  throw invalid(field, `${quote(String(choice))} is not one of ${Object.keys(choices).join(', ')}`);
}

function filtered(
  { knex, routes, dialect }: Database,
  { search, target, type, active, host, variant }: RouteFilter,
): Knex.QueryBuilder {
  const query = knex(routes);
  if ([search, type, host, variant].some((text) => text?.includes('\0'))) return query.whereRaw('1 = 0');
  if (target) query.whereRaw(choose('target', TARGETS, target));
  if (type) query.whereRaw("coalesce(nullif(type, ''), 'segment') = ?", [type]);
  if (active !== undefined) query.whereRaw('coalesce(active, ?) = ?', [true, active]);
  if (host) query.whereRaw('lower(host) = lower(?)', [host]);
  if (variant) query.where({ variant });
  if (search) {
    const pattern = `%${search.replace(/[!%_]/g, '!$&')}%`;
    query.where((any) =>
      SEARCHED.forEach((column) => void any.orWhereRaw(`${dialect.likeAnyCase} escape '!'`, [column, pattern])),
    );
  }
  return query;
}

/** The filter over one stretch of ids after another. SQLite scans on the event loop, so no stretch is long. */
async function* stretches(
  database: Database,
  filter: RouteFilter,
  descending: boolean,
): AsyncGenerator<Knex.QueryBuilder[]> {
  const { knex, routes, dialect } = database;
  if (!dialect.scanRows) {
    yield [filtered(database, filter)];
    return;
  }
  const [beyond, upTo] = descending ? ['<', '>='] : ['>', '<='];
  for (let start: number | undefined; ; await setImmediate()) {
    const rest = (query: Knex.QueryBuilder): Knex.QueryBuilder =>
      start === undefined ? query : query.where('id', beyond, start);
    const ids = rest(knex(routes)).orderBy('id', descending ? 'desc' : 'asc');
    const end = (await ids.offset(dialect.scanRows).first('id')) as { id: number } | undefined;
    // In a list, because a generator would run a query that it yields bare.
    yield [end ? rest(filtered(database, filter)).where('id', upTo, end.id) : rest(filtered(database, filter))];
    if (!end) return;
    start = end.id;
  }
}

async function countOf(query: Knex.QueryBuilder): Promise<number> {
  return Number(((await query.count({ total: '*' })) as [{ total: unknown }])[0].total);
}

export async function countRoutes(database: Database, filter: RouteFilter): Promise<number> {
  let total = 0;
  for await (const [query] of stretches(database, filter, false)) total += await countOf(query!);
  return total;
}

type Keyed = { id: number; sorted: string | number | null };

/** The ids of the first `count` rows in the order asked for: the best of each stretch, merged. */
async function firstIds(database: Database, options: ListOptions, count: number): Promise<number[]> {
  const { sort = 'created', descending = false } = options;
  const column = choose('sort', SORT_COLUMNS, sort);
  const direction = descending ? 'desc' : 'asc';
  const compare = (a: Keyed, b: Keyed): number =>
    (a.sorted === b.sorted ? a.id - b.id : a.sorted! < b.sorted! ? -1 : 1) * (descending ? -1 : 1);
  let best: Keyed[] = [];
  for await (const [query] of stretches(database, options, descending)) {
    // Once there are enough, only a row that beats the last of them matters.
    const last = best.length >= count ? best.at(-1) : undefined;
    if (last && column === 'id') break;
    if (last?.sorted != null) query!.where(column, descending ? '>' : '<', last.sorted);
    query!.select('id', `${column} as sorted`).orderBy(column, direction).orderBy('id', direction);
    const rows = (await (count < Infinity ? query!.limit(count) : query!)) as Keyed[];
    best = best.length === 0 ? rows : best.concat(rows).sort(compare).slice(0, count);
  }
  return best.map(({ id }) => Number(id));
}

export async function listRoutes(database: Database, options: ListOptions): Promise<StoredRoute[]> {
  const { limit, offset = 0, sort = 'created', descending } = options;
  checkCount('limit', limit);
  checkCount('offset', offset);
  const routes: StoredRoute[] = [];
  if (limit === undefined && offset === 0 && sort === 'created' && !descending) {
    for await (const page of pagesOf(() => filtered(database, options))) routes.push(...page.map(toRow).map(toStored));
    return routes;
  }
  const ids = limit === 0 ? [] : (await firstIds(database, options, offset + (limit ?? Infinity))).slice(offset);
  for (const chunk of chunks(ids, 500)) {
    const rows = ((await database.knex(database.routes).whereIn('id', chunk)) as Columns[]).map(toRow);
    const byId = new Map(rows.map((row) => [row.id, toStored(row)]));
    routes.push(...chunk.flatMap((id) => byId.get(id) ?? []));
  }
  return routes;
}
