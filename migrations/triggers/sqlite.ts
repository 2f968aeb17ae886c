import { entryValues, HISTORY_COLUMNS, type Triggers } from './definition.ts';

const NOW = "cast((julianday('now') - 2440587.5) * 86400000 as integer)";
const NEXT_VERSION = 'max(new.version, old.version + 1)';

export const sqlite: Triggers = {
  suffixes: ['_on_insert', '_on_update', '_on_delete', '_on_replace'],

  installed: (knex, table) => knex('sqlite_master').where({ type: 'trigger', tbl_name: table }).select('name'),

  create(id) {
    const byPlainSql = `(select writing from ${id('_state')}) = 0`;
    const record = (values: string): string => `
      update ${id('_state')} set batch = batch + 1;
      insert into ${id('_history')} (${HISTORY_COLUMNS.map((column) => `"${column}"`).join(', ')})
        select batch, 1, ${NOW}, 'sql', ${values} from ${id('_state')};`;
    const values = entryValues(NEXT_VERSION);
    return [
      `create trigger ${id('_on_insert')} after insert on ${id()} when ${byPlainSql} begin ${record(values.insert)} end`,
      `create trigger ${id('_on_delete')} after delete on ${id()} when ${byPlainSql} begin ${record(values.delete)} end`,
      `create trigger ${id('_on_update')} after update on ${id()} when ${byPlainSql} begin
        ${record(values.update)}
        update ${id('_state')} set writing = 1;
        update ${id()} set version = ${NEXT_VERSION} where id = new.id;
        update ${id('_state')} set writing = 0;
      end`,
      // REPLACE removes a row without firing the delete trigger. An empty entry has routers read that name again.
      `create trigger ${id('_on_replace')} before insert on ${id()}
        when new.id > 0 and exists (select 1 from ${id()} where id = new.id and name <> new.name)
        begin ${record(`(select name from ${id()} where id = new.id), null, null, null`)} end`,
    ];
  },

  drop: (id) => sqlite.suffixes.map((suffix) => `drop trigger if exists ${id(suffix)}`),
};
