import type { Context, Next } from 'koa';
import type { RouteMatch } from '../../resolve/match.ts';
import type { RouteRequest } from '../../url/request.ts';
import { Matcher } from './matcher.ts';
import type { KoaRouter, Layer, MatchedLayers } from './types.ts';

type Middleware = (ctx: Context, next: Next) => Promise<unknown>;

/** What a router reads from a context and leaves on it, beside the fields of a route. */
interface RouterContext {
  matched?: Layer[];
  router?: unknown;
  routeMatched?: boolean;
  newRouterPath?: string;
  routerPath?: string;
}

const isRoute = (layer: Layer): boolean => layer.methods.length > 0;

/** One of the application's routers. Its own code decides what matches, and runs the handlers. */
export class MountedRouter {
  readonly router: KoaRouter;
  readonly middleware: Middleware;
  readonly matcher: Matcher;

  constructor(router: KoaRouter) {
    this.router = router;
    this.middleware = router.routes() as Middleware;
    this.matcher = new Matcher(router);
  }

  get routes(): Layer[] {
    return this.router.stack.filter(isRoute);
  }

  get hasNotFoundHandler(): boolean {
    return !!this.router._events?._handlers?.get('not-found')?.length;
  }

  /** `undefined` if the router is for another host. */
  lookUp(path: string, request: Pick<RouteRequest, 'method' | 'authority'>): MatchedLayers | undefined {
    const { router } = this;
    if (router.host && router.matchHost?.(request.authority) === false) return undefined;
    return this.matcher.match(router.opts?.routerPath || path, request.method ?? 'GET');
  }

  /** The layers that the router runs, in order, for as long as each calls `next()`. */
  layersToRun(matched: MatchedLayers | undefined): Layer[] {
    if (!matched?.route) return [];
    const layers = matched.pathAndMethod;
    if (!this.router.exclusive) return layers;
    if (this.router.opts?.exclusive !== 'specificity') return layers.slice(-1);
    const count = (layer: Layer): number => layer.paramNames?.length ?? 0;
    return layers.toSorted((a, b) => count(a) - count(b)).slice(0, 1);
  }

  /** The route that the router runs first. */
  toMatch(matched: MatchedLayers, sentPath: string): RouteMatch {
    const layer = this.layersToRun(matched).find(isRoute) ?? matched.pathAndMethod.at(-1)!;
    const path = this.router.opts?.routerPath || sentPath;
    const params = layer.params(path, layer.captures(path));
    return { name: layer.name ?? undefined, source: 'static', params, target: { kind: 'static' } };
  }

  /** Leaves on the context what the router would when it has no route. Its `allowedMethods()` reads that. */
  noteNoRoute(ctx: Context, matched: MatchedLayers): void {
    const fields = ctx as RouterContext;
    if (matched.path.length > 0) fields.matched?.push(...matched.path);
    fields.router = this.router;
    if (this.router._events) fields.routeMatched = false;
  }

  /** Runs the router's own middleware on a path, which is not the context's under a prefix. `lookUp` gave `matched`. */
  run(path: string, matched: MatchedLayers, ctx: Context, next: Next): Promise<unknown> {
    const asked = this.router.opts?.routerPath || path;
    return this.matcher.answering(asked, ctx.req.method ?? '', matched, () => this.#dispatch(path, ctx, next));
  }

  #dispatch(path: string, ctx: Context, next: Next): Promise<unknown> {
    const fields = ctx as RouterContext;
    const before = fields.newRouterPath;
    // Before version 12, a router reads `routerPath` instead.
    if (!this.router.matchHost) fields.routerPath = path;
    // The URL is mostly just the path, and is far cheaper to read.
    const isOwnPath = before ? path === before : path === ctx.req.url || path === ctx.path;
    if (isOwnPath) return this.middleware(ctx, next);

    // The router reads the field before it first waits, so it need not stay set for others to trip on.
    const restore = (): void => {
      if (fields.newRouterPath === path) fields.newRouterPath = before;
    };
    fields.newRouterPath = path;
    try {
      return this.middleware(ctx, () => {
        restore();
        return next();
      });
    } finally {
      restore();
    }
  }

  /** Runs just these layers, as if the request had been for `path` at the router's host. */
  runLayers(layers: Layer[], path: string, ctx: Context, next: Next): Promise<unknown> {
    const standIn = Object.create(this.router) as KoaRouter;
    standIn.opts = { ...this.router.opts, routerPath: this.router.opts?.routerPath || path };
    standIn.matchHost = () => true;
    standIn.match = () => ({ path: [...layers], pathAndMethod: layers, route: true });
    return (standIn.routes() as Middleware)(ctx, next);
  }
}
