import { z } from 'zod';
import { json } from '../exchange.ts';
import { storedRoute } from '../operations/routes.ts';
import { downloadMisses, trafficOf } from '../operations/traffic.ts';
import { count, missQuery, optionalText } from '../queries.ts';
import { operation } from './operation.ts';

export const traffic = [
  operation('GET routes/:name/hits', { summary: "A route's hits" }, async ({ router, params }) => {
    const { name } = await storedRoute(router, params.name!);
    return json((await trafficOf(router).hits([name])).get(name) ?? { hits: 0, last: null });
  }),
  operation(
    'GET misses',
    {
      summary: 'The 404 list, most requested first',
      query: missQuery.extend({ limit: count.max(100).default(25), offset: count.default(0) }),
    },
    async ({ router }, query) => json({ misses: await trafficOf(router).misses(query) }),
  ),
  operation(
    'DELETE misses',
    {
      summary: 'Take a path off the 404 list',
      query: z.object({ path: z.string(), host: optionalText }),
      gives: [204],
    },
    ({ router }, { path, host }) =>
      trafficOf(router)
        .forget(path, host)
        .then(() => ({})),
  ),
  operation('GET misses/export', { summary: 'The 404 list as CSV', query: missQuery }, ({ router }, filter) =>
    downloadMisses(router, filter),
  ),
  operation('GET ignored', { summary: 'The patterns that the 404 list leaves out' }, async ({ router }) =>
    json({ patterns: await trafficOf(router).ignored() }),
  ),
  operation(
    'PUT ignored',
    { summary: 'Replace those patterns', body: z.strictObject({ patterns: z.array(z.string()) }), gives: [204] },
    ({ router }, _query, { patterns }) =>
      trafficOf(router)
        .ignore(patterns)
        .then(() => ({})),
  ),
];
