import { EventEmitter } from 'node:events';
import compose from 'koa-compose';
import { allowedMethodsMiddleware } from '../dispatch/allowed-methods.ts';
import { Controllers } from '../dispatch/controllers.ts';
import { routesMiddleware, type MiddlewareParts } from '../dispatch/middleware.ts';
import { StaticTier } from '../dispatch/static/tier.ts';
import { describeAnswer } from '../inspect/answer.ts';
import { explain, preview, type Existence } from '../inspect/explain.ts';
import { findProblems } from '../inspect/problems/index.ts';
import { suggestPages } from '../inspect/suggest/index.ts';
import { idOf } from '../resolve/resolved.ts';
import type { Tiers } from '../resolve/tiers.ts';
import type { NamedDefinition } from '../route/definition.ts';
import { parseDefinition } from '../route/schema.ts';
import { isAnswer } from '../store/connection/failures.ts';
import { readFormerPages } from '../store/history.ts';
import { invalid, messageOf, refusal } from '../support/errors.ts';
import type { RouteTable } from '../table/table.ts';
import { TrafficRecorder, type SiteView } from '../traffic/traffic.ts';
import { toLocation } from '../url/build.ts';
import { formatLocation } from '../url/location.ts';
import { connect } from './connect.ts';
import { createEditing, EDITING } from './editing.ts';
import { Reporter, type RouterEvents } from './events.ts';
import { checkOptions, type RouterOptions } from './options.ts';
import { PAGE_SOURCE, pageSource } from './page-source.ts';
import type { Router } from './types.ts';
import { createTiers, type Observer } from './wiring.ts';

export async function createRouter(options: RouterOptions = {}): Promise<Router> {
  checkOptions(options);
  const emitter = new EventEmitter<RouterEvents>();
  const reporter = new Reporter(emitter as EventEmitter, () => tiers.stored);
  const observer: Observer = {
    cacheStats: { hits: 0, misses: 0 },
    report: (problem) => reporter.problem(problem),
    onChange: (names) => reporter.change(names),
  };
  const statics = options.static?.length ? new StaticTier(options.static) : undefined;
  const controllers = new Controllers(options.controllers, options.resolveController);
  const canonical = options.canonical ? controllers.mayHave.bind(controllers) : undefined;
  const tiers: Tiers<RouteTable> = createTiers(options, { static: statics, canonical }, observer);
  const { site } = tiers.parts;

  const connected = await connect(tiers, options, observer, (error) => reporter.error(error));
  const { database, store, follower, watcher, commits, triggers } = connected;

  const mayHave: Existence = (target, variants = []) => controllers.mayHave(target, variants);
  const view: SiteView = {
    suggest: (dead) => suggestPages([tiers.parts.config, tiers.stored], dead),
    answerAt: (path, host) => describeAnswer(tiers.with(tiers.stored), path, host, mayHave),
  };
  function reportTrafficFailure(error: unknown): boolean {
    // An outage is the watcher's to report.
    if (!isAnswer((error as Error).cause)) return false;
    reporter.errorOrWarning(refusal('database', '', `Traffic counts cannot be saved. ${messageOf(error)}`, error));
    return true;
  }
  const traffic = options.traffic ? new TrafficRecorder(database, view, reportTrafficFailure) : undefined;

  const dispatching: MiddlewareParts = {
    tiers,
    statics,
    controllers,
    variants: options.variants,
    maxAge: options.maxAge,
    middleware: undefined,
    commits,
    report: observer.report,
    onHit: traffic && ((resolved) => resolved.match.source === 'database' && traffic.tally.hit(idOf(resolved))),
    onMiss: traffic && ((path, host, referrer) => traffic.miss(path, host, referrer)),
  };
  // The other problems are still worth finding while the database is away.
  const formerPages = (): Promise<NamedDefinition[]> => database.run(readFormerPages).catch(() => []);
  let closing: Promise<void> | undefined;

  const members: Omit<Router, keyof EventEmitter> = {
    store,
    traffic: traffic ?? null,
    routes: () => routesMiddleware(dispatching),
    allowedMethods: (settings) => allowedMethodsMiddleware(dispatching, settings),
    use(...added) {
      if (added.some((each) => typeof each !== 'function'))
        throw invalid('middleware', 'must be a function of (ctx, next)');
      dispatching.middleware = compose([...(dispatching.middleware ? [dispatching.middleware] : []), ...added]);
      return router;
    },
    has: (name) => typeof name === 'string' && tiers.isLive(name),
    match(url, conditions) {
      const request = tiers.parse(url, conditions);
      return (request && tiers.match(request)) ?? null;
    },
    url: (name, params, settings) => formatLocation(toLocation(tiers.build(name, params ?? {}), site, settings, false)),
    explain: (url, conditions) =>
      Promise.resolve().then(() => explain(tiers, url, conditions, controllers.existence())),
    preview: (definition, settings = {}) =>
      Promise.resolve().then(() => preview(tiers, definition, settings, controllers.existence())),
    problems: async () => findProblems(tiers, controllers.existence(), await formerPages()),
    application: () => ({
      static: statics?.list() ?? [],
      config: [...tiers.parts.config.rows()].map((row) => parseDefinition(row.definition())),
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
        migrated: database.lacking.size === 0,
        cacheHitRate: hits / (hits + misses || 1),
      };
    },
    sync: () => watcher.sync(),
    close() {
      reporter.stop();
      return (closing ??= connected.close(traffic?.stop()));
    },
  };
  const router: Router = Object.assign(emitter, members);
  Object.defineProperty(router, PAGE_SOURCE, { value: pageSource(dispatching, tiers) });
  const editing = createEditing(tiers, connected, () => controllers.existence(), options.variants !== undefined);
  Object.defineProperty(router, EDITING, { value: editing });
  return router;
}
