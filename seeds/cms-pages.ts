// The example site's pages and their routes. An application would import from 'koa-routebook'.
import type { Knex } from 'knex';
import type { Page } from '../example/pages.ts';
import { upsertRoutes, type RouteDefinition } from '../lib/index.ts';

const pages: Page[] = [
  {
    id: 1,
    title: 'About us',
    body: 'We blend tea in small batches. Move this page in the admin, and every link follows.',
    published: null,
  },
  { id: 2, title: 'Contact', body: 'The shop is open from Tuesday to Saturday.', published: null },
  { id: 3, title: 'Teas', body: 'Black, green and oolong, by the gram.', published: null },
  { id: 4, title: 'The first flush is in', body: 'The spring Darjeeling has arrived.', published: '2026-04-14' },
  { id: 5, title: 'Winter blends', body: 'Three smoky teas for dark afternoons.', published: '2026-11-02' },
];

const page = (name: string, path: string, pageId: number): RouteDefinition => ({
  name,
  path,
  controller: 'page',
  action: 'show',
  defaults: { pageId },
});

const routes: RouteDefinition[] = [
  page('about', '/about', 1),
  page('contact', '/contact', 2),
  page('teas', '/teas', 3),
  { name: 'story', path: '/news/:pageId', controller: 'page', action: 'show', requirements: { pageId: '\\d{1,9}' } },
  {
    name: 'archive',
    path: '/archive/:year/:month',
    controller: 'news',
    action: 'archive',
    defaults: { year: '2026', month: null },
    requirements: { year: '\\d{4}', month: '0[1-9]|1[0-2]' },
  },
  { name: 'old-about', path: '/company.html', redirect: 'route:about' },
  { name: 'latest', path: '/latest', rewrite: '/archive/2026/11' },
  { name: 'summer-sale', path: '/summer-sale', status: 410 },
  { name: 'acme-orders', path: '/orders', controller: 'page', action: 'orders', variant: 'acme' },
];

export async function seed(knex: Knex): Promise<void> {
  await knex.transaction(async (trx) => {
    await upsertRoutes(trx, routes, { actor: 'seed' });
    if (!(await trx.schema.hasTable('pages'))) {
      await trx.schema.createTable('pages', (table) => {
        table.integer('id').primary();
        table.string('title').notNullable();
        table.text('body').notNullable();
        table.string('published', 10);
      });
    }
    await trx('pages').insert(pages).onConflict('id').merge();
  });
}
