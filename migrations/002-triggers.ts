import type { Knex } from 'knex';
import { dialectName, type Migration } from './migration.ts';
import { mysql } from './triggers/mysql.ts';
import { postgres } from './triggers/postgres.ts';
import { sqlite } from './triggers/sqlite.ts';

const BY_DIALECT = { sqlite, postgres, mysql };

/** The server's ways to say that this user may not create triggers. */
const NOT_ALLOWED = [
  '42501',
  'ER_TABLEACCESS_DENIED_ERROR',
  'ER_DBACCESS_DENIED_ERROR',
  'ER_SPECIFIC_ACCESS_DENIED_ERROR',
  'ER_BINLOG_CREATE_ROUTINE_NEED_SUPER',
];

function quoter(knex: Knex, table: string): (suffix?: string) => string {
  return (suffix = '') => knex.raw('??', [table + suffix]).toQuery();
}

async function run(knex: Knex, statements: string[]): Promise<void> {
  for (const statement of statements) await knex.raw(statement);
}

export async function hasTriggers(knex: Knex, table: string): Promise<boolean> {
  const { suffixes, installed } = BY_DIALECT[dialectName(knex)];
  return (
    ((await installed(knex, table)) as { name: string }[]).filter(({ name }) =>
      suffixes.some((suffix) => name.endsWith(suffix)),
    ).length >= suffixes.length
  );
}

/** Where triggers are not allowed this does nothing, and the router runs without them. */
export const triggers: Migration = {
  name: '002-triggers',

  async up(knex, table) {
    const dialect = dialectName(knex);
    const id = quoter(knex, table);
    const statements = [...BY_DIALECT[dialect].drop(id), ...BY_DIALECT[dialect].create(id, table)];
    try {
      // On PostgreSQL an error aborts the whole transaction unless a savepoint holds it.
      await (dialect === 'postgres'
        ? knex.transaction((savepoint) => run(savepoint, statements))
        : run(knex, statements));
    } catch (error) {
      if (!NOT_ALLOWED.includes((error as { code?: string }).code ?? '')) throw error;
    }
  },

  down: (knex, table) => run(knex, BY_DIALECT[dialectName(knex)].drop(quoter(knex, table))),
};
