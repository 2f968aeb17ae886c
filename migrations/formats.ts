import type { Knex } from 'knex';
import { createTable, type Migration } from './migration.ts';

/** The stored format that this code writes. */
export const FORMAT = 2;

/**
 * A step after format 1. It is recorded in `routes_formats`, which the first release does not read, so that release
 * can still start beside it. A step that it cannot run beside must also be recorded in `routes_migrations`.
 */
export interface LaterMigration extends Migration {
  format: number;
  /** The oldest format whose code can still run on the schema after this step. */
  oldestFormat: number;
  /** The fields of a route that it adds a column for. Until it has run, routes do without them. */
  fields: readonly string[];
  /** The same for the other tables, as `table.column`. */
  columns?: readonly string[];
}

export async function recordStep(
  knex: Knex,
  table: string,
  { name, format, oldestFormat }: LaterMigration,
): Promise<void> {
  await createTable(knex, `${table}_formats`, (columns) => {
    columns.string('name', 191).notNullable();
    columns.primary(['name'], `${table}_formats_pkey`);
    columns.integer('format').notNullable();
    columns.integer('oldest').notNullable();
  });
  await knex(`${table}_formats`).insert({ name, format, oldest: oldestFormat }).onConflict('name').ignore();
}
