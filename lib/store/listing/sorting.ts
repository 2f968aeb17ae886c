// The ids on one page of a sorted list.
//
// A server sorts by itself. SQLite would hold up requests while it did, so it is asked a stretch at a time. For the rows
// 50,000 to 50,050 by path, a sample of every 97th row tells roughly which paths those are, say from /m to /n. Each
// stretch then counts its rows before /m and hands over those up to /n, and only these few thousand are sorted here.
import type { Knex } from 'knex';
import type { Database } from '../database.ts';
import { choose, type Selection } from './filters.ts';
import type { Narrowing } from './past.ts';
import { countOf, MAX_ROWS, stretches } from './stretches.ts';

export const SORTS = ['created', 'name', 'path', 'priority', 'hits', 'lastHit'] as const;
export type Sort = (typeof SORTS)[number];

export interface Paging {
  sort: Sort;
  descending: boolean;
  offset: number;
  limit: number;
}

/** A row's place in the order. */
export interface Keyed {
  id: number;
  sorted: string | number;
}

/** A prime, so that rows which repeat in rounds are still sampled evenly. */
const SAMPLE_STEP = 97;

/** SQL for what is sorted by. It is never null. */
const KEYS: Record<Sort, string> = {
  created: 'id',
  name: 'name',
  path: 'path',
  priority: 'coalesce(priority, 0)',
  hits: 'coalesce(counted.hits, 0)',
  lastHit: 'coalesce(counted.last, 0)',
};

export function sortKey({ knex }: Database, sort: Sort): Knex.Raw {
  return knex.raw(choose('sort', KEYS, sort));
}

export function isByHits(sort: Sort | undefined): boolean {
  return sort === 'hits' || sort === 'lastHit';
}

export function inOrder<T extends Keyed>(rows: T[], descending: boolean): T[] {
  const sign = descending ? -1 : 1;
  return rows.sort((a, b) => sign * (a.sorted === b.sorted ? a.id - b.id : a.sorted < b.sorted ? -1 : 1));
}

/** In the order of ids, stretches that lie before the page are only counted. */
async function idsByAge(database: Database, selection: Selection, paging: Paging): Promise<number[]> {
  const { descending, limit } = paging;
  let { offset } = paging;
  let ids: number[] = [];
  for await (const stretch of stretches(database, selection, descending)) {
    const count = offset > 0 ? await countOf(stretch()) : Infinity;
    if (count > offset) {
      const rest = stretch()
        .orderBy('id', descending ? 'desc' : 'asc')
        .offset(offset);
      ids = ids.concat((await rest.limit(Math.min(limit - ids.length, MAX_ROWS)).pluck('id')) as number[]);
    }
    offset = Math.max(0, offset - count);
    if (ids.length >= limit) break;
  }
  return ids;
}

async function idsBySample(database: Database, selection: Selection, paging: Paging): Promise<number[]> {
  const { sort, descending, offset, limit } = paging;
  const key = sortKey(database, sort);
  const keyed = (query: Knex.QueryBuilder): Promise<Keyed[]> => query.select('id', { sorted: key });
  const compared = (operator: string, { sorted, id }: Keyed): Knex.Raw =>
    database.knex.raw(`(?, id) ${operator} (?, ?)`, [key, sorted, id]);
  const [before, from] = descending ? ['>', '<='] : ['<', '>='];

  const sample: Keyed[] = [];
  for await (const stretch of stretches(database, selection))
    sample.push(...(await keyed(stretch((query) => void query.whereRaw(`id % ${SAMPLE_STEP} = 0`)))));
  inOrder(sample, descending);

  // A sample can mislead, and then the window is widened.
  for (let margin = 4 + Math.ceil(2 * Math.sqrt(offset / SAMPLE_STEP)); ; margin *= 4) {
    const first = sample[Math.floor(offset / SAMPLE_STEP) - margin];
    const end = sample[Math.ceil((offset + limit) / SAMPLE_STEP) + margin];
    const inWindow: Narrowing = (query) => {
      if (first) query.where(compared(from, first));
      if (end) query.where(compared(before, end));
    };
    const window: Keyed[] = [];
    let skipped = 0;
    for await (const stretch of stretches(database, selection)) {
      if (first) skipped += await countOf(stretch((query) => void query.where(compared(before, first))));
      window.push(...(await keyed(stretch(inWindow))));
    }
    if (skipped > offset || (end && skipped + window.length < offset + limit)) continue;
    const page = inOrder(window, descending).slice(offset - skipped, offset - skipped + limit);
    return page.map(({ id }) => id);
  }
}

export async function pageOfIds(database: Database, selection: Selection, paging: Paging): Promise<number[]> {
  const { sort, descending, offset, limit } = paging;
  const key = sortKey(database, sort);
  if (sort === 'created') return idsByAge(database, selection, paging);
  if (database.dialect.scanRows) return idsBySample(database, selection, paging);
  const direction = descending ? 'desc' : 'asc';
  const sorted = selection().orderByRaw(`? ${direction}, id ${direction}`, [key]);
  return (await sorted.offset(offset).limit(Math.min(limit, MAX_ROWS)).pluck('id')) as number[];
}
