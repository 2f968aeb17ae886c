// An application would import from 'koa-routebook' and 'koa-routebook/admin'.
import KoaRouter from '@koa/router';
import type { Knex } from 'knex';
import Koa from 'koa';
import { admin } from '../admin/index.ts';
import { createRouter, subdomainVariants } from '../lib/index.ts';
import { createControllers } from './controllers.ts';
import { Pages } from './pages.ts';
import { render } from './render.ts';

export async function createSite(knex: Knex, password: string): Promise<Koa> {
  const code = new KoaRouter()
    .get('home', '/', (ctx) => render(ctx, 'home', { title: 'The Tea Shop' }))
    .get('health', '/health', (ctx) => void (ctx.body = router.status()));

  const router = await createRouter({
    database: knex,
    static: [code],
    controllers: createControllers(new Pages(knex)),
    variants: subdomainVariants('localhost', { m: 'mobile', acme: 'acme' }),
    traffic: true,
  });
  router.on('problem', ({ name, message }) => console.warn(`Route ${name}: ${message}`));
  router.on('error', (error) => console.warn(error.message));

  const app = new Koa();
  app.use(admin(router, { path: '/admin', password }));
  app.use(router.routes());
  app.use(router.allowedMethods());
  return app;
}
