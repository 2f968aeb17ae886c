import { EventEmitter } from 'node:events';
import type { AllowedMethodsOptions } from '@koa/router';
import type { Middleware } from 'koa';
import { Controllers } from './dispatch/controllers.ts';
import { allowedMethodsMiddleware, routesMiddleware, type MiddlewareParts } from './dispatch/middleware.ts';
import { StaticTier } from './dispatch/static-routes.ts';
import { explain, preview, type Explanation, type Preview, type PreviewOptions } from './inspect/explain.ts';
import { findProblems } from './inspect/problems.ts';
import { suggestPages } from './inspect/suggest.ts';
import { checkOptions, type RouterOptions } from './options.ts';
import { Reporter, type RouterEvents } from './reporter.ts';
import type { RouteDefinition } from './route/definition.ts';
import { formatLocation } from './route/location.ts';
import { unpack } from './route/packed.ts';
import type { UrlParams } from './route/pattern.ts';
import { RouteRequest, type RequestOptions } from './route/request.ts';
import { toLocation, type Site, type UrlOptions } from './route/url.ts';
import { openDatabase } from './store/connect.ts';
import { Database } from './store/database.ts';
import { keepHistory } from './store/retention.ts';
import { prepareSchema } from './store/schema.ts';
import type { RouteStore } from './store/store.ts';
import { Watcher } from './store/watcher.ts';
import { connectStore, createTiers, type Observer } from './stored-tier.ts';
import type { ControllerList, Problem, RouteMatch } from './table/match.ts';
import { TrafficRecorder, type Traffic } from './traffic/traffic.ts';

export interface RouterStatus {
  /** Stored rows, with the inactive and the broken ones. */
  rows: number;
  lastSync: Date;
  /** Whether the last attempt to sync succeeded. */
  connected: boolean;
  /** Whether changes by plain SQL reach running routers. */
  triggers: boolean;
  /** The share of lookups that found a stored route already built, from 0 to 1. */
  cacheHitRate: number;
}

/** What the application has in code, as an admin shows it. */
export interface Application {
  static: { name?: string; path: string; methods: string[] }[];
  config: RouteDefinition[];
  controllers: ControllerList;
  /** The names of the custom route types. */
  types: string[];
  prefix: string;
}

/** docs/api.md describes each member. */
export interface Router extends EventEmitter<RouterEvents> {
  readonly store: RouteStore;
  /** Null unless the `traffic` option is on. */
  readonly traffic: Traffic | null;
  routes(): Middleware;
  allowedMethods(options?: AllowedMethodsOptions): Middleware;
  /** The first route that matches. It does not ask whether the controller exists. */
  match(url: string, request?: RequestOptions): RouteMatch | null;
  url(name: string, params?: UrlParams, options?: UrlOptions): string;
  explain(url: string, request?: RequestOptions): Promise<Explanation>;
  /** Explains a URL as if the definition were saved. Null if no URL is given and none can be made up. */
  preview(definition: RouteDefinition, options?: PreviewOptions): Promise<Preview | null>;
  problems(): Promise<Problem[]>;
  application(): Application;
  /** Adds a path to the `reserved` option. */
  reserve(path: string): void;
  status(): RouterStatus;
  /** Catches up with the database now. */
  sync(): Promise<void>;
  /** Stops the timers, and closes the database if the router opened it. */
  close(): Promise<void>;
}

export async function createRouter(options: RouterOptions = {}): Promise<Router> {
  checkOptions(options);
  const { database: given = 'routes.sqlite', migrate = true, pollMs = 1000, historyDays = 90 } = options;
  const emitter = new EventEmitter<RouterEvents>();
  const reporter = new Reporter(emitter as EventEmitter, () => tiers.stored);
  const observer: Observer = {
    cacheStats: { hits: 0, misses: 0 },
    report: (problem) => reporter.problem(problem),
    onChange: (names) => reporter.change(names),
    onSyncFailure: (error) => watcher.noteFailure(error),
  };
  const statics = options.static?.length ? new StaticTier(options.static) : undefined;
  const controllers = new Controllers(options.controllers, options.resolveController);
  const tiers: ReturnType<typeof createTiers> = createTiers(options, statics, observer);
  const { protocol, authority, host } = new RouteRequest(options.origin ?? 'https://', undefined, false);
  const site: Site = { base: tiers.parts.prefix, protocol, authority, host };

  const database = new Database(typeof given === 'string' ? openDatabase(given) : given, options.table);
  const closeDatabase = async (): Promise<void> => (typeof given === 'string' ? database.knex.destroy() : undefined);
  const { store, follower } = connectStore(database, tiers, options, observer);
  const watcher = new Watcher(database, {
    pollMs,
    sync: () => follower.sync(),
    onError: (error) => reporter.error(error),
  });
  let triggers: boolean;
  try {
    triggers = await prepareSchema(database, migrate);
    if (typeof given === 'string') await database.run(async () => database.dialect.adopt?.(database.knex));
    await follower.sync();
  } catch (error) {
    await closeDatabase();
    throw error;
  }
  await watcher.start();
  const stopPruning = keepHistory(database, historyDays);

  const suggest = (paths: string[]): ReturnType<typeof suggestPages> =>
    suggestPages([tiers.parts.config, tiers.stored], paths);
  const traffic = options.traffic ? new TrafficRecorder(database, suggest) : undefined;

  const dispatching: MiddlewareParts = {
    tiers,
    statics,
    controllers,
    variants: options.variants,
    report: observer.report,
    onHit: traffic && ((id) => traffic.tally.hit(id)),
    onMiss: traffic && ((path, referrer) => traffic.tally.miss(path, referrer)),
  };
  let closing: Promise<void> | undefined;

  const members: Omit<Router, keyof EventEmitter> = {
    store,
    traffic: traffic ?? null,
    routes: () => routesMiddleware(dispatching),
    allowedMethods: (settings) => allowedMethodsMiddleware(dispatching, settings),
    match(url, conditions) {
      const request = tiers.parse(url, conditions);
      return (request && tiers.match(request)) ?? null;
    },
    url: (name, params, settings) => formatLocation(toLocation(tiers.build(name, params ?? {}), site, settings, false)),
    explain: (url, conditions) =>
      Promise.resolve().then(() => explain(tiers, url, conditions, controllers.existence())),
    preview: (definition, settings = {}) =>
      Promise.resolve().then(() => preview(tiers, definition, settings, controllers.existence())),
    problems: () => findProblems(tiers, controllers.existence()),
    application: () => ({
      static: statics?.list() ?? [],
      config: [...tiers.parts.config.lines()].map(unpack),
      controllers: controllers.list(),
      types: Object.keys(options.types ?? {}),
      prefix: tiers.parts.prefix,
    }),
    reserve: (path) => tiers.parts.reserved.add(path),
    status() {
      const { hits, misses } = observer.cacheStats;
      const lastSync = new Date(follower.syncedAt);
      return {
        rows: tiers.stored.size,
        lastSync,
        connected: watcher.connected,
        triggers,
        cacheHitRate: hits / (hits + misses || 1),
      };
    },
    sync: () => watcher.sync(),
    close() {
      reporter.stop();
      return (closing ??= Promise.all([watcher.stop(), stopPruning(), traffic?.stop(), follower.close()]).then(
        closeDatabase,
      ));
    },
  };
  return Object.assign(emitter, members);
}
