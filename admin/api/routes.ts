import { z } from 'zod';
import type { RouteDefinition, RoutePatch } from '../../lib/index.ts';
import { editingOf } from '../../lib/router/editing.ts';
import { invalid } from '../../lib/support/errors.ts';
import { json } from '../exchange.ts';
import { bulk, BULK_ACTIONS, flatten, MAX_BULK } from '../operations/bulk.ts';
import { listPage, namesFound, storedRoute } from '../operations/routes.ts';
import { count, filterQuery, flag, limit, listQuery, optionalText } from '../queries.ts';
import { operation } from './operation.ts';

/** The list's filters, with the types that JSON has. A misspelt one would find too much, so it is refused. */
const filterBody = z.preprocess((filter) => {
  if (typeof filter !== 'object' || filter === null) return filter;
  const given = Object.entries(filter).filter(([, value]) => value !== '');
  return Object.fromEntries(
    given.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}, filterQuery.strict());

export const routes = [
  operation(
    'GET routes',
    { summary: 'List stored routes', query: listQuery.extend({ limit }), gives: [200, 'RouteList'] },
    async ({ router }, query) => {
      const page = await listPage(router, query);
      const hits = await router.traffic?.hits(page.routes.map(({ name }) => name));
      return json({ ...page, hits: hits && Object.fromEntries(hits) });
    },
  ),
  operation(
    'POST routes',
    { summary: 'Create a route', body: 'RouteDefinition', gives: [201, 'StoredRoute'] },
    async ({ router, user, base }, _query, body) => {
      const route = await router.store.create(body as RouteDefinition, { actor: user.name });
      return { ...json(route), headers: { Location: `${base}/api/routes/${encodeURIComponent(route.name)}` } };
    },
  ),
  operation('GET routes/:name', { summary: 'Read a route', gives: [200, 'StoredRoute'] }, async ({ router, params }) =>
    json(await storedRoute(router, params.name!)),
  ),
  operation(
    'PATCH routes/:name',
    {
      summary: 'Change a route; null clears a field',
      query: z.object({ redirectOld: flag.optional() }),
      body: 'RoutePatch',
      gives: [200, 'StoredRoute'],
    },
    async ({ router, user, params }, query, body) =>
      json(await router.store.update(params.name!, body as RoutePatch, { ...query, actor: user.name })),
  ),
  operation(
    'DELETE routes/:name',
    {
      summary: 'Remove a route',
      query: z.object({ version: count.optional(), cascade: flag.optional() }),
      gives: [204],
    },
    async ({ router, user, params }, query) =>
      router.store.remove(params.name!, { ...query, actor: user.name }).then(() => ({})),
  ),
  operation(
    'POST move',
    {
      summary: 'Move a page with everything under it',
      body: z.strictObject({
        from: z.string(),
        to: z.string(),
        host: optionalText,
        redirectOld: z.boolean().optional(),
        dryRun: z.boolean().optional(),
      }),
    },
    async ({ router, user }, _query, { from, to, ...options }) =>
      json(await router.store.move(from, to, { ...options, actor: user.name })),
  ),
  operation(
    'POST bulk',
    {
      summary: 'Enable, disable or delete the routes that are named, or all that a filter finds',
      body: z.strictObject({
        action: z.enum(BULK_ACTIONS),
        names: z.array(z.string()).max(MAX_BULK).optional(),
        filter: filterBody.optional(),
        cascade: z.boolean().optional(),
      }),
    },
    async (request, _query, { action, names, filter, cascade }) => {
      if (!names === !filter) throw invalid('names', 'Give either "names" or "filter"');
      return json(await bulk(request, action, names ?? (await namesFound(request.router, filter!)), cascade));
    },
  ),
  operation(
    'POST flatten',
    { summary: 'Point each chain of redirects straight at its end, in one write' },
    async (request) => json(await flatten(request)),
  ),
  operation(
    'GET routes/:name/referrers',
    { summary: 'The redirects and rewrites that lead to a route' },
    async ({ router, params }) => {
      const { name } = await storedRoute(router, params.name!);
      const found = await editingOf(router).leadingTo([name]);
      return json({ referrers: found.map(({ name, path, host }) => ({ name, path, host })) });
    },
  ),
];
