import type { Knex } from 'knex';
import { tables } from './001-tables.ts';
import { triggers } from './002-triggers.ts';
import { traffic } from './003-traffic.ts';
import { refuseForeignTables } from './foreign.ts';
import type { Migration } from './migration.ts';

/** Listed by hand, because knex would record a file's extension and so tell the source from the build. */
export const migrations: readonly Migration[] = [tables, triggers, traffic];

/** The `migrations` setting that lets the knex CLI manage the schema. */
export function migrationConfig(table: string): Knex.MigratorConfig {
  const migrationSource: Knex.MigrationSource<Migration> = {
    getMigrations: () => Promise.resolve([...migrations]),
    getMigrationName: ({ name }) => name,
    getMigration: (migration) =>
      Promise.resolve({
        async up(knex: Knex) {
          if (migration === tables) await refuseForeignTables(knex, table);
          await migration.up(knex, table);
        },
        down: (knex: Knex) => migration.down(knex, table),
      }),
  };
  return { tableName: `${table}_migrations`, migrationSource };
}
