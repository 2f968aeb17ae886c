import { z } from 'zod';
import { json } from '../exchange.ts';
import { count, flag, limit, optionalText } from '../queries.ts';
import { operation } from './operation.ts';

export const history = [
  operation(
    'GET history',
    {
      summary: 'Read the history, newest first',
      query: z.object({
        name: optionalText,
        actor: optionalText,
        batch: count.optional(),
        beforeId: count.optional(),
        limit,
      }),
    },
    async ({ router }, query) => json({ entries: await router.store.history(query) }),
  ),
  operation(
    'POST history/:id/revert',
    {
      summary: 'Undo the write that an entry is part of',
      query: z.object({
        dryRun: flag.optional(),
        skipRefused: flag.optional().describe('Undo the rest, if some routes have changed since.'),
      }),
    },
    async ({ router, user, params }, query) => {
      const { skipped, ...report } = await router.store.revert(Number(params.id), { ...query, actor: user.name });
      return json({ ...report, skipped: skipped?.map(({ error, ...route }) => ({ ...route, reason: error.message })) });
    },
  ),
];
