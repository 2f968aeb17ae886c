// The statements of one write: the rows, and their history.
import { setImmediate } from 'node:timers/promises';
import type { Knex } from 'knex';
import type { Edit } from '../../review/edit.ts';
import type { RouteError } from '../../support/errors.ts';
import { chunks } from '../../support/slices.ts';
import type { Database } from '../database.ts';
import { COLUMN_DEFAULTS, toColumns, type Cell, type Columns, type Row } from '../rows.ts';

export interface Change extends Edit {
  before?: Row;
  /** For a row that is added: the id that it once had. */
  id?: number;
  /** The last version of an earlier row that had the name which this one takes. */
  lastVersion?: number;
  /** For a change that only follows from another, such as the redirect that a move leaves. They stand or fall together. */
  cause?: Change;
  /** Set by a plan that finds the change impossible. */
  refusal?: RouteError;
}

export type Progress = (done: number, total: number) => void;

/** Small enough for SQLite's limit on parameters and, with rows of the usual size, MySQL's on a packet. */
const CHUNK = 250;
const LARGE = 10_000;

export function versionAfter({ before, lastVersion = 0 }: Change): number {
  return Math.max(before?.version ?? 0, lastVersion) + 1;
}

/** One INSERT with a list of VALUES, which SQLite runs several times as fast as the chain of SELECTs that knex makes. */
async function insertAll(trx: Knex, table: string, rows: Columns[]): Promise<void> {
  if (rows.length === 0) return;
  const used = new Set<string>();
  for (const row of rows) for (const column in row) if (row[column] != null) used.add(column);
  const columns = [...used];
  // Binding is most of the cost, so a whole number that all rows share is written into the statement.
  const first = rows[0]!;
  const isShared = (column: string): boolean =>
    Number.isInteger(first[column]) && rows.every((row) => row[column] === first[column]);
  const bound = columns.filter((column) => !isShared(column));
  const cells: Cell[] = [];
  for (const row of rows) for (const column of bound) cells.push(row[column] ?? COLUMN_DEFAULTS[column] ?? null);
  const names = trx.raw(`?? (${columns.map(() => '??').join(', ')})`, [table, ...columns]).toQuery();
  const tuple = `(${columns.map((column) => (bound.includes(column) ? '?' : first[column])).join(',')})`;
  await trx.raw(`insert into ${names} values ${Array<string>(rows.length).fill(tuple).join(',')}`, cells);
}

/**
 * One UPDATE for all the rows, with a CASE for each column that differs in any. Not an upsert, which would fail on any
 * required column that the application has added.
 */
async function updateAll(
  trx: Knex,
  table: string,
  updates: { id: number; was: Columns; now: Columns }[],
): Promise<void> {
  if (updates.length === 0) return;
  const cases = new Map<string, { sql: string; cells: Cell[] }>();
  for (const { id, was, now } of updates) {
    for (const column of Object.keys({ ...was, ...now })) {
      if (was[column] === now[column]) continue;
      const choice = cases.get(column) ?? { sql: '', cells: [] };
      choice.sql += ` when ${id} then ?`;
      choice.cells.push(now[column] ?? COLUMN_DEFAULTS[column] ?? null);
      cases.set(column, choice);
    }
  }
  const values = [...cases].map(([column, { sql, cells }]) => [
    column,
    trx.raw(`case id${sql} else ?? end`, [...cells, column]),
  ]);
  await trx(table)
    .whereIn(
      'id',
      updates.map(({ id }) => id),
    )
    .update(Object.fromEntries(values));
}

async function saveChunk(trx: Knex, { routes, history }: Database, changes: Change[], entry: Columns): Promise<void> {
  const removed: number[] = [];
  const changed: Parameters<typeof updateAll>[2] = [];
  const restored: Columns[] = [];
  const added: Columns[] = [];
  const entries = changes.map((change): Columns => {
    const { before, after, id } = change;
    const was = before && { ...toColumns(before.definition), version: before.version };
    const row = after && toColumns(after);
    if (row) row.version = versionAfter(change);
    if (!row) removed.push(before!.id);
    else if (before && was) changed.push({ id: before.id, was, now: row });
    else if (id === undefined) added.push(row);
    else restored.push({ ...row, id });
    const former = before?.definition.name;
    return {
      batch: entry.batch,
      size: entry.size,
      at: entry.at,
      actor: entry.actor,
      file: entry.file,
      name: after?.name ?? former,
      renamed: after && former !== after.name ? former : null,
      before: before && JSON.stringify({ ...was, id: before.id }),
      after: row && JSON.stringify(row),
    };
  });
  if (removed.length > 0) await trx(routes).whereIn('id', removed).delete();
  await updateAll(trx, routes, changed);
  await insertAll(trx, routes, restored);
  await insertAll(trx, routes, added);
  await insertAll(trx, history, entries);
}

/** Removals go first and additions last, so that a name is free before it is taken. */
export async function saveChanges(
  database: Database,
  changes: readonly Change[],
  { batch, actor, file, onProgress }: { batch: number; actor?: string; file?: string; onProgress?: Progress },
): Promise<void> {
  if (changes.length === 0) return;
  const { knex: trx, dialect, state, name } = database;
  const stage = ({ before, after }: Change): number => (after ? (before ? 1 : 2) : 0);
  const ordered = [0, 1, 2].flatMap((each) => changes.filter((change) => stage(change) === each));
  const entry: Columns = { batch, size: changes.length, at: Date.now(), actor };
  if (!database.lacking.has('history.file')) entry.file = file;
  async function saveAll(): Promise<void> {
    let done = 0;
    for (const chunk of chunks(ordered, CHUNK)) {
      if (done > 0) await setImmediate();
      await saveChunk(trx, database, chunk, entry);
      done += chunk.length;
      onProgress?.(done, changes.length);
    }
  }
  // The store writes its own history, so the triggers are told to keep out.
  await trx(state).where({ id: 1 }).update({ writing: 1 });
  await (changes.length > LARGE && dialect.forLargeWrite ? dialect.forLargeWrite(trx, name, saveAll) : saveAll());
  await trx(state).where({ id: 1 }).update({ writing: 0 });
  await dialect.notify?.(trx, name);
}
