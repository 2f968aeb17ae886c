const assert = require('node:assert/strict');
const Koa = require('koa');
const { createRouter } = require('koa-routebook');
const { admin } = require('koa-routebook/admin');
const { awilixControllers } = require('koa-routebook/awilix');
const { readRoutes } = require('koa-routebook/formats');
const { createViews } = require('koa-routebook/views');

async function main() {
  const router = await createRouter({ database: ':memory:' });
  await router.store.apply((await readRoutes('from,to\n/a,/b')).routes);
  const server = new Koa()
    .use(admin(router, { password: 'secret' }))
    .use(router.routes())
    .listen(0, '127.0.0.1');
  await new Promise((resolve) => server.on('listening', resolve));
  const response = await fetch(`http://127.0.0.1:${server.address().port}/a`, { redirect: 'manual' });
  assert.equal(response.headers.get('location'), '/b');
  assert.deepEqual([typeof awilixControllers, typeof createViews], ['function', 'function']);
  server.close().closeAllConnections();
  console.log(`CommonJS: works on Node ${process.version}`);
}

main();
