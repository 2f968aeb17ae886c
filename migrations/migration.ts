import type { Knex } from 'knex';

/**
 * One step of the schema. `table` is the name of the routes table, and the prefix of the others.
 * A released step is never edited. MySQL cannot roll DDL back, so each must be safe to run again after a crash.
 */
export interface Migration {
  name: string;
  up(knex: Knex, table: string): Promise<void>;
  down(knex: Knex, table: string): Promise<void>;
}

export type DialectName = 'sqlite' | 'postgres' | 'mysql';

const DIALECTS: Record<string, DialectName> = {
  sqlite3: 'sqlite',
  postgresql: 'postgres',
  mysql: 'mysql',
  mariadb: 'mysql',
};

export function dialectName(knex: Knex): DialectName {
  const { dialect } = knex.client as { dialect: string };
  const name = DIALECTS[dialect];
  if (!name) throw new Error(`koa-routebook runs on SQLite, PostgreSQL and MySQL, not on ${dialect}`);
  return name;
}

export async function createTable(
  knex: Knex,
  name: string,
  define: (table: Knex.CreateTableBuilder) => void,
): Promise<void> {
  if (await knex.schema.hasTable(name)) return;
  await knex.schema.createTable(name, (table) => {
    if (dialectName(knex) === 'mysql') {
      // The server's defaults may be latin1, or a collation in which /cafe, /CAFE and /café are equal.
      table.engine('InnoDB');
      table.charset('utf8mb4');
      table.collate('utf8mb4_bin');
    }
    define(table);
  });
}
