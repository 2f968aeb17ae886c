import type { Action } from '../lib/index.ts';
import type { Pages } from './pages.ts';
import { render } from './render.ts';

export function createControllers(pages: Pages): Record<string, Record<string, Action>> {
  return {
    page: {
      async show(ctx, next) {
        const page = await pages.find(Number(ctx.params.pageId) || 0);
        if (page) render(ctx, 'page/show', page);
        else await next();
      },
    },

    // Acme has one action of its own, and shares `show` with everyone else.
    'page@acme': {
      orders: (ctx) => render(ctx, 'page/orders', { title: 'Standing orders' }),
    },

    news: {
      async archive(ctx) {
        const period = [ctx.params.year, ctx.params.month].filter((part) => typeof part === 'string').join('-');
        render(ctx, 'news/archive', { title: `News of ${period}`, stories: await pages.publishedIn(period) });
      },
    },
  };
}
