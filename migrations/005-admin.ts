import type { LaterMigration } from './formats.ts';

const COLUMNS = [
  // The file that an import read.
  ['_history', 'file'],
  // The host that was asked, and the route that had the path then. Both are null where the first release counted.
  ['_misses', 'host'],
  ['_misses', 'answer'],
] as const;

/** The first release names the columns that it writes, and so leaves these empty. */
export const admin: LaterMigration = {
  name: '005-admin',
  format: 2,
  oldestFormat: 1,
  fields: [],
  columns: ['history.file', 'misses.host'],

  async up(knex, table) {
    for (const [suffix, column] of COLUMNS) {
      if (await knex.schema.hasColumn(table + suffix, column)) continue;
      await knex.raw('alter table ?? add column ?? varchar(255)', [table + suffix, column]);
    }
  },

  async down(knex, table) {
    for (const [suffix, column] of COLUMNS) await knex.raw('alter table ?? drop column ??', [table + suffix, column]);
  },
};
