import { z } from 'zod';
import { readUrlList } from '../../lib/formats/url-list.ts';
import { editingOf } from '../../lib/router/editing.ts';
import { json, jsonList } from '../exchange.ts';
import { mendAll } from '../operations/dead-links.ts';
import { optionalText } from '../queries.ts';
import { operation } from './operation.ts';

const mend = z.strictObject({ from: z.string().min(1), to: z.string().min(1), host: optionalText });

export const deadLinks = [
  operation(
    'POST check',
    {
      summary: 'Tell where each URL ends. Instead of JSON, the body may be a sitemap or a list. Nothing is fetched',
      harmless: true,
      body: z.strictObject({ urls: z.array(z.string()) }),
      isLarge: true,
      fromFile: async (file) => ({ urls: await readUrlList(file) }),
    },
    async ({ router }, _query, { urls }) => jsonList('results', await editingOf(router).checkUrls(urls)),
  ),
  operation(
    'POST redirects',
    {
      summary: 'Redirect dead addresses, in one write',
      body: z.strictObject({ redirects: z.array(mend) }),
      isLarge: true,
    },
    async (request, _query, { redirects }) => json(await mendAll(request, redirects)),
  ),
];
