import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { sqlite as sqliteTriggers } from '../../../migrations/triggers/sqlite.ts';
import { codeOf } from '../../support/errors.ts';
import { limits } from '../../support/limits.ts';
import { failure } from '../connection/failures.ts';
import type { Dialect } from './dialect.ts';
import { globPatterns, holding } from './text-search.ts';

/** A statement that takes the write lock, needs no table and changes no data. */
const TAKE_LOCK = 'pragma incremental_vacuum(1)';
const BUSY_MS = 4;

/** The connection may be the application's, so its setting is put back. */
async function withPragma(trx: Knex, name: string, value: number, work: () => PromiseLike<unknown>): Promise<void> {
  const [before] = await trx.raw<Record<string, number>[]>(`pragma ${name}`);
  await trx.raw(`pragma ${name} = ${value}`);
  try {
    await work();
  } finally {
    await trx.raw(`pragma ${name} = ${Object.values(before!)[0]}`);
  }
}

export const sqlite: Dialect = {
  numberText: (column) => column,
  // Not `concat_ws`, which SQLite has only from 3.44.
  joined: (separator, cells) => `printf('${cells.map(() => '%s').join(separator)}', ${cells.join(', ')})`,
  isReference: "substr(redirect, 1, 6) = 'route:'",
  byBytes: (column) => column,
  holds: holding('?? like ?', (column, needle) => {
    const patterns = globPatterns(needle);
    return [patterns.map(() => '?? glob ?').join(' or '), patterns.flatMap((pattern) => [column, pattern])];
  }),
  scanRows: 5000,
  incoming: (column) => `excluded.${column}`,
  isTransient: (code) => code.startsWith('SQLITE_BUSY'),

  async adopt(knex) {
    // In WAL mode, readers in other processes never wait for a writer.
    await knex.raw('pragma journal_mode = wal').catch((error: unknown) => {
      if (!/^SQLITE_(?:READONLY|CANTOPEN)/.test(codeOf(error))) throw error;
    });
    // On a table with triggers each statement keeps an undo log. In a file, that doubles the time of a large write.
    await knex.raw('pragma temp_store = memory');
  },

  // Of two processes that both found the schema missing, the second fails to write and is tried again.
  withSchemaLock: (_trx, _table, work) => work(),

  // SQLite waits for a lock by sleeping, which would stop the event loop. Failing at once lets the store wait instead.
  tryFileLock: (trx) => withPragma(trx, 'busy_timeout', 0, () => trx.raw(TAKE_LOCK)),

  async join(trx) {
    for (const started = performance.now(); ; await sleep(BUSY_MS * (2 + 8 * Math.random()))) {
      const tried = performance.now();
      try {
        return await withPragma(trx, 'busy_timeout', BUSY_MS, () => trx.raw(TAKE_LOCK));
      } catch (error) {
        if (codeOf(error) !== 'SQLITE_BUSY' || performance.now() - started > limits.waitMs) throw error;
        // SQLite does not sleep for a transaction that has read, because the other writer would make that read stale.
        if (performance.now() - tried < BUSY_MS) throw failure('SQLITE_BUSY_SNAPSHOT', 'database is locked');
      }
    }
  },

  async forLargeWrite(trx, table, work) {
    // Our triggers have nothing to do in a write of the store's, yet their presence alone slows every statement.
    // They come back inside the same transaction, so no one else ever sees them gone.
    const ours = trx('sqlite_master')
      .where({ type: 'trigger', tbl_name: table })
      .whereIn(
        'name',
        sqliteTriggers.suffixes.map((suffix) => table + suffix),
      );
    const triggers = await ours.select<{ name: string; sql: string }[]>('name', 'sql');
    for (const { name } of triggers) await trx.raw('drop trigger ??', [name]);
    // With the usual 16 MB, names that arrive in no order send pages of both indexes to the disk and back.
    await withPragma(trx, 'cache_size', -96 * 1024, work);
    for (const { sql } of triggers) await trx.raw(sql);
  },
};
