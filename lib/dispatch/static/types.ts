/** A route of a static router, or middleware that was added to it with `use`, which has no methods. */
export interface Layer {
  name?: string | null | undefined;
  path: string | RegExp;
  regexp?: RegExp;
  methods: string[];
  /** Its handlers. */
  stack: ((...args: never[]) => unknown)[];
  paramNames?: object[];
  match(path: string): boolean;
  captures(path: string): string[];
  params(path: string, captures: string[]): Record<string, string>;
}

/** What a static router's `match` gives. */
export interface MatchedLayers {
  path: Layer[];
  pathAndMethod: Layer[];
  /** Whether a route is among `pathAndMethod`, and not only middleware. */
  route: boolean;
}

/** An instance of @koa/router or koa-router, described by its shape so that every version and its types fit. */
export interface StaticRouter {
  stack: object[];
  match(path: string, method: string): unknown;
  routes(): unknown;
}

/** The same instance as the code here reads it. Older versions lack the optional members. */
export interface KoaRouter extends StaticRouter {
  stack: Layer[];
  host?: string | string[] | RegExp;
  methods?: string[];
  exclusive?: boolean;
  opts?: { exclusive?: boolean | string; routerPath?: string };
  /** Version 15 has no public way to ask for its `not-found` handlers. */
  _events?: { _handlers?: Map<string, unknown[]> };
  match(path: string, method: string): MatchedLayers;
  matchHost?(host?: string): boolean;
}
