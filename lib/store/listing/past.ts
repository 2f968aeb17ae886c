// The filters that ask what became of a route: which write made it, and whether anyone uses it.
import type { Knex } from 'knex';
import type { Database } from '../database.ts';
import { firstIdSince, idsOfBatch } from '../history.ts';

export type Narrowing = (query: Knex.QueryBuilder) => void;

const DAY_MS = 86_400_000;

/** A route's entries within a range of ids, which the index on names can tell by itself. */
function entriesOfRoute({ knex, history, name }: Database, low: number, high: number): Knex.QueryBuilder {
  return knex(`${history} as entry`)
    .select(knex.raw('1'))
    .whereRaw('entry.name = ??', [`${name}.name`])
    .whereBetween('entry.id', [low, high]);
}

export function hitsOfRoute({ knex, routes, name }: Database): Knex.QueryBuilder {
  return knex(`${routes}_hits as counted`).whereRaw('counted.route = ??', [`${name}.id`]);
}

export async function writtenBy(database: Database, batch: number): Promise<Narrowing> {
  const { low, high } = await idsOfBatch(database, batch);
  return (query) => void query.whereExists(entriesOfRoute(database, low, high).whereNotNull('entry.after'));
}

/** A route that was never hit counts only once it has stood as it is for that long. */
export async function unusedFor(database: Database, days: number): Promise<Narrowing> {
  const since = Date.now() - days * DAY_MS;
  const recently = entriesOfRoute(database, await firstIdSince(database, since), Number.MAX_SAFE_INTEGER);
  const isOld = database.knex.raw('? < ?', [hitsOfRoute(database).select('counted.last'), since]);
  return (query) => void query.whereRaw('coalesce(?, not exists ?)', [isOld, recently]);
}
