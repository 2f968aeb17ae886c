import type { Dialect } from './dialect.ts';

export const sqlite: Dialect = {
  numberText: (column) => column,
  isReference: "substr(redirect, 1, 6) = 'route:'",
  likeAnyCase: '?? like ?',
  scanRows: 5000,
  incoming: (column) => `excluded.${column}`,
  isTransient: (code) => code.startsWith('SQLITE_BUSY'),

  async adopt(knex) {
    // In WAL mode, readers in other processes never wait for a writer.
    await knex.raw('pragma journal_mode = wal');
    // On a table with triggers each statement keeps an undo log. In a file, that doubles the time of a large write.
    await knex.raw('pragma temp_store = memory');
  },

  // Of two processes that both found the schema missing, the second fails to write and is tried again.
  withSchemaLock: (_trx, _table, work) => work(),

  // SQLite waits for a lock by sleeping, which would stop the event loop. Failing at once lets the store wait instead.
  async takeLock(trx, statement) {
    const [before] = await trx.raw<{ timeout: number }[]>('pragma busy_timeout');
    await trx.raw('pragma busy_timeout = 0');
    try {
      await statement;
    } finally {
      await trx.raw(`pragma busy_timeout = ${before!.timeout}`);
    }
  },
};
