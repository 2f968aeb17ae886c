// The traffic tables.
import { hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Knex } from 'knex';
import type { Database } from '../store/database.ts';
import { isStorable } from '../store/reading.ts';
import { chunks } from '../support/slices.ts';
import { ignoring } from './ignore.ts';
import { MISSES_KEPT, type Count, type Miss } from './tally.ts';

export interface Counted {
  hits: number;
  /** ISO 8601, in UTC. */
  last: string;
}

type Cell = string | number | null;
type MissRow = Omit<StoredMiss, keyof Counted> & { hits: Cell; last: Cell };

export interface StoredMiss extends Counted {
  digest: string;
  path: string;
  host: string | null;
  referrer: string | null;
  /** The digest of what answered at the last miss. Null if the first release counted it. */
  answer: string | null;
}

export const CHUNK = 250;
const MISS_DAYS = 90;

export const digestOf = (text: string): string => hash('sha1', text);

function toCounted({ hits, last }: { hits: Cell; last: Cell }): Counted {
  return { hits: Number(hits), last: new Date(Number(last)).toISOString() };
}

export class Counts {
  readonly #database: Database;
  readonly #hits: string;
  readonly #misses: string;
  readonly #ignored: string;

  /** The database must have been located. */
  constructor(database: Database) {
    this.#database = database;
    this.#hits = `${database.routes}_hits`;
    this.#misses = `${database.routes}_misses`;
    this.#ignored = `${database.routes}_ignored`;
  }

  /** The database does the adding, so the counts of several processes add up. */
  #add(table: string, key: string, rows: Record<string, Cell>[]): Promise<void> {
    const { knex, dialect } = this.#database;
    const own = (column: string): string => knex.raw('??', [`${table}.${column}`]).toQuery();
    const merged: Record<string, Knex.Raw> = {
      hits: knex.raw(`${own('hits')} + ${dialect.incoming('hits')}`),
      last: knex.raw(
        `case when ${own('last')} > ${dialect.incoming('last')} then ${own('last')} else ${dialect.incoming('last')} end`,
      ),
    };
    if (table === this.#misses)
      merged.referrer = knex.raw(`coalesce(${dialect.incoming('referrer')}, ${own('referrer')})`);
    if ('answer' in rows[0]!) merged.answer = knex.raw(dialect.incoming('answer'));
    // In one order everywhere, so that two processes do not deadlock.
    rows.sort((a, b) => (a[key]! < b[key]! ? -1 : 1));
    return this.#write((trx) => trx(table).insert(rows).onConflict(key).merge(merged));
  }

  async #write(work: (trx: Knex) => PromiseLike<unknown>): Promise<void> {
    await this.#database.run((session) => session.transaction(({ knex }) => work(knex)));
  }

  #read<T>(query: (knex: Knex) => PromiseLike<unknown>): Promise<T> {
    return this.#database.run(({ knex }) => query(knex)) as Promise<T>;
  }

  addHits(counts: [number, Count][]): Promise<void> {
    return this.#add(
      this.#hits,
      'route',
      counts.map(([route, { hits, last }]) => ({ route, hits, last })),
    );
  }

  addMisses(misses: Miss[]): Promise<void> {
    const hasHosts = !this.#database.lacking.has('misses.host');
    const rows = new Map<string, Record<string, Cell>>();
    for (const { path, host, answer, hits, last, referrer = null } of misses) {
      // A path starts with a slash and a host has none, so the two cannot run together.
      const digest = digestOf(hasHosts ? host + path : path);
      const total = hits + Number(rows.get(digest)?.hits ?? 0);
      rows.set(digest, {
        digest,
        path,
        referrer,
        hits: total,
        last,
        ...(hasHosts && { host, answer: digestOf(answer) }),
      });
    }
    return this.#add(this.#misses, 'digest', [...rows.values()]);
  }

  /** The whole list, the most requested first. */
  async misses(): Promise<StoredMiss[]> {
    const rows = await this.#read<MissRow[]>((knex) =>
      knex(this.#misses).orderBy('hits', 'desc').orderBy('last', 'desc').orderBy('digest'),
    );
    return rows.map((row) => ({ ...row, host: row.host || null, answer: row.answer ?? null, ...toCounted(row) }));
  }

  async removeMisses(misses: readonly StoredMiss[]): Promise<void> {
    const digests = misses.map(({ digest }) => digest);
    for (const chunk of chunks(digests, CHUNK))
      await this.#write((trx) => trx(this.#misses).whereIn('digest', chunk).delete());
  }

  /** Keeps the most frequent paths, and as many of the latest others so that a new one has time to climb. */
  async capMisses(patterns: readonly string[]): Promise<void> {
    const misses = await this.misses();
    const isIgnored = ignoring(patterns);
    const oldest = new Date(Date.now() - MISS_DAYS * 86_400_000).toISOString();
    const wanted = misses.filter(({ path, last }) => last > oldest && !(patterns.length > 0 && isIgnored(path)));
    const latest = wanted.slice(MISSES_KEPT).sort((a, b) => Date.parse(b.last) - Date.parse(a.last));
    const kept = new Set([...wanted.slice(0, MISSES_KEPT), ...latest.slice(0, MISSES_KEPT)]);
    await this.removeMisses(misses.filter((miss) => !kept.has(miss)));
  }

  async hitsOf(names: readonly string[]): Promise<Map<string, Counted>> {
    const found = new Map<string, Counted>();
    for (const chunk of chunks(names.filter(isStorable), CHUNK)) {
      const rows = await this.#read<{ name: string; hits: Cell; last: Cell }[]>((knex) =>
        knex(`${this.#database.routes} as r`)
          .join(`${this.#hits} as h`, 'h.route', 'r.id')
          .whereIn('r.name', chunk)
          .select('r.name', 'h.hits', 'h.last'),
      );
      for (const row of rows) found.set(row.name, toCounted(row));
      if (names.length > CHUNK) await setImmediate();
    }
    return found;
  }

  async ignored(): Promise<string[]> {
    return (await this.#read<{ pattern: string }[]>((knex) => knex(this.#ignored).select('pattern')))
      .map(({ pattern }) => pattern)
      .sort();
  }

  setIgnored(patterns: readonly string[]): Promise<void> {
    const rows = [...new Set(patterns)].map((pattern) => ({ digest: digestOf(pattern), pattern }));
    return this.#write(async (trx) => {
      // By key, as MySQL's `sql_safe_updates` demands.
      const present = (await trx(this.#ignored).pluck('digest')) as string[];
      if (present.length > 0) await trx(this.#ignored).whereIn('digest', present).delete();
      if (rows.length > 0) await trx(this.#ignored).insert(rows);
    });
  }
}
