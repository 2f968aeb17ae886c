import type { Knex } from 'knex';
import type { Edit, OnWarning } from '../../review/edit.ts';
import type { NamedDefinition } from '../../route/definition.ts';
import type { RouteOptions } from '../../route/pattern/pattern.ts';
import { codeOf, invalid, refusal, type RouteError } from '../../support/errors.ts';
import { limits } from '../../support/limits.ts';
import { once } from '../../support/once.ts';
import { Queue } from '../../support/queue.ts';
import type { LayeredTable, Rows } from '../../table/layered.ts';
import { isAnswer, isLockTimeout, SILENT } from '../connection/failures.ts';
import { clientOf } from '../connection/pool.ts';
import type { Database } from '../database.ts';
import { withConsequences } from '../plans/consequences.ts';
import type { Planning } from '../plans/planning.ts';
import { checkColumnsFor } from '../schema/prepare.ts';
import { noteLackingFields } from '../schema/steps.ts';
import type { Copy } from '../sync/copies.ts';
import type { Follower } from '../sync/follower.ts';
import { inSavepoint, lockRoutes } from './locking.ts';
import { reviewed, withoutRefused, type OnRefused } from './refusals.ts';
import { saveChanges, type Change, type Progress } from './save.ts';

/** The checks that need to know how routes match, which the store does not. */
export interface Checks {
  options: RouteOptions;
  /** The host of the `origin` option, or ''. */
  ownHost: string;
  /** Throws a RouteError if the definition is wrong by itself. */
  alone: (definition: NamedDefinition, restored?: boolean) => void;
  /** Whether a static or configured route has the name, which `route:NAME` then means. */
  isNamedInCode: (name: string) => boolean;
  /** The edits that clash with the stored routes, or with each other. */
  together(stored: Rows, edits: readonly Edit[], onWarning?: OnWarning): Promise<Map<Edit, RouteError>>;
}

export interface Write {
  actor?: string;
  /** The file that an import read. */
  file?: string;
  /** The application's transaction to write in. */
  transaction?: Knex;
  dryRun?: boolean;
  onProgress?: Progress;
  onWarning?: OnWarning;
  /** Works out the changes, with the write lock held. It may be called more than once. */
  plan(planning: Planning): Promise<Change[]>;
  /** Lets the write go on without a refused change, unless it throws. By default any refusal fails the write. */
  onRefused?: OnRefused;
}

export interface WriterHooks {
  checks: Checks;
  beforeLock?(write: Write): Promise<void>;
  /** Called before each write in a transaction of the application's. */
  onJoin?(transaction: Knex): void;
  /** Called when changes of any other write are committed. It must not fail. */
  afterCommit?(): Promise<void>;
}

/** After a write that waited in vain, those queued behind it have waited too. */
const SHORTEST_WAIT_MS = 2000;
const UNKNOWN = 'It is unknown whether the write was saved; look at the history before you repeat it';

/** The one write path: lock, plan, check, save with history, commit, and route by the result. */
export class Writer {
  readonly checks: Checks;
  readonly #database: Database;
  readonly #follower: Follower;
  readonly #hooks: WriterHooks;
  /** Writes take turns here first, so that they do not fill the pool while they wait for the lock. */
  readonly #queue = new Queue();
  /** What each transaction of the application's has seen of the routes, by its client. */
  readonly #seen = new WeakMap<object, Copy<LayeredTable>>();
  #gaveUpAt = 0;
  #closed = false;

  constructor(database: Database, follower: Follower, hooks: WriterHooks) {
    this.#database = database;
    this.#follower = follower;
    this.#hooks = hooks;
    this.checks = hooks.checks;
  }

  /** Resolves to the changes that were made. */
  async write(write: Write): Promise<Change[]> {
    const { actor, transaction, dryRun } = write;
    if (actor !== undefined && (typeof actor !== 'string' || actor.length > limits.name || actor.includes('\0'))) {
      throw invalid('actor', `must be text within the limit of ${limits.name} characters`);
    }
    if (this.#closed) throw refusal('database', '', 'The router is closed');
    if (this.#hooks.beforeLock) await this.#hooks.beforeLock(write);
    const database = transaction ? this.#database.on(transaction) : this.#database;
    // A dry run writes nothing, so it need not hold up those who do.
    if (dryRun) return database.run((session) => this.#prepare(session, write));
    if (transaction) this.#hooks.onJoin?.(transaction);
    const changes = await (database.knex.isTransaction ? this.#writeInside(database, write) : this.#writeAlone(write));
    if (changes.length > 0 && !transaction) await this.#hooks.afterCommit?.();
    return changes;
  }

  /** Resolves once the writes that were started have ended. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#queue.idle;
  }

  #writeAlone(write: Write): Promise<Change[]> {
    const queuedAt = performance.now();
    let isCommitting = false;
    const work = (session: Database): Promise<Change[]> => {
      isCommitting = false;
      return session.transaction(async (database) => {
        const batch = await lockRoutes(database);
        const changes = await this.#prepare(database, write);
        await saveChanges(database, changes, { ...write, batch });
        isCommitting = true;
        return changes;
      });
    };
    const outcomeOf = (error: unknown): string => {
      if (isLockTimeout(error) || codeOf(error) === SILENT) this.#gaveUpAt = performance.now();
      return isCommitting && !isAnswer(error) ? UNKNOWN : 'Nothing was saved';
    };
    return this.#queue.add(() => {
      const waitedInVain = Math.max(0, this.#gaveUpAt - queuedAt);
      const waitMs = Math.max(SHORTEST_WAIT_MS, limits.waitMs - waitedInVain);
      return this.#database.run(work, { exclusive: true, waitMs, outcomeOf });
    });
  }

  /** A refusal comes before the savepoint, so it rolls back nothing that the application has done meanwhile. */
  #writeInside(transaction: Database, write: Write): Promise<Change[]> {
    return transaction.run(async (session) => {
      await session.dialect.join?.(session.knex);
      const database = session.latest();
      const batch = await lockRoutes(database);
      const changes = await this.#prepare(database, write, true);
      if (changes.length > 0) await inSavepoint(session, () => saveChanges(session, changes, { ...write, batch }));
      return changes;
    });
  }

  planning(database: Database, stored: Planning['stored']): Planning {
    const { alone, isNamedInCode, options, ownHost } = this.checks;
    return { trx: database.knex, database, check: alone, isNamedInCode, options, ownHost, stored };
  }

  async #prepare(database: Database, write: Write, remember = false): Promise<Change[]> {
    // Another process may have migrated since this one started.
    if (database.lacking.size > 0) await noteLackingFields(database);
    const client = clientOf(database.knex);
    const stored = once(async () => {
      const ahead = await this.#follower.readAhead(database, remember ? this.#seen.get(client) : undefined);
      if (remember) this.#seen.set(client, ahead);
      return ahead.table;
    });
    const planning = this.planning(database, stored);
    const planned = await write.plan(planning);
    if (!planned.some(({ after }) => after)) return planned;
    if (database.lacking.size > 0) for (const { after } of planned) if (after) checkColumnsFor(database, after);

    const rows = await stored();
    const review = (changes: Change[]): Promise<Map<Change, RouteError>> =>
      this.checks.together(rows, changes, write.onWarning) as Promise<Map<Change, RouteError>>;
    const possible = withoutRefused(planned, write.onRefused);
    return reviewed(await withConsequences(planning, possible), review, write.onRefused);
  }
}
