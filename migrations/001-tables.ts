import type { Knex } from 'knex';
import { createTable, dialectName, type Migration } from './migration.ts';

function routes(table: Knex.CreateTableBuilder, knex: Knex, name: string): void {
  const dialect = dialectName(knex);
  table.bigIncrements('id');
  table
    .string('name', 191)
    .notNullable()
    .unique({ indexName: `${name}_name_unique` });
  table.string('type', 191).defaultTo('segment');
  table.text('path').notNullable();
  table.text('defaults');
  table.text('requirements');
  table.string('host', 255);
  table.text('methods');
  table.text('query');
  table.string('variant', 191);
  table.string('module', 191);
  table.string('controller', 191);
  table.string('action', 191);
  table.text('redirect');
  table.text('rewrite');
  table.integer('status');
  table.boolean('keep_query').defaultTo(true);
  table.text('reverse');
  table.integer('priority').defaultTo(0);
  table.boolean('active').defaultTo(true);
  table.bigInteger('starts_at');
  table.bigInteger('ends_at');
  table.text('note');
  table.integer('version').notNullable().defaultTo(1);
  // SQLite would store the text 'true', and read it as false.
  if (dialect === 'sqlite') table.check('active in (0, 1) and keep_query in (0, 1)');
  // For finding the redirects to route:NAME. The other two databases get a partial index below.
  if (dialect === 'mysql') table.index([knex.raw('redirect(100)')], `${name}_references`);
}

/** One row for each change to a route: the history, and the feed that running routers follow. */
function history(table: Knex.CreateTableBuilder, name: string): void {
  table.bigIncrements('id');
  table.bigInteger('batch').notNullable().index(`${name}_history_batch`);
  table.integer('size').notNullable();
  table.bigInteger('at').notNullable();
  table.string('actor', 191);
  table.string('name', 191).notNullable().index(`${name}_history_name`);
  table.string('renamed', 191);
  table.text('before', 'mediumtext');
  table.text('after', 'mediumtext');
}

/** One row, which every writer locks first. So history ids are handed out in the order of commits. */
function state(table: Knex.CreateTableBuilder, name: string): void {
  table.integer('id').notNullable();
  table.primary(['id'], `${name}_state_pkey`);
  table.bigInteger('batch').notNullable();
  table.integer('writing').notNullable();
}

export const tables: Migration = {
  name: '001-tables',

  async up(knex, name) {
    await createTable(knex, name, (table) => routes(table, knex, name));
    await createTable(knex, `${name}_history`, (table) => history(table, name));
    await createTable(knex, `${name}_state`, (table) => state(table, name));
    await knex(`${name}_state`).insert({ id: 1, batch: 0, writing: 0 }).onConflict('id').ignore();
    if (dialectName(knex) === 'mysql') return;
    await knex.raw("create index if not exists ?? on ?? (redirect) where substr(redirect, 1, 6) = 'route:'", [
      `${name}_references`,
      name,
    ]);
  },

  async down(knex, name) {
    for (const suffix of ['_state', '_history', '']) await knex.schema.dropTableIfExists(name + suffix);
  },
};
