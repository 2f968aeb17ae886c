import { setImmediate } from 'node:timers/promises';
import type { Knex } from 'knex';
import type { Database } from '../database.ts';
import type { Selection } from './filters.ts';

/** Stands for no limit, as an offset needs one. */
export const MAX_ROWS = 2 ** 31 - 1;

/** A selection over one stretch of ids after another. SQLite scans on the event loop, so no stretch is long. */
export async function* stretches(
  database: Database,
  selection: Selection,
  descending = false,
): AsyncGenerator<Selection> {
  const { knex, routes, dialect } = database;
  if (!dialect.scanRows) {
    yield selection;
    return;
  }
  const [beyond, upTo] = descending ? ['<', '>='] : ['>', '<='];
  for (let start: number | undefined; ; await setImmediate()) {
    const rest = (query: Knex.QueryBuilder): Knex.QueryBuilder =>
      start === undefined ? query : query.where('id', beyond, start);
    const ids = rest(knex(routes)).orderBy('id', descending ? 'desc' : 'asc');
    const end = (await ids.offset(dialect.scanRows).first('id')) as { id: number } | undefined;
    yield (cheap) => (end ? rest(selection(cheap)).where('id', upTo, end.id) : rest(selection(cheap)));
    if (!end) return;
    start = end.id;
  }
}

export async function countOf(query: Knex.QueryBuilder): Promise<number> {
  return Number(((await query.count({ total: '*' })) as [{ total: unknown }])[0].total);
}
