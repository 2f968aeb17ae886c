import type { Knex } from 'knex';
import type { RouteDefinition } from '../route/fields.ts';
import { IMPORTING, type Importing } from '../route/importing.ts';
import { parseDefinition } from '../route/schema.ts';
import { Section } from '../route/section.ts';
import { invalid, quote, within, type RouteError } from '../support/errors.ts';
import type { Database } from './database.ts';
import { readHistory } from './history.ts';
import { countRoutes, listRoutes } from './listing/listing.ts';
import { transactionIn } from './options.ts';
import { EXISTING, planApply, prepareEntries, type IndexedChange } from './plans/apply.ts';
import { planCreate } from './plans/create.ts';
import { planMove } from './plans/moving/move.ts';
import { existingRow, type Planning } from './plans/planning.ts';
import { planRemove } from './plans/remove.ts';
import { planRevert } from './plans/revert.ts';
import { planUpdate } from './plans/update.ts';
import { rowNamed, rowsNamed } from './reading.ts';
import { toStored, type Row, type StoredRoute } from './rows.ts';
import type {
  ApplyOptions,
  ApplyReport,
  InTransaction,
  MoveOptions,
  RevertOptions,
  RevertReport,
  RouteStore,
  WriteReport,
} from './types.ts';
import type { OnRefused } from './write/refusals.ts';
import { versionAfter, type Change } from './write/save.ts';
import type { Write, Writer } from './write/writer.ts';

function report(changes: readonly Change[]): WriteReport {
  const names: WriteReport = { added: [], changed: [], removed: [] };
  for (const { before, after } of changes) {
    names[after ? (before ? 'changed' : 'added') : 'removed'].push((after ?? before!.definition).name);
  }
  return names;
}

function saved(change: Change): StoredRoute {
  return toStored({ definition: change.after!, version: versionAfter(change) });
}

function describeInput(input: Partial<RouteDefinition> | undefined, index: number): string {
  const label = input?.name ?? input?.path;
  return `route ${index + 1}${typeof label === 'string' ? `, ${quote(label)}` : ''}`;
}

async function apply(
  writer: Writer,
  inputs: readonly RouteDefinition[],
  options: ApplyOptions,
  transaction: Knex | undefined,
): Promise<ApplyReport> {
  const {
    actor,
    dryRun,
    existing = 'replace',
    replace = false,
    redirectOld = false,
    skipRefused,
    onProgress,
  } = options;
  if (!Array.isArray(inputs as unknown)) throw invalid('', 'The routes must be a list of definitions');
  if (!EXISTING.includes(existing)) throw invalid('existing', `must be one of ${EXISTING.join(', ')}`);
  const importing = (options as { [IMPORTING]?: Importing })[IMPORTING];
  const applying = { inputs, existing, replace, redirectOld, importing };
  const skipped: ApplyReport['skipped'] = [];
  const refuse = (index: number, error: RouteError): void => {
    if (!skipRefused) throw within(describeInput(inputs[index], index), error);
    skipped.push({ index, error });
  };
  const entries = await prepareEntries(applying, writer.checks.alone, refuse);
  const invalidCount = skipped.length;
  const invalidInputs = skipped.map(({ index }) => inputs[index]);
  const warned = new Map<number, string>();
  const changes: IndexedChange[] = await writer.write({
    actor,
    file: importing?.file,
    transaction,
    dryRun,
    onWarning: (edit, message) => warned.set((((edit as Change).cause ?? edit) as IndexedChange).index!, message),
    onProgress,
    plan(planning) {
      skipped.length = invalidCount;
      return planApply(planning, applying, entries, invalidInputs);
    },
    onRefused: (change: IndexedChange, error) => refuse(change.index!, error),
  });
  importing?.onWritten?.(changes);
  const written = changes.reduce((count, { index }) => count + Number(index !== undefined), 0);
  const warnings = [...warned].map(([index, message]) => ({ index, message }));
  skipped.sort((a, b) => a.index - b.index);
  return { ...report(changes), unchanged: inputs.length - skipped.length - written, warnings, skipped };
}

async function revert(
  writer: Writer,
  id: number,
  options: RevertOptions,
  transaction: Knex | undefined,
): Promise<RevertReport> {
  const { actor, dryRun, skipRefused } = options;
  const skipped: NonNullable<RevertReport['skipped']> = [];
  const skip: OnRefused = ({ before, after }, error) => {
    const { name, path } = before?.definition ?? after!;
    skipped.push({ name, path, error });
  };
  const onRefused = skipRefused ? skip : undefined;
  const plan: Write['plan'] = (planning) => {
    skipped.length = 0;
    return planRevert(planning, id, onRefused);
  };
  const changes = await writer.write({ actor, dryRun, transaction, plan, onRefused });
  return skipRefused ? { ...report(changes), skipped } : report(changes);
}

export function createStore(database: Database, writer: Writer): RouteStore {
  const { sensitive } = writer.checks.options;

  async function read<T>(
    method: 'get' | 'list' | 'count' | 'history',
    options: InTransaction,
    query: (session: Database) => Promise<T>,
  ): Promise<T> {
    const transaction = transactionIn(method, options, database);
    return (transaction ? database.on(transaction) : database).run(query);
  }

  function write(
    method: 'create' | 'update' | 'remove' | 'move',
    options: MoveOptions,
    plan: Write['plan'],
  ): Promise<Change[]> {
    const transaction = transactionIn(method, options, database);
    return writer.write({ actor: options.actor, dryRun: options.dryRun, transaction, plan });
  }

  return {
    async get(name, options = {}) {
      const row = await read('get', options, (session) => rowNamed(session.knex, session, name));
      return row ? toStored(row) : null;
    },
    list: (options = {}) => read('list', options, (session) => listRoutes(session, options, sensitive)),
    count: (filter = {}) => read('count', filter, (session) => countRoutes(session, filter, sensitive)),
    history: (filter = {}) => read('history', filter, (session) => readHistory(session, filter)),

    async create(input, options = {}) {
      const definition = parseDefinition(input);
      const [change] = await write('create', options, async (planning) => [await planCreate(planning, definition)]);
      return saved(change!);
    },

    async update(name, patch, options = {}) {
      let current: Row | undefined;
      const [change] = await write('update', options, async (planning) => {
        const { row, changes } = await planUpdate(planning, name, patch, options);
        current = row;
        return changes;
      });
      return change ? saved(change) : toStored(current!);
    },

    async remove(names, options = {}) {
      const find = async (planning: Planning): Promise<Row[]> =>
        Array.isArray(names)
          ? [...(await rowsNamed(planning.trx, planning.database, names)).values()]
          : [await existingRow(planning, names as string, options.version)];
      return report(
        await write('remove', options, async (planning) => planRemove(planning, await find(planning), options.cascade)),
      );
    },

    apply: async (inputs, options = {}) => apply(writer, inputs, options, transactionIn('apply', options, database)),

    async move(from, to, options = {}) {
      const { host, redirectOld = true } = options;
      const move = {
        from: new Section(from, 'from', sensitive),
        to: new Section(to, 'to', sensitive),
        host,
        redirectOld,
      };
      return report(await write('move', options, (planning) => planMove(planning, move)));
    },

    revert: async (id, options = {}) => revert(writer, id, options, transactionIn('revert', options, database)),
  };
}
