import type { Knex } from 'knex';

/**
 * The triggers record what plain SQL does to the routes table, and count its edits in `version`. The store records
 * its own writes, and sets `writing` in the state row meanwhile so that the triggers keep out.
 */
export interface Triggers {
  /** The names of the triggers, less the name of the table before them. */
  suffixes: string[];
  installed: (knex: Knex, table: string) => Knex.QueryBuilder;
  /** `id` quotes the table's name with a suffix. */
  create(id: (suffix?: string) => string, table: string): string[];
  drop(id: (suffix?: string) => string): string[];
}

export const HISTORY_COLUMNS = ['batch', 'size', 'at', 'actor', 'name', 'renamed', 'before', 'after'];

const COLUMNS = `id name type path defaults requirements host methods query variant module controller action redirect
  rewrite status keep_query reverse priority active starts_at ends_at note version`.split(/\s+/);

/** A row of a trigger as JSON, on SQLite and MySQL. */
function jsonRow(row: 'old' | 'new', version = `${row}.version`): string {
  const pairs = COLUMNS.map((column) => `'${column}', ${column === 'version' ? version : `${row}.\`${column}\``}`);
  return `json_object(${pairs.join(', ')})`;
}

/** For each event: the values of `name`, `renamed`, `before` and `after`. */
export function entryValues(newVersion?: string): Record<'insert' | 'update' | 'delete', string> {
  return {
    insert: `new.name, null, null, ${jsonRow('new')}`,
    update: `new.name, nullif(old.name, new.name), ${jsonRow('old')}, ${jsonRow('new', newVersion)}`,
    delete: `old.name, null, ${jsonRow('old')}, null`,
  };
}
