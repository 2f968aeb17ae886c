// The filters that ask what became of a route: which write made it, and whether anyone uses it.
import type { Knex } from 'knex';
import { dialectName } from '../../../migrations/migration.ts';
import type { Database } from '../database.ts';
import { firstIdSince, idsOfBatch } from '../history.ts';

export type Narrowing = (query: Knex.QueryBuilder) => void;

const DAY_MS = 86_400_000;

/** A route's entries within a range of ids, which the index on names can tell by itself. */
function entriesOfRoute({ knex, history, name }: Database, low: number, high: number): Knex.QueryBuilder {
  return knex(`${history} as entry`)
    .whereRaw('entry.name = ??', [`${name}.name`])
    .whereBetween('entry.id', [low, high]);
}

/** Adds `counted.hits` and `counted.last`, which are null for a route that was never hit. */
export function joinHits(query: Knex.QueryBuilder, { routes, name }: Database): void {
  query.leftJoin(`${routes}_hits as counted`, 'counted.route', `${name}.id`);
}

export async function writtenBy(database: Database, batch: number): Promise<Narrowing> {
  const { low, high } = await idsOfBatch(database, batch);
  const entries = entriesOfRoute(database, low, high).whereNotNull('entry.after');
  // For EXISTS, MariaDB copies the whole batch into a temporary table first, which takes ten times as long.
  if (dialectName(database.knex) === 'mysql')
    return (query) => void query.whereRaw('? > 0', [entries.clone().max('entry.id')]);
  return (query) => void query.whereExists(entries.clone().select('entry.id'));
}

/** A route that was never hit counts only once it has stood as it is for that long. It needs `joinHits`. */
export async function unusedFor(database: Database, days: number): Promise<Narrowing> {
  const since = Date.now() - days * DAY_MS;
  const recently = entriesOfRoute(database, await firstIdSince(database, since), Number.MAX_SAFE_INTEGER).select(
    'entry.id',
  );
  return (query) => {
    query.whereRaw('coalesce(counted.last, 0) < ?', [since]).whereNotExists(recently.clone().whereNull('counted.last'));
  };
}
