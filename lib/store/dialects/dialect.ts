import type { Knex } from 'knex';
import type { Connection } from '../connection/pool.ts';
import type { Holds } from './text-search.ts';

export interface Listener {
  close(): Promise<void>;
}

/** What the store does differently on each database. */
export interface Dialect {
  /** SQL for a number as text. */
  numberText(column: string): string;
  /** SQL that joins texts, none of them null. */
  joined(separator: string, cells: readonly string[]): string;
  /** The condition that lets the index on `route:NAME` redirects be used. */
  isReference: string;
  /** SQL for a column that compares character by character, whatever the database's language. */
  byBytes(column: string): string;
  holds: Holds;
  /** In an upsert, SQL for the value that would have been inserted into a column. */
  incoming(column: string): string;
  /** What makes a select read the latest rows, where a transaction may write although its snapshot is old. */
  lockingRead?: string;
  /** How many rows one query may scan, where queries run on the event loop. */
  scanRows?: number;
  /** Whether the transaction that failed so should simply be tried again. */
  isTransient(code: string): boolean;
  /** Tunes a database that the router opened itself. */
  adopt?(knex: Knex): Promise<void>;
  /** The schema that has our tables, or that is to get them. */
  findSchema?: (knex: Knex, table: string) => Promise<string | undefined>;
  /** Runs `work` while no other process changes the schema. */
  withSchemaLock(trx: Knex, table: string, work: () => Promise<void>): Promise<void>;
  /** Takes the lock on the whole file, or fails at once. */
  tryFileLock?(trx: Knex): Promise<void>;
  /** Readies a transaction of the application's for a write. */
  join?(trx: Knex): Promise<void>;
  /** Runs the statements of a very large write in the way that is fastest. */
  forLargeWrite?(trx: Knex, table: string, work: () => Promise<void>): Promise<void>;
  /** Runs `work` while the connection can carry all of Unicode. */
  withUnicode?<T>(knex: Knex, connection: Connection, work: () => Promise<T>): Promise<T>;
  /** Asks the server to end the statement that a connection is running. Only servers have it. */
  cancel?: (knex: Knex, connection: Connection, signal: AbortSignal) => Promise<void>;
  /** Wakes the listeners of other processes when this transaction commits. */
  notify?(trx: Knex, table: string): Promise<void>;
  listen?(knex: Knex, table: string, onChange: () => void, onLost: () => void): Promise<Listener>;
}
