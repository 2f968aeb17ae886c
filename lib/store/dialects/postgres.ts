import type { EventEmitter } from 'node:events';
import { connect } from 'node:net';
import type { Knex } from 'knex';
import { LATE, orLate } from '../../support/time.ts';
import { clientOf, discard, type Connection } from '../connection/pool.ts';
import type { Dialect } from './dialect.ts';
import { holding, regexPattern } from './text-search.ts';

/** The little of a `pg` client that is needed here, so that the package compiles without pg's types. */
interface PgClient extends Connection, EventEmitter {
  host: string;
  port: number;
  processID: number;
  secretKey: number;
  end(): Promise<void>;
  ref?(): void;
  unref?(): void;
}

const CANCEL_REQUEST = 80_877_102;
const LISTEN_MS = 10_000;
const GOODBYE_MS = 1000;

/**
 * The first schema of the search path, as for any new table. The exception is the default path's `"$user"`: that schema
 * may appear at any time, and must not hide tables which are further along.
 */
async function findSchema(knex: Knex, table: string): Promise<string | undefined> {
  const sql = `select coalesce(
    (select relnamespace from pg_class where oid = to_regclass(quote_ident(?))
      and current_schema() = current_user and current_setting('search_path') like '%$user%'),
    (select oid from pg_namespace where nspname = current_schema()))`;
  const found = knex('pg_catalog.pg_namespace').whereRaw(`oid = (${sql})`, [`${table}_state`]);
  return ((await found.first('nspname')) as { nspname: string } | undefined)?.nspname;
}

/** The protocol's own request, which holds the connection's secret and so cannot hit another after a failover. */
function cancel(_knex: Knex, connection: Connection, signal: AbortSignal): Promise<void> {
  const { host, port, processID, secretKey } = connection as PgClient;
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((value, index) =>
    request.writeInt32BE(value, 4 * index),
  );
  const address = host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host, port };
  return new Promise((resolve, reject) =>
    connect({ ...address, signal })
      .on('error', reject)
      .on('close', () => resolve())
      .write(request),
  );
}

export const postgres: Dialect = {
  numberText: (column) => `${column}::text`,
  joined: (separator, cells) => `concat_ws('${separator}', ${cells.join(', ')})`,
  isReference: "substr(redirect, 1, 6) = 'route:'",
  byBytes: (column) => `${column} collate "C"`,
  holds: holding('lower(?? collate "C") like ?', (column, needle) => ['?? ~ ?', [column, regexPattern(needle)]]),
  incoming: (column) => `excluded.${column}`,
  isTransient: (code) => code === '40001' || code === '40P01',
  findSchema,
  cancel,

  async withSchemaLock(trx, table, work) {
    await trx.raw('select pg_advisory_xact_lock(hashtext(?))', [`routebook:${table}`]);
    await work();
  },

  async notify(trx, table) {
    await trx.raw("select pg_notify(?, '')", [`${table}_changed`]);
  },

  // The connection is made with the pool's settings but outside it, so it takes no place from the application.
  async listen(knex, table, onChange, onLost) {
    const connection = (await clientOf(knex).acquireRawConnection()) as PgClient;
    async function close(): Promise<void> {
      connection.ref?.();
      await orLate(
        connection.end().catch(() => {}),
        GOODBYE_MS,
      );
      discard(connection);
    }
    connection.on('notification', onChange).on('error', onLost).on('end', onLost);
    connection.unref?.();
    try {
      const listening = Promise.resolve(connection.query(`listen "${table}_changed"`));
      if ((await orLate(listening, LISTEN_MS)) === LATE) throw new Error('LISTEN got no answer');
    } catch (error) {
      await close();
      throw error;
    }
    return { close };
  },
};
