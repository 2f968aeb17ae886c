import { promisify } from 'node:util';
import type { Knex } from 'knex';
import { invalid, refusal } from '../../support/errors.ts';
import { clientOf, discard, type Connection } from '../connection/pool.ts';
import type { Dialect } from './dialect.ts';
import { holding, regexPattern } from './text-search.ts';

/** Lock names are shared by the whole server, and at most 64 characters long. */
const LOCK_NAME = "concat('routebook:', md5(concat(coalesce(database(), ''), '.', ?)))";
const LOCK_SECONDS = 300;

const IN_TRANSACTION = 1;
const IS_WAITING = `select 1 from information_schema.processlist
  where id = ? and id <> connection_id() and command = 'Query' and time >= 1 and db = database()
  and user = substring_index(user(), '@', 1)`;

interface Charset {
  client: string;
  results: string | null;
  collation: string;
}

const charsets = new WeakMap<Connection, Charset>();

export async function selectOne<T>(knex: Knex, sql: string, values: string[] = []): Promise<T> {
  const [[row]] = (await knex.raw(sql, values)) as [[T]];
  return row;
}

function charsetOf(knex: Knex): Promise<Charset> {
  const sql =
    'select @@character_set_client as client, @@character_set_results as results, @@collation_connection as collation';
  return selectOne<Charset>(knex, sql);
}

export async function isInTransaction(knex: Knex): Promise<boolean> {
  const [{ serverStatus = IN_TRANSACTION }] = (await knex.raw('do 0')) as [{ serverStatus?: number }];
  return (serverStatus & IN_TRANSACTION) !== 0;
}

export const mysql: Dialect = {
  lockingRead: 'lock in share mode',
  joined: (separator, cells) => `concat_ws('${separator}', ${cells.join(', ')})`,
  numberText: (column) => column,
  isReference: "redirect like 'route:%'",
  byBytes: (column) => column,
  holds: holding('lower(??) like ?', (column, needle) => ['?? regexp ?', [column, regexPattern(needle)]]),
  incoming: (column) => `values(${column})`,
  isTransient: (code) => code === 'ER_LOCK_DEADLOCK',

  async withSchemaLock(trx, table, work) {
    const sql = `select database() as name, get_lock(${LOCK_NAME}, ${LOCK_SECONDS}) as locked`;
    const row = await selectOne<{ name: string | null; locked: unknown }>(trx, sql, [table]);
    if (row.name === null) throw invalid('database', 'The connection has no database; name one in its settings');
    if (Number(row.locked) !== 1) {
      throw refusal('database', '', 'Another process is still migrating the routes table; try again');
    }
    try {
      await work();
    } finally {
      await trx.raw(`select release_lock(${LOCK_NAME})`, [table]);
    }
  },

  // Any DDL of the application's has silently ended its transaction. `begin` would commit one that is open, so it is
  // sent only if the server says that there is none. The application's commit or rollback then ends the new one.
  async join(trx) {
    if (!(await isInTransaction(trx))) await trx.raw('begin');
  },

  // The old `mysql` driver defaults to three-byte UTF-8, in which /🍕 is /?.
  async withUnicode(knex, connection, work) {
    if (!charsets.has(connection)) charsets.set(connection, await charsetOf(knex));
    const { client, results, collation } = charsets.get(connection)!;
    if (client === 'utf8mb4' && results === 'utf8mb4') return work();
    await knex.raw('set names utf8mb4');
    try {
      return await work();
    } finally {
      const restore = 'set character_set_client = ?, character_set_results = ?, collation_connection = ?';
      await knex.raw(restore, [client, results, collation]).catch(() => discard(connection));
    }
  },

  async cancel(knex, connection, signal) {
    const other = await clientOf(knex).acquireRawConnection();
    const send = promisify(other.query.bind(other)) as (sql: string, values: unknown[]) => Promise<unknown[]>;
    signal.addEventListener('abort', () => discard(other));
    try {
      // After a failover, the same id is someone else's on the new server.
      const { threadId } = connection as Connection & { threadId: number };
      const stillWaiting = signal.aborted ? [] : await send(IS_WAITING, [threadId]);
      if (stillWaiting.length > 0 && !signal.aborted) await send('kill query ?', [threadId]);
    } finally {
      discard(other);
    }
  },
};
