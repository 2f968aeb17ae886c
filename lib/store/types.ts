import type { Knex } from 'knex';
import type { RouteDefinition } from '../route/fields.ts';
import type { RouteError } from '../support/errors.ts';
import type { RouteFilter } from './listing/filters.ts';
import type { HistoryEntry, HistoryFilter } from './history.ts';
import type { ListOptions } from './listing/listing.ts';
import type { RoutePatch } from './plans/update.ts';
import type { StoredRoute } from './rows.ts';

export interface InTransaction {
  /** A transaction of the application's on the router's database. Nothing routes by a write in it before its commit. */
  transaction?: Knex | null;
}

export interface WriteOptions extends InTransaction {
  /** Who the history names. */
  actor?: string;
}

export interface UpdateOptions extends WriteOptions {
  /** The version that was read. If the route has another by now, the write is refused. */
  version?: number;
  /** Leave a redirect at the old address if the route moves. */
  redirectOld?: boolean;
}

export interface RemoveOptions extends WriteOptions {
  version?: number;
  /** Also remove the redirects that point to the route, instead of refusing. */
  cascade?: boolean;
}

export interface ApplyOptions extends WriteOptions {
  /**
   * What happens to a route that is already stored. `replace` (default): the definition takes its place. `merge`: only
   * the fields given change. `keep`: a route that has the name or the address is left alone.
   */
  existing?: 'replace' | 'merge' | 'keep';
  /** Leave a redirect at the old address of each route that moves. */
  redirectOld?: boolean;
  dryRun?: boolean;
  /** Also remove every stored route that is not among the definitions. */
  replace?: boolean;
  /** Leave out a definition that is refused, and list it in `skipped`, instead of failing the whole write. */
  skipRefused?: boolean;
  onProgress?: (saved: number, total: number) => void;
}

export interface MoveOptions extends WriteOptions {
  /** Leave a redirect at each old address. Default true. */
  redirectOld?: boolean;
  /** Move only the routes that name this host. */
  host?: string;
  dryRun?: boolean;
}

export interface RevertOptions extends WriteOptions {
  dryRun?: boolean;
  /** Undo the rest, where some of the write's routes have changed since. */
  skipRefused?: boolean;
}

/** What a write did, or would do, by route name. */
export interface WriteReport {
  added: string[];
  changed: string[];
  removed: string[];
}

export interface ApplyReport extends WriteReport {
  unchanged: number;
  /** `index` is the definition's place among those given. */
  skipped: { index: number; error: RouteError }[];
  /** Definitions that were saved, but loop unless the application answers first. */
  warnings: { index: number; message: string }[];
}

export interface RevertReport extends WriteReport {
  /** With `skipRefused`: the routes that were left as they are. */
  skipped?: { name: string; path: string; error: RouteError }[];
}

/** The stored routes. Each write is one transaction, and this process routes by it when its promise resolves. */
export interface RouteStore {
  get(name: string, options?: InTransaction): Promise<StoredRoute | null>;
  list(options?: ListOptions & InTransaction): Promise<StoredRoute[]>;
  count(filter?: RouteFilter & InTransaction): Promise<number>;
  create(definition: RouteDefinition, options?: WriteOptions): Promise<StoredRoute>;
  update(name: string, patch: RoutePatch, options?: UpdateOptions): Promise<StoredRoute>;
  /** One name must exist. Of a list of names, those that do not exist are passed over. */
  remove(names: string | readonly string[], options?: RemoveOptions): Promise<WriteReport>;
  /** Adds each definition, and by default replaces the route that has its name. */
  apply(definitions: readonly RouteDefinition[], options?: ApplyOptions): Promise<ApplyReport>;
  /**
   * Moves every page and rewrite at or under a path, as one write.
   *
   * @example
   * await router.store.move('/tea', '/drinks'); // /tea/green follows, and both old URLs redirect
   */
  move(from: string, to: string, options?: MoveOptions): Promise<WriteReport>;
  /** Newest first. */
  history(filter?: HistoryFilter & InTransaction): Promise<HistoryEntry[]>;
  /** Undoes the whole write that a history entry is part of, unless one of its routes has changed since. */
  revert(id: number, options?: RevertOptions): Promise<RevertReport>;
}
