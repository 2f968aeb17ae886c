// Which steps of the schema have run.
import { FORMAT, type LaterMigration } from '../../../migrations/formats.ts';
import { firstMigrations, laterMigrations } from '../../../migrations/index.ts';
import type { Migration } from '../../../migrations/migration.ts';
import { quote, refusal } from '../../support/errors.ts';
import type { Database } from '../database.ts';

export interface PendingSteps {
  first: Migration[];
  later: LaterMigration[];
}

interface Recorded {
  name: string;
  oldest?: number;
}

async function recordedIn({ knex, schema, name, routes }: Database, suffix: string): Promise<Recorded[]> {
  const tables = schema !== undefined && routes !== name ? knex.schema.withSchema(schema) : knex.schema;
  return (await tables.hasTable(name + suffix)) ? knex(routes + suffix).select<Recorded[]>() : [];
}

function notIn<T extends Migration>(recorded: Recorded[], migrations: readonly T[]): T[] {
  return migrations.filter(({ name }) => !recorded.some((row) => row.name === name));
}

/** It throws if the schema has a step that this code cannot run beside. */
export async function pendingSteps(database: Database): Promise<PendingSteps> {
  const first = await recordedIn(database, '_migrations');
  const later = await recordedIn(database, '_formats');
  const allowed = [...firstMigrations, ...laterMigrations, ...later.filter(({ oldest }) => Number(oldest) <= FORMAT)];
  const ours = later.filter(({ oldest }) => oldest !== undefined);
  const tooNew = [...first, ...ours].find((row) => !allowed.some(({ name }) => name === row.name));
  if (tooNew) {
    const cause = `The schema of "${database.name}" is newer than this code: it has the migration ${quote(tooNew.name)}`;
    throw refusal('schema', 'table', `${cause}; upgrade koa-routebook`);
  }
  return { first: notIn(first, firstMigrations), later: notIn(ours, laterMigrations) };
}

/** Notes which fields the table has no column for. Only for use inside `run`. */
export async function noteLackingFields(database: Database): Promise<void> {
  const { later } = await pendingSteps(database);
  database.lacking = new Set(later.flatMap(({ fields, columns = [] }) => [...fields, ...columns]));
}
