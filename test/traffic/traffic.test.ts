import test from 'ava';
import { Tally } from '../../lib/traffic/tally.ts';
import { onDatabases } from '../helpers/databases.ts';
import { move, open, page, serve } from '../helpers/site.ts';

const each = onDatabases();
const controllers = { page: { show: (ctx) => void (ctx.body = 'page'), pass: (_ctx, next) => next() } };

/** Sends the same visits to two routers on one database, closes the first, and gives the second. */
async function visited(t, database, sql) {
  const stored = [
    page('team', '/about/team'),
    move('/old', '/about/team', { name: 'old' }),
    page('passes', '/:x/team', { action: 'pass' }),
    { path: '/gone', status: 404 },
  ];
  const routers = [
    await open(t, stored, { database, controllers, traffic: true }),
    await open(t, [], { database, controllers, traffic: true }),
  ];
  const feed = await sql('routes_history').pluck('id');
  for (const router of routers) {
    const get = await serve(t, router.routes());
    for (const path of ['/about/team', '/old', '/gone', '/company/team?token=secret', '/wp-login.php']) {
      await get(path, { headers: { referer: 'https://user:pw@a.test/from?mail=secret' } });
    }
    await get('/company/team', { headers: router === routers[0] ? { referer: 'http://192.0.2.1/ip' } : {} });
    await get('/posted', { method: 'POST' });
  }
  await routers[0].close();
  return { router: routers[1], traffic: routers[1].traffic, feed };
}

each('404s add up across processes', async (t, { database, sql }) => {
  const { traffic } = await visited(t, database, sql);
  t.like((await traffic.misses())[0], { path: '/company/team', hits: 4 });
});

each('a 404 keeps its referrer, without credentials or query', async (t, { database, sql }) => {
  const { traffic } = await visited(t, database, sql);
  t.like((await traffic.misses())[0], { referrer: 'https://a.test/from' });
});

each('a 404 gets a suggestion only if a route is like it', async (t, { database, sql }) => {
  const { traffic } = await visited(t, database, sql);
  const [first, second] = await traffic.misses();
  t.like(first, { suggestion: { name: 'team' } });
  t.deepEqual([second.path, second.suggestion], ['/wp-login.php', null]);
});

each('a POST, or a 404 that a route gives, is no miss', async (t, { database, sql }) => {
  const { traffic } = await visited(t, database, sql);
  t.deepEqual((await traffic.misses()).slice(2), []);
});

each('traffic stays out of the feed', async (t, { database, sql }) => {
  const { traffic, feed } = await visited(t, database, sql);
  await traffic.misses();
  t.deepEqual(await sql('routes_history').pluck('id'), feed);
});

each(
  'hits add up across processes for the route that answered, even once it is renamed',
  async (t, { database, sql }) => {
    const { router, traffic } = await visited(t, database, sql);
    await traffic.flush();
    await router.store.update('old', { name: 'renamed' });
    t.deepEqual(
      [...(await traffic.hits(['team', 'renamed', 'passes']))].map(([name, { hits }]) => [name, hits]).sort(),
      [
        ['renamed', 2],
        ['team', 2],
      ],
    );
  },
);

each('ignored and forgotten 404s leave the list', async (t, { database, sql }) => {
  const { router, traffic } = await visited(t, database, sql);
  await traffic.flush();
  await traffic.ignore(['/WP-*.php']);
  await traffic.forget('/company/team');
  const get = await serve(t, router.routes());
  await get('/wp-admin/x.php');
  t.deepEqual([await traffic.misses(), await traffic.ignored()], [[], ['/WP-*.php']]);
});

each('the 404 list is capped on disk, and keeps the frequent ones', async (t, { database, sql }) => {
  const { traffic } = await open(t, [], { database, traffic: true });
  for (let round = 0; round < 3; round++) {
    for (let n = 0; n < 1500; n++)
      traffic.tally.miss(round === 0 && n % 100 === 0 ? '/frequent' : `/${round}/${n}`, '');
    await traffic.flush();
  }
  t.is((await sql('routes_misses').pluck('digest')).length, 2000);
  t.like((await traffic.misses())[0], { path: '/frequent', hits: 15 });
});

test('the 404 list is capped in memory, and keeps the frequent ones', (t) => {
  const tally = new Tally();
  for (let n = 0; n < 100_000; n++) tally.miss(n % 500 === 0 ? '/frequent' : `/${n}`, 'http://[::1]:80/from');
  t.true(tally.misses.size < 2000);
  t.like(tally.misses.get('/frequent'), { hits: 200 });
});

test('a referrer loses its IP address', (t) => {
  const tally = new Tally();
  tally.miss('/a', 'http://[::1]:80/from');
  t.like(tally.misses.get('/a'), { referrer: '/from' });
});

each('a 404 goes once a route answers it, but not for the pattern that failed to', async (t, { database }) => {
  const router = await open(t, [page('post', '/blog/:slug', { action: 'pass' })], {
    database,
    controllers,
    traffic: true,
  });
  const get = await serve(t, router.routes());
  for (const path of ['/blog/gone', '/blog/moved', '/old/a', '/shop/a', '/off']) await get(path);
  await get('/old/a', { host: 'b.test' });
  await router.store.apply([
    move('/blog/moved', '/x'),
    move('/old/*', '/x', { host: 'site.test' }),
    page('item', '/shop/:item'),
    page('off', '/off', { active: false }),
  ]);
  const left = (await router.traffic.misses()).map(({ host, path }) => host + path);
  t.deepEqual(left.sort(), ['b.test/old/a', 'site.test/blog/gone', 'site.test/off']);
});

each('a 404 is forgotten on one host, or on all', async (t, { database }) => {
  const router = await open(t, [], { database, traffic: true });
  const get = await serve(t, router.routes());
  for (const host of ['a.test', 'b.test', 'c.test']) await get('/x', { host });
  await router.traffic.forget('/x', 'a.test');
  t.deepEqual((await router.traffic.misses()).map(({ host }) => host).sort(), ['b.test', 'c.test']);
  await router.traffic.forget('/x');
  t.deepEqual(await router.traffic.misses(), []);
});
