import { createTable, type Migration } from './migration.ts';

/** Counts live apart from the routes, so that writing them never touches the change feed. */
export const traffic: Migration = {
  name: '003-traffic',

  async up(knex, name) {
    await createTable(knex, `${name}_hits`, (table) => {
      table.bigInteger('route').notNullable();
      table.primary(['route'], `${name}_hits_pkey`);
      table.bigInteger('hits').notNullable();
      table.bigInteger('last').notNullable();
    });
    // A path can be longer than a key may be, so these two are keyed by a digest of it.
    await createTable(knex, `${name}_misses`, (table) => {
      table.string('digest', 40).notNullable();
      table.primary(['digest'], `${name}_misses_pkey`);
      table.text('path').notNullable();
      table.text('referrer');
      table.bigInteger('hits').notNullable();
      table.bigInteger('last').notNullable();
    });
    await createTable(knex, `${name}_ignored`, (table) => {
      table.string('digest', 40).notNullable();
      table.primary(['digest'], `${name}_ignored_pkey`);
      table.text('pattern').notNullable();
    });
  },

  async down(knex, name) {
    for (const suffix of ['_ignored', '_misses', '_hits']) await knex.schema.dropTableIfExists(name + suffix);
  },
};
