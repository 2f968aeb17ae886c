// Each contender is imported first and filled later, so that its code is not counted as the memory of its routes.
import type { HTTPMethod } from 'find-my-way';
import type { Router as HonoRouter } from 'hono/router';
import { loadPackage } from './support.ts';
import type { BenchRequest, BenchRoute, Table } from './tables.ts';

export interface Filled {
  /** The name of the route that answers. Each also has the parameters ready, as a handler would need them. */
  find: (request: BenchRequest) => string | undefined;
  url?: (name: string, params: Record<string, string>) => unknown;
}

type Fill = (table: Table, file: string) => Filled | Promise<Filled>;
/** What a peer keeps for a route: as much as it needs to say which page to show. */
type Stored = { name: string; pageId: number };

function each(table: Table, add: (method: string, path: string, stored: Stored, route: BenchRoute) => void): void {
  for (let n = 0; n < table.size; n++) {
    const route = table.route(n);
    add(route.method ?? 'GET', Buffer.from(route.path).toString(), { name: route.name, pageId: n }, route);
  }
}

function hono(router: HonoRouter<Stored>): Fill {
  return (table) => {
    each(table, (method, path, stored) => router.add(method, path, stored));
    // RegExpRouter builds its matcher at the first request.
    router.match('GET', '/');
    return { find: ({ method = 'GET', url }) => router.match(method, url)[0][0]?.[0].name };
  };
}

export const CONTENDERS: Record<string, () => Promise<Fill>> = {
  async 'koa-routebook'() {
    const { createRouter } = await loadPackage();
    await (await createRouter({ database: ':memory:' })).close();
    return async (_table, database) => {
      const router = await createRouter({ database });
      return {
        find: (request) => router.match(request.url, request)?.name,
        url: (name, params) => router.url(name, params),
      };
    };
  },

  async 'find-my-way'() {
    const router = (await import('find-my-way')).default();
    const internals = router as unknown as { routes: unknown[] };
    const all: unknown[] = [];
    return (table) => {
      each(table, (method, path, stored, { host }) => {
        router.on(method as HTTPMethod, path, host ? { constraints: { host } } : {}, () => {}, stored);
        // It compares each new route with all earlier ones, and would never finish a large table. They go back below.
        all.push(internals.routes.pop());
      });
      internals.routes = all;
      return {
        find: ({ method = 'GET', url }) => (router.find(method as HTTPMethod, url)?.store as Stored | undefined)?.name,
      };
    };
  },

  async memoirist() {
    const router = new (await import('memoirist')).Memoirist<Stored>();
    return (table) => {
      each(table, (method, path, stored) => router.add(method, path, stored));
      return { find: ({ method = 'GET', url }) => router.find(method, url)?.store.name };
    };
  },

  async rou3() {
    const { createRouter, addRoute, findRoute } = await import('rou3');
    const router = createRouter<Stored>();
    return (table) => {
      each(table, (method, path, stored) => addRoute(router, method, path, stored));
      return { find: ({ method = 'GET', url }) => findRoute(router, method, url)?.data.name };
    };
  },

  'Hono RegExpRouter': async () => hono(new (await import('hono/router/reg-exp-router')).RegExpRouter()),
  'Hono TrieRouter': async () => hono(new (await import('hono/router/trie-router')).TrieRouter()),

  async '@koa/router'() {
    const router = new (await import('@koa/router')).default();
    return (table) => {
      each(table, (method, path, { name }) => router.register(path, [method], () => {}, { name }));
      return {
        find: ({ method = 'GET', url }) => router.match(url, method).pathAndMethod[0]?.name,
        url: (name, params) => router.url(name, params),
      };
    };
  },

  'Map (pages only)': () =>
    Promise.resolve((table) => {
      const map = new Map<string, Stored>();
      each(table, (_method, path, stored) => map.set(path, stored));
      return { find: ({ url }) => map.get(url)?.name };
    }),
};
