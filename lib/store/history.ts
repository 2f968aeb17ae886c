import { setImmediate } from 'node:timers/promises';
import type { Knex } from 'knex';
import { showsContent, type NamedDefinition } from '../route/definition.ts';
import { chunks } from '../support/slices.ts';
import { checkCount } from '../support/values.ts';
import type { Database } from './database.ts';
import { isStorable } from './reading.ts';
import { toRow, toStored, type Columns, type Row, type StoredRoute } from './rows.ts';

export interface HistoryEntry {
  id: number;
  /** The entries of one write, such as an import or a move, share a batch. */
  batch: number;
  batchSize: number;
  /** ISO 8601, in UTC. */
  at: string;
  /** As the write gave it. It is `sql`, or `sql:USER`, for plain SQL. */
  actor: string | null;
  /** The name of the file, if the write was an import that gave one. */
  file?: string;
  action: 'create' | 'update' | 'remove';
  name: string;
  before: StoredRoute | null;
  after: StoredRoute | null;
}

export interface HistoryFilter {
  /** The route's earlier names are followed too. */
  name?: string;
  actor?: string;
  batch?: number;
  /** For paging: only entries with a lower id, or of a lower batch. */
  beforeId?: number;
  beforeBatch?: number;
  /** Default 100. */
  limit?: number;
}

const PRUNE_ROWS = 1000;
const NAMES_PER_QUERY = 500;
const SCAN_ROWS = 2000;

export function readImage(image: Columns[string]): Row | undefined {
  return image == null ? undefined : toRow(JSON.parse(String(image)) as Columns);
}

function toEntry(columns: Columns): HistoryEntry {
  const [before, after] = [readImage(columns.before), readImage(columns.after)];
  return {
    id: Number(columns.id),
    batch: Number(columns.batch),
    batchSize: Number(columns.size),
    at: new Date(Number(columns.at)).toISOString(),
    actor: columns.actor as string | null,
    ...(columns.file != null && { file: String(columns.file) }),
    action: before ? (after ? 'update' : 'remove') : 'create',
    name: String(columns.name),
    before: before ? toStored(before) : null,
    after: after ? toStored(after) : null,
  };
}

/** Narrows a query to a name, and to each earlier name of that route up to the time when it lost it. */
async function whereNamed(query: Knex.QueryBuilder, { knex, history }: Database, name: string): Promise<void> {
  const spans = [{ name, until: Number.MAX_SAFE_INTEGER }];
  for (const span of spans) {
    const renames = knex(history).where('name', span.name).where('id', '<', span.until).whereNotNull('renamed');
    const last = (await renames.orderBy('id', 'desc').first('id', 'renamed')) as Columns | undefined;
    if (last && spans.length < 50) spans.push({ name: String(last.renamed), until: Number(last.id) });
  }
  query.where((any) =>
    spans.forEach(
      (span) => void any.orWhere((both) => void both.where('name', span.name).where('id', '<', span.until)),
    ),
  );
}

/** Newest first. */
export async function readHistory(database: Database, filter: HistoryFilter): Promise<HistoryEntry[]> {
  const { name, actor, batch, beforeId, beforeBatch, limit = 100 } = filter;
  for (const [field, count] of Object.entries({ batch, beforeId, beforeBatch, limit })) checkCount(field, count);
  if (![name ?? '', actor ?? ''].every(isStorable)) return [];
  // An entry with neither image only asks routers to read a row again.
  const query = database.knex(database.history).where((any) => void any.whereNotNull('before').orWhereNotNull('after'));
  if (name !== undefined) await whereNamed(query, database, name);
  if (actor !== undefined) query.where({ actor });
  if (batch !== undefined) query.where({ batch });
  if (beforeId !== undefined) query.where('id', '<', beforeId);
  // Batches rise with ids. Sorting by both lets the index on `batch` step over a large import.
  if (beforeBatch !== undefined) query.where('batch', '<', beforeBatch).orderBy('batch', 'desc');
  return ((await query.orderBy('id', 'desc').limit(limit)) as Columns[]).map(toEntry);
}

/** An entry as the store reads it for itself. */
export interface PastChange {
  batch: number;
  size: number;
  before: Row | undefined;
  after: Row | undefined;
}

/** The entries for each of these names, newest first. */
export async function entriesNamed(
  { knex, history }: Database,
  names: readonly string[],
): Promise<Map<string, PastChange[]>> {
  const found = new Map<string, PastChange[]>();
  for (const chunk of chunks(names, NAMES_PER_QUERY)) {
    const rows = (await knex(history)
      .whereIn('name', chunk)
      .select('id', 'name', 'batch', 'size', 'before', 'after')) as Columns[];
    for (const { name, batch, size, before, after } of rows.sort((a, b) => Number(b.id) - Number(a.id))) {
      const entry = { batch: Number(batch), size: Number(size), before: readImage(before), after: readImage(after) };
      if (!found.get(String(name))?.push(entry)) found.set(String(name), [entry]);
    }
    if (names.length > NAMES_PER_QUERY) await setImmediate();
  }
  return found;
}

/** `high` is below `low` where there are no entries. */
async function idRange({ knex, history }: Database, where: Columns = {}): Promise<{ low: number; high: number }> {
  // Apart, as SQLite takes either from an index, but scans for both.
  const [{ low }] = (await knex(history).where(where).min({ low: 'id' })) as [Columns];
  const [{ high }] = (await knex(history).where(where).max({ high: 'id' })) as [Columns];
  return { low: Number(low ?? 1), high: Number(high ?? 0) };
}

/** Writers take turns, so no other write's entries lie between a batch's. */
export function idsOfBatch(database: Database, batch: number): ReturnType<typeof idRange> {
  return idRange(database, { batch });
}

/** No entry before this id is as late as `time`. Times rise with ids, so halving finds it without a scan. */
export async function firstIdSince(database: Database, time: number): Promise<number> {
  let { low, high } = await idRange(database);
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    const entries = database.knex(database.history).where('id', '>=', middle).orderBy('id');
    const entry = (await entries.first('at')) as Columns | undefined;
    if (Number(entry?.at) < time) low = middle + 1;
    else high = middle - 1;
  }
  return low;
}

/** The pages and rewrites that the history shows to have been removed or moved, as they were. */
export async function readFormerPages(database: Database): Promise<NamedDefinition[]> {
  const { knex, history } = database;
  const pages: NamedDefinition[] = [];
  const { low, high } = await idRange(database);
  // By stretches of ids, as SQLite would stall the event loop on its way through a large import.
  for (let start = low; start <= high; start += SCAN_ROWS) {
    const stretch = knex(history).whereBetween('id', [start, start + SCAN_ROWS - 1]);
    for (const entry of (await stretch.whereNotNull('before').select('before', 'after')) as Columns[]) {
      const was = readImage(entry.before)!.definition;
      if (showsContent(was) && readImage(entry.after)?.definition.path !== was.path) pages.push(was);
    }
    await setImmediate();
  }
  return pages;
}

/** Removes entries older than `time`, but never the newest, which is where every idle router stands. */
export async function pruneHistory(database: Database, time: number, goOn: () => boolean): Promise<void> {
  const { history } = database;
  while (goOn()) {
    const oldest = (await database.run(({ knex }) =>
      knex(history)
        .orderBy('id')
        .limit(PRUNE_ROWS + 1)
        .select('id', 'at'),
    )) as Columns[];
    const kept = oldest.find(({ at }) => Number(at) >= time) ?? oldest.at(-1);
    if (kept === oldest[0]) return;
    await database.run((session) =>
      session.transaction(({ knex }) => knex(history).where('id', '<', Number(kept!.id)).delete()),
    );
    await setImmediate();
  }
}
