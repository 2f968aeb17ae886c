// An application that already has a router, a file server, a body parser and migrations, and adds the package.
// .ci/package runs it outside the checkout, against an installed copy.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { bodyParser } from '@koa/bodyparser';
import KoaRouter from '@koa/router';
import connect from 'knex';
import Koa from 'koa';
import { createRouter, upsertRoutes } from 'koa-routebook';
import { admin } from 'koa-routebook/admin';
import serveFiles from 'koa-static';

rmSync('site', { recursive: true, force: true });
mkdirSync('site/public', { recursive: true });
writeFileSync('site/public/terms.txt', 'terms');
writeFileSync('site/_redirects', '/old/* /about\n/legal /terms.txt 200\n');

const knex = connect({ client: 'better-sqlite3', connection: { filename: 'site/app.sqlite' }, useNullAsDefault: true });
const up = (trx) => upsertRoutes(trx, [{ name: 'about', path: '/about', controller: 'page', defaults: { pageId: 7 } }]);
await knex.migrate.latest({
  migrationSource: {
    getMigrations: async () => ['pages'],
    getMigrationName: String,
    getMigration: async () => ({ up, down() {} }),
  },
});
execFileSync(process.execPath, ['node_modules/.bin/routebook', 'import', 'site/_redirects', '--db', 'site/app.sqlite']);

const api = new KoaRouter().post('/echo', (ctx) => void (ctx.body = ctx.request.body));
const router = await createRouter({
  database: knex,
  static: [api],
  controllers: { page: { index: (ctx) => void (ctx.body = ctx.params) } },
});
const app = new Koa()
  .use(bodyParser())
  .use(admin(router, { password: 'secret' }))
  .use(router.routes())
  .use(router.allowedMethods())
  .use(serveFiles('site/public'));
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');

async function text(path, init) {
  const headers = { authorization: 'Bearer secret', 'content-type': 'application/json' };
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers, ...init });
  assert.equal(response.status, 200, path);
  return response.text();
}

assert.equal(await text('/old/page'), '{"pageId":7}');
assert.equal(await text('/legal'), 'terms');
assert.equal(await text('/echo', { method: 'POST', body: '{"a":1}' }), '{"a":1}');
await text('/admin/api/routes/about?redirectOld=true', { method: 'PATCH', body: '{"path":"/team"}' });
const list = await text('/admin');
assert.match(list, /\/team/);
const assets = list.match(/\/admin\/assets\/[\w.]+/g);
assert.equal(new Set(assets).size, 4);
for (const asset of assets) assert.ok((await text(asset)).length > 100);

server.close().closeAllConnections();
await router.close();
await knex.destroy();
console.log(`ES modules: works on Node ${process.version}`);
