import type { RouteMatch } from '../../resolve/match.ts';
import type { StaticRouteInfo, StaticRoutes } from '../../resolve/tiers.ts';
import type { UrlParams } from '../../route/pattern/pattern.ts';
import { invalid } from '../../support/errors.ts';
import type { BuiltUrl } from '../../url/build.ts';
import type { RouteRequest } from '../../url/request.ts';
import { describeLayer } from './describe.ts';
import { MountedRouter } from './mounted-router.ts';
import type { KoaRouter, StaticRouter } from './types.ts';
import { buildStaticPath } from './urls.ts';

/** The path that static routers see: as sent, less the router's prefix. */
export function staticPathOf({ rawPath, base, mountPath }: RouteRequest): string {
  if (base === mountPath) return rawPath;
  const prefixSegments = base.slice(mountPath.length).split('/').length;
  return `/${rawPath.split('/').slice(prefixSegments).join('/')}`;
}

function isRouter(router: StaticRouter | undefined): router is KoaRouter {
  return Array.isArray(router?.stack) && typeof router.match === 'function' && typeof router.routes === 'function';
}

/** The first tier: the application's own routers. Routes may be added to them at any time. */
export class StaticTier implements StaticRoutes {
  readonly routers: readonly MountedRouter[];

  constructor(routers: readonly StaticRouter[]) {
    if (!routers.every(isRouter)) {
      const expected = 'instances of @koa/router, or of koa-router 7 or later';
      throw invalid('static', `must be a list of ${expected}, such as [api], not of api.routes()`);
    }
    this.routers = routers.map((router) => new MountedRouter(router));
  }

  match(request: RouteRequest): RouteMatch | undefined {
    const path = staticPathOf(request);
    for (const router of this.routers) {
      const matched = router.lookUp(path, request);
      if (matched?.route) return router.toMatch(matched, path);
    }
  }

  get dependsOnHost(): boolean {
    return this.routers.some(({ router }) => !!router.host);
  }

  has(name: string): boolean {
    return this.routers.some(({ router }) =>
      router.stack.some((layer) => layer.name === name && layer.methods.length > 0),
    );
  }

  routesAt(request: RouteRequest): StaticRouteInfo[] {
    const layers = this.routers.flatMap((router) => router.layersToRun(router.lookUp(staticPathOf(request), request)));
    return layers.filter(({ methods }) => methods.length > 0).map(describeLayer);
  }

  hasPath(request: RouteRequest): boolean {
    const layers = this.routers.flatMap(({ matcher }) => matcher.match(staticPathOf(request), 'GET').path);
    return layers.some((layer) => layer.methods.length > 0 && !describeLayer(layer).isCatchAll);
  }

  /** The methods of every route that has this path. */
  methodsAt(request: RouteRequest): string[] {
    const layers = this.routers.flatMap((router) => router.lookUp(staticPathOf(request), request)?.path ?? []);
    return layers.flatMap(({ methods }) => methods);
  }

  build(name: string, params: UrlParams): BuiltUrl | undefined {
    for (const { router } of this.routers) {
      const layer = router.stack.find((each) => each.name === name && each.methods.length > 0);
      if (!layer) continue;
      const { host } = router;
      return {
        path: buildStaticPath(layer, params),
        query: [],
        host: typeof host === 'string' ? () => host.replace(/:\d+$/, '') : undefined,
      };
    }
  }

  list(): { name?: string; path: string; methods: string[] }[] {
    const layers = this.routers.flatMap(({ routes }) => routes);
    return layers.map(({ name, path, methods }) => ({
      name: name ?? undefined,
      path: String(path),
      methods: [...methods],
    }));
  }
}
