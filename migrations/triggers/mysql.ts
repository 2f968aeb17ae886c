import { entryValues, HISTORY_COLUMNS, type Triggers } from './definition.ts';

const NOW = "timestampdiff(microsecond, '1970-01-01', utc_timestamp(3)) div 1000";

export const mysql: Triggers = {
  suffixes: ['_on_insert', '_on_update', '_on_delete', '_version'],

  installed: (knex, table) =>
    knex('information_schema.triggers')
      .whereRaw('trigger_schema = database() and event_object_table = ?', [table])
      .select('trigger_name as name'),

  create: (id) => [
    `create trigger ${id('_version')} before update on ${id()} for each row
      set new.version = greatest(new.version, old.version + 1)`,
    ...Object.entries(entryValues()).map(
      ([event, values]) => `create trigger ${id(`_on_${event}`)} after ${event} on ${id()} for each row begin
        declare by_store int;
        declare next_batch bigint;
        select writing, batch + 1 into by_store, next_batch from ${id('_state')} where id = 1 for update;
        if by_store = 0 then
          update ${id('_state')} set batch = next_batch where id = 1;
          insert into ${id('_history')} (${HISTORY_COLUMNS.map((column) => `\`${column}\``).join(', ')})
            values (next_batch, 1, ${NOW}, left(concat('sql:', substring_index(user(), '@', 1)), 191), ${values});
        end if;
      end`,
    ),
  ],

  drop: (id) => mysql.suffixes.map((suffix) => `drop trigger if exists ${id(suffix)}`),
};
