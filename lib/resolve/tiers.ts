import { isLive } from '../route/definition.ts';
import type { RouteOptions, UrlParams } from '../route/pattern/pattern.ts';
import type { MatchedRoute } from '../route/precedence.ts';
import { quote, refusal, RouteError } from '../support/errors.ts';
import type { Page } from '../table/page.ts';
import type { Routes, RouteTable } from '../table/table.ts';
import type { BuiltUrl, Site } from '../url/build.ts';
import { portOf, RouteRequest, type Origin, type RequestOptions } from '../url/request.ts';
import { canonicalRedirect, type MayHaveAction } from './canonical.ts';
import type { Problem, RouteMatch, RouteSource } from './match.ts';
import { outcomeOf, type SkipReason, type TargetLookup } from './outcome.ts';
import type { Reserved } from './reserved.ts';
import { ResolvedPage, type ResolvedRoute } from './resolved.ts';

export interface StaticRouteInfo {
  name: string | undefined;
  path: string;
  /** Whether it matches paths that nobody has thought of. */
  isCatchAll: boolean;
  /** False if one of its handlers is sure not to call `next()`. */
  mayCallNext: boolean;
}

/** The first tier, which knows Koa and so is made in dispatch/. */
export interface StaticRoutes {
  match(request: RouteRequest): RouteMatch | undefined;
  /** `undefined` if no static route has the name. */
  build(name: string, params: UrlParams): BuiltUrl | undefined;
  has(name: string): boolean;
  readonly dependsOnHost: boolean;
  /** The routes that a request meets, in order. */
  routesAt(request: RouteRequest): StaticRouteInfo[];
  /** Whether a route has the request's path, for any host and method. */
  hasPath(request: RouteRequest): boolean;
  /** What to show of them. */
  list(): { name?: string; path: string; methods: string[] }[];
}

export interface TierParts {
  options: RouteOptions;
  /** Percent-encoded, with no trailing slash. */
  prefix: string;
  /** The `origin` option. Its host is empty if there is none. */
  site: Site;
  /** Set by the `canonical` option. */
  canonical?: MayHaveAction;
  reserved: Reserved;
  static: StaticRoutes | undefined;
  config: RouteTable;
  report?: (problem: Problem) => void;
}

export type TableSource = Exclude<RouteSource, 'static'>;
export const TABLE_SOURCES: readonly TableSource[] = ['config', 'database'];

/** The three tiers together: where a request goes, and which URL a name has. */
export class Tiers<Stored extends Routes = Routes> {
  readonly parts: TierParts;
  /** Replaced whole when the table is rebuilt. */
  stored: Stored;
  readonly #prefixKey: string;
  readonly #lookup: Record<TableSource, TargetLookup>;

  constructor(parts: TierParts, stored: Stored) {
    this.parts = parts;
    this.stored = stored;
    this.#prefixKey = parts.prefix && new RouteRequest(parts.prefix, undefined, parts.options.sensitive).key;
    const build = this.build.bind(this);
    const isNamed = this.isNamed.bind(this);
    this.#lookup = {
      config: { build, isNamed, isReserved: () => false },
      database: { build, isNamed, isReserved: (text) => parts.reserved.covering(text) !== undefined },
    };
  }

  /** The same tiers over other stored routes, reporting nothing. */
  with<Other extends Routes>(stored: Other): Tiers<Other> {
    return new Tiers({ ...this.parts, report: undefined }, stored);
  }

  table(source: TableSource): Routes {
    return source === 'config' ? this.parts.config : this.stored;
  }

  /** `undefined` for a URL that is not the router's: one outside the prefix, or no path at all. */
  parse(url: string, options?: RequestOptions & Origin, mountPath = ''): RouteRequest | undefined {
    const request = new RouteRequest(url, options, this.parts.options.sensitive);
    request.mountPath = mountPath;
    request.base = this.baseAt(mountPath);
    return request.enter(request.base === mountPath ? '' : this.#prefixKey) ? request : undefined;
  }

  /** What stands before a route's path. Mounted at its own prefix, the router does not add that a second time. */
  baseAt(mountPath: string): string {
    const { prefix } = this.parts;
    if (mountPath === '') return prefix;
    return mountPath.endsWith(prefix) ? mountPath : mountPath + prefix;
  }

  match(request: RouteRequest): RouteMatch | undefined {
    return this.parts.static?.match(request) ?? this.winner(request)?.match;
  }

  /** The first configured route, or else the first stored one. */
  winner(request: RouteRequest): ResolvedRoute | undefined {
    const configured = this.parts.config.size > 0 ? this.first('config', request) : undefined;
    return configured ?? this.first('database', request);
  }

  /** The first route of a tier that matches and is not passed over. */
  first(source: TableSource, request: RouteRequest): ResolvedRoute | undefined {
    const first = this.#first(source, request);
    return this.canonical(source, request, first) ?? first;
  }

  /** The redirect to a page's own spelling that takes the place of `first`, if one is due. */
  canonical(source: TableSource, request: RouteRequest, first: ResolvedRoute | undefined): ResolvedRoute | undefined {
    const { canonical } = this.parts;
    return canonical && canonicalRedirect(this, source, request, first, canonical);
  }

  #first(source: TableSource, request: RouteRequest): ResolvedRoute | undefined {
    const matched = this.table(source).bestOrPage(request);
    if (!matched) return undefined;
    if ('line' in matched) return this.#resolvePage(matched, source, request);
    const match = this.resolve(matched, source, request);
    return isMatch(match) ? { route: matched.route, match } : this.all(source, request)[0];
  }

  #resolvePage(page: Page, source: TableSource, request: RouteRequest): ResolvedRoute | undefined {
    if (this.#lookup[source].isReserved(request.text)) return undefined;
    return new ResolvedPage(page, source, this.parts.options);
  }

  all(source: TableSource, request: RouteRequest): ResolvedRoute[] {
    return this.table(source)
      .matches(request)
      .flatMap((matched) => {
        const match = this.resolve(matched, source, request);
        return isMatch(match) ? { route: matched.route, match } : [];
      });
  }

  resolve(matched: MatchedRoute, source: TableSource, request: RouteRequest): RouteMatch | SkipReason {
    const lookup = this.#lookup[source];
    if (lookup.isReserved(request.text)) return 'reserved';
    const { name } = matched.route;
    const params = matched.route.params(matched.captures);
    const target = outcomeOf(matched, params, request, lookup);
    if (typeof target === 'string') return target;
    if (!(target instanceof RouteError)) return { name, source, params, target };
    if (target.code === 'not-found')
      this.parts.report?.({ kind: 'missing-route', name, source, message: target.message });
    return target;
  }

  /** The tier before the stored one that has a route of this name. */
  codeTierOf(name: string): RouteSource | undefined {
    if (this.parts.static?.has(name)) return 'static';
    return this.parts.config.has(name) ? 'config' : undefined;
  }

  isNamed(name: string): boolean {
    return this.codeTierOf(name) !== undefined || this.stored.get(name) !== undefined;
  }

  isLive(name: string): boolean {
    if (this.parts.static?.has(name)) return true;
    const route = this.parts.config.get(name) ?? this.stored.get(name);
    return route !== undefined && isLive(route.definition);
  }

  /** Whether a URL's host and port are those of the `origin` option. */
  isAtOrigin({ host, authority }: RouteRequest): boolean {
    const { site } = this.parts;
    return host !== '' && host === site.host && portOf(authority) === portOf(site.authority);
  }

  build(name: string, params: UrlParams, now?: number): BuiltUrl {
    const built = this.parts.static?.build(name, params);
    if (built) return built;
    const route = this.parts.config.get(name) ?? this.stored.get(name);
    if (!route) throw refusal('not-found', 'name', `No usable route is named ${quote(name)}; check the name`);
    if (route.definition.active === false || !route.isOpen(now)) {
      throw refusal('not-found', 'name', `The route ${quote(name)} is not active now; enable it or move its window`);
    }
    return route.build(params);
  }
}

export function isMatch(outcome: RouteMatch | SkipReason): outcome is RouteMatch {
  return typeof outcome === 'object' && !(outcome instanceof RouteError);
}
