import { HISTORY_COLUMNS, type Triggers } from './definition.ts';

const NOW = '(extract(epoch from clock_timestamp()) * 1000)::bigint';

export const postgres: Triggers = {
  suffixes: ['_on_insert', '_on_update', '_on_delete', '_on_truncate', '_lock', '_version'],

  installed: (knex, table) =>
    knex('pg_trigger').whereRaw('tgrelid = to_regclass(quote_ident(?))', [table]).select('tgname as name'),

  create(id, table) {
    const record = (values: string, from: string): string => `
      insert into ${id('_history')} (${HISTORY_COLUMNS.map((column) => `"${column}"`).join(', ')})
        select next_batch, count(*) over (), ${NOW}, left('sql:' || session_user, 191), ${values} from ${from};`;
    const deletion = 'o.name, null, to_jsonb(o)::text, null';
    const each = (when: string, rows = ''): string =>
      `${when} on ${id()} ${rows && `referencing ${rows}`} for each statement execute function ${id('_record')}()`;
    return [
      // It runs as its owner, so that whoever may write routes needs no rights to the side tables.
      `create function ${id('_record')}() returns trigger language plpgsql security definer as $$
      declare next_batch bigint;
      begin
        if tg_when = 'BEFORE' and tg_op <> 'TRUNCATE' then
          perform from ${id('_state')} for update;
          return null;
        end if;
        update ${id('_state')} set batch = batch + 1 where writing = 0 returning batch into next_batch;
        if next_batch is null then return null; end if;
        if tg_op = 'INSERT' then ${record('n.name, null, null, to_jsonb(n)::text', 'new_rows n')}
        elsif tg_op = 'DELETE' then ${record(deletion, 'old_rows o')}
        elsif tg_op = 'TRUNCATE' then ${record(deletion, `${id()} o`)}
        else ${record(
          'coalesce(n.name, o.name), nullif(o.name, coalesce(n.name, o.name)), to_jsonb(o)::text, to_jsonb(n)::text',
          'old_rows o full join new_rows n on n.id = o.id order by n.id nulls first',
        )}
        end if;
        perform pg_notify('${table}_changed', '');
        return null;
      end $$`,
      // Such a function must find its tables in their own schema, and never among a caller's temporary ones.
      `do $$ begin
        execute format('alter function ${id('_record')}() set search_path = %s, pg_temp',
          (select relnamespace::regnamespace from pg_class where oid = '${id()}'::regclass));
      end $$`,
      `revoke all on function ${id('_record')}() from public`,
      `create function ${id('_count')}() returns trigger language plpgsql as $$
      begin
        new.version := greatest(new.version, old.version + 1);
        return new;
      end $$`,
      `create trigger ${id('_version')} before update on ${id()} for each row execute function ${id('_count')}()`,
      `create trigger ${id('_lock')} ${each('before insert or update or delete')}`,
      `create trigger ${id('_on_truncate')} ${each('before truncate')}`,
      `create trigger ${id('_on_insert')} ${each('after insert', 'new table as new_rows')}`,
      `create trigger ${id('_on_update')} ${each('after update', 'old table as old_rows new table as new_rows')}`,
      `create trigger ${id('_on_delete')} ${each('after delete', 'old table as old_rows')}`,
    ];
  },

  drop: (id) => ['_record', '_count'].map((suffix) => `drop function if exists ${id(suffix)}() cascade`),
};
