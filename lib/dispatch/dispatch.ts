import type { Context, Middleware, Next } from 'koa';
import { missingController, type ControllerTarget, type Problem, type RewriteTarget } from '../resolve/match.ts';
import type { ResolvedRoute } from '../resolve/resolved.ts';
import type { TableSource, Tiers } from '../resolve/tiers.ts';
import type { RouteRequest } from '../url/request.ts';
import { setCaching } from './caching.ts';
import type { Controllers, FoundAction } from './controllers.ts';
import { isAsSent, parseRequest } from './koa-request.ts';
import { mountPathOf } from './mount.ts';
import { sendStatus } from './response.ts';
import { Rewrites } from './rewrite.ts';
import { RouteState } from './route-state.ts';
import { isNewlyMissing, reachesAcrossModules, runAction } from './run-action.ts';
import type { StaticTier } from './static/tier.ts';
import { StaticWalk } from './static/walk.ts';
import type { Tracer } from './tracing.ts';
import { createUrlFor } from './url-for.ts';
import type { VariantsOf } from './variants.ts';

export interface DispatchParts {
  tiers: Tiers;
  statics: StaticTier | undefined;
  controllers: Controllers;
  variants: VariantsOf | undefined;
  maxAge: number | undefined;
  /** All that `router.use` was given, as one. */
  middleware: Middleware | undefined;
  report(problem: Problem): void;
  /** Told of each configured or stored route that answers or rewrites. */
  onHit: ((resolved: ResolvedRoute) => void) | undefined;
}

/** Goes on to the next route. Like every method below, it gives a promise only if there is something to wait for. */
type Step = () => unknown;

const NO_VARIANTS: readonly string[] = [];

/** The way of one request through the tiers. Each route is given the next one as its `next`. */
export class Dispatch {
  readonly state: RouteState;
  /** The request as it came, before any rewrite. `undefined` if it is not the router's. */
  readonly sent: RouteRequest | undefined;
  readonly #parts: DispatchParts;
  readonly #ctx: Context;
  readonly #downstream: Next;
  readonly #tracer: Tracer | undefined;
  readonly #variants: readonly string[] | undefined;
  readonly #mountPath: string;
  #statics: StaticWalk | undefined;
  #rewrites: Rewrites | undefined;

  constructor(parts: DispatchParts, ctx: Context, downstream: Next, tracer: Tracer | undefined) {
    this.state = new RouteState(ctx, parts.tiers.parts.prefix);
    this.#parts = parts;
    this.#ctx = ctx;
    this.#downstream = downstream;
    this.#tracer = tracer;
    this.#variants = parts.variants && ctx.state.variants;
    this.#mountPath = mountPathOf(ctx);
    this.sent = this.#parse();
    ctx.urlFor = createUrlFor(parts.tiers, ctx, this.state, this.#mountPath);
  }

  /** Starts at the first tier. */
  start(request: RouteRequest | undefined): unknown {
    const { statics } = this.#parts;
    this.#statics = statics && new StaticWalk(statics, this.#ctx, this.state);
    return this.#tryStatic(request);
  }

  #parse(): RouteRequest | undefined {
    const request = parseRequest(this.#parts.tiers, this.#ctx, this.#variants, this.#mountPath);
    if (request && this.#parts.tiers.parts.canonical)
      request.isInternal = !!this.#rewrites || !isAsSent(this.#ctx, request);
    return request;
  }

  #tryStatic(request: RouteRequest | undefined): unknown {
    if (!request) return this.#goDownstream();
    // A handler may change the path or the method before it calls `next()`.
    const running = this.#statics?.runNext(request, () => this.#tryStatic(this.#parse()));
    return running ?? this.#tryFirst(this.#parts.tiers.winner(request), request);
  }

  /** Nearly always the first route of a tier answers, so the others are looked for only if it does not. */
  #tryFirst(first: ResolvedRoute | undefined, request: RouteRequest): unknown {
    if (!first) return this.#goDownstream();
    const source = first.match.source as TableSource;
    return this.#tryRoute(first, request, () => {
      const others = this.#parts.tiers.all(source, request).filter(({ route }) => route.name !== first.match.name);
      return this.#tryOthers(others.reverse(), source, request);
    });
  }

  /** `others` has the next one last. The wait keeps a long row of routes that pass from filling the stack. */
  async #tryOthers(others: ResolvedRoute[], source: TableSource, request: RouteRequest): Promise<unknown> {
    const resolved = await Promise.resolve(others.pop());
    if (!resolved) return this.#afterTier(source, request);
    return this.#tryRoute(resolved, request, () => this.#tryOthers(others, source, request));
  }

  #afterTier(source: TableSource, request: RouteRequest): unknown {
    return this.#tryFirst(source === 'config' ? this.#parts.tiers.first('database', request) : undefined, request);
  }

  #goDownstream(): Promise<unknown> {
    this.state.leave();
    return this.#statics?.finish(this.#downstream) ?? this.#downstream();
  }

  #tryRoute(resolved: ResolvedRoute, request: RouteRequest, next: Step): unknown {
    // A page was asked for in its own spelling, so the request has met its guards.
    if (!this.#statics || resolved.page) return this.#answer(resolved, next);
    const { sensitive } = this.#parts.tiers.parts.options;
    return this.#statics.guard(resolved.route, request, sensitive, () => this.#answer(resolved, next));
  }

  #answer(resolved: ResolvedRoute, next: Step): unknown {
    const { target } = resolved.match;
    // First, because `resolveController` may read `ctx.params`.
    this.state.enter(resolved);
    if (target.kind === 'controller') return this.#findAction(resolved, target, next);
    if (target.kind === 'rewrite') return this.#run(() => this.#rewrite(resolved, target));
    if (target.kind === 'static') return undefined;
    // The redirect to a page's own spelling is no visit to the page.
    if (resolved.route.target.kind !== 'controller') this.#parts.onHit?.(resolved);
    if (target.kind === 'pass') return this.#goDownstream();
    return this.#run(() => {
      sendStatus(this.#ctx, target.status, target.kind === 'redirect' ? target.location : undefined);
      setCaching(this.#ctx, resolved.route, this.#parts.maxAge);
    });
  }

  #findAction(resolved: ResolvedRoute, target: ControllerTarget, next: Step): unknown {
    if (reachesAcrossModules(resolved)) return next();
    const action = this.#parts.controllers.find(target, this.#variants ?? NO_VARIANTS, this.#ctx);
    if (action instanceof Promise) return action.then((found) => this.#act(resolved, found, target, next));
    return this.#act(resolved, action, target, next);
  }

  #act(resolved: ResolvedRoute, action: FoundAction | undefined, target: ControllerTarget, next: Step): unknown {
    const { controllers, onHit } = this.#parts;
    const { match } = resolved;
    if (!action) {
      const { route } = resolved;
      if (isNewlyMissing(controllers, route, target)) {
        this.#parts.report(missingController(route.name, match.source, target));
      }
      return next();
    }
    const result = this.#run(() => runAction(controllers, action, target.action, this.#ctx, this.state.asNext(next)));
    if (!onHit) return result;
    return Promise.resolve(result).then(() => this.state.answeredBy === match && onHit(resolved));
  }

  async #rewrite(resolved: ResolvedRoute, target: RewriteTarget): Promise<unknown> {
    const rewrites = (this.#rewrites ??= new Rewrites(this.#ctx));
    if (rewrites.exhausted) return this.#goDownstream();
    this.#parts.onHit?.(resolved);
    await rewrites.run(target, () => this.start(this.#parse()));
    if (target.status === this.#ctx.status) setCaching(this.#ctx, resolved.route, this.#parts.maxAge);
    // A 404 that a route asked for is no dead link.
    if (target.status === 404) this.state.answeredBy = resolved.match;
  }

  /** Runs the chosen route's answer: behind the middleware of `router.use`, and in a span of its own. */
  #run(answer: Step): unknown {
    const { middleware } = this.#parts;
    const step = middleware ? (): unknown => middleware(this.#ctx, answer as Next) : answer;
    return this.#tracer ? this.#tracer.trace(this.#ctx, step) : step();
  }
}
