import type { RouteDefinition } from '../../lib/index.ts';
import { json } from '../exchange.ts';
import { explainQuery, optionalText } from '../queries.ts';
import { operation } from './operation.ts';

export const inspection = [
  operation(
    'GET explain',
    { summary: 'Explain where a URL goes', query: explainQuery },
    async ({ router }, { url, ...request }) => json(await router.explain(url, request)),
  ),
  operation(
    'POST preview',
    {
      summary: 'Explain a URL as if a route were saved',
      harmless: true,
      query: explainQuery.partial().extend({ replaces: optionalText }),
      body: 'RouteDefinition',
    },
    async ({ router }, query, body) => json(await router.preview(body as RouteDefinition, query)),
  ),
  operation('GET problems', { summary: 'Find problems' }, async ({ router }) =>
    json({ problems: await router.problems() }),
  ),
  operation(
    'GET application',
    { summary: "The application's static and configured routes, controllers and types" },
    ({ router }) => json(router.application()),
  ),
  operation('GET status', { summary: "This process's router status" }, ({ router }) => json(router.status())),
];
