// What a release has stored must open, whole, in every later one. scripts/record-format.ts makes the recordings.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { importRoutes, readRoutes } from '../../lib/formats/index.ts';
import { onDatabases } from '../helpers/databases.ts';
import { everything, move, open, page, scratch, serve } from '../helpers/site.ts';

const each = onDatabases();

async function replay(sql, format, kind) {
  const statements = JSON.parse(readFileSync(`test/store/fixtures/format-${format}-${kind}.json`, 'utf8'));
  for (const [statement, values] of statements) await sql.raw(statement, values);
}

const exception = { name: 'terms', path: '/terms', pass: true };

for (const format of [1, 2]) {
  each(`format ${format} opens with its routes, history and traffic`, async (t, { kind, database, sql }) => {
    await replay(sql, format, kind);
    const router = await open(t, [], { database, traffic: true, historyDays: Infinity });
    const { store, traffic } = router;
    t.deepEqual(await store.get(everything.name), { ...everything, version: 1 });
    t.deepEqual([router.match('/old').target.location, router.match('/gone').target.status], ['/new', 410]);
    t.like(
      [(await traffic.hits(['page'])).get('page'), (await traffic.misses())[0], await traffic.ignored()],
      [{ hits: 1 }, { path: '/missed' }, ['*.php']],
    );
    // A generated name is part of the format: the same address must find its row again.
    t.like(await store.apply([move('/old', 'route:page', { status: 301 })]), { unchanged: 1 });
    await store.revert((await store.history({ actor: 'editor' }))[0].id);
    await sql('routes').where({ name: 'by-sql' }).delete();
    await router.sync();
    t.deepEqual([router.match('/old').name, router.match('/gone')], ['page', null]);
    t.deepEqual(router.match('/terms')?.target, format > 1 ? { kind: 'pass' } : undefined);
  });
}

each(
  'after an upgrade from format 1, the history of plain SQL has the new fields',
  async (t, { kind, database, sql }) => {
    await replay(sql, 1, kind);
    await sql('routes').insert({ name: 'wide', path: '/blog/*', redirect: '/news/*' });
    const router = await open(t, [], { database });
    await sql('routes').insert(exception);
    t.like(router.status(), { triggers: true, migrated: true });
    t.like((await router.store.history({ limit: 1 }))[0].after, exception);
    t.is(router.match('/blog/a/b').target.location, '/news/a/b');
  },
);

each('a router that may not migrate works on format 1, and follows an upgrade', async (t, { kind, database, sql }) => {
  await replay(sql, 1, kind);
  const router = await open(t, [], { database, migrate: false });
  await router.store.update('page', { path: '/newer' });
  t.deepEqual([router.status().migrated, await router.store.count({ target: 'pass' })], [false, 0]);
  await t.throwsAsync(router.store.create(exception), { code: 'schema', message: /routebook migrate/ });
  await open(t, [exception], { database });
  await router.sync();
  t.deepEqual([router.status().migrated, router.match('/terms').target], [true, { kind: 'pass' }]);
});

each(
  'on format 1, 404s are counted without their host, and an import without its file',
  async (t, { kind, database, sql }) => {
    await replay(sql, 1, kind);
    const router = await open(t, [], { database, migrate: false, traffic: true });
    const get = await serve(t, router.routes());
    for (const host of ['a.test', 'b.test']) await get('/missed', { host });
    t.like(await router.traffic.misses(), [{ path: '/missed', host: null, hits: 3 }]);
    await importRoutes(router.store, await readRoutes('/missed,/new'), { file: 'a.csv' });
    t.deepEqual([(await router.store.history())[0].file, await router.traffic.misses()], [undefined, []]);
  },
);

each('a newer schema opens if its steps allow this format', async (t, { database, sql }) => {
  await open(t, [page('a', '/a')], { database });
  await sql('routes_formats').insert({ name: '900-future', format: 9, oldest: 2 });
  t.is((await open(t, [page('b', '/b')], { database })).status().rows, 2);
  await sql('routes_formats').insert({ name: '901-future', format: 9, oldest: 3 });
  await t.throwsAsync(open(t, [], { database }), { code: 'schema', message: /newer.*901-future/ });
});

const FIRST_RELEASE = '4f79d34';
const hasHistory = spawnSync('git', ['cat-file', '-e', FIRST_RELEASE]).status === 0;

async function loadFirstRelease(t) {
  const folder = scratch(t);
  const archive = execFileSync('git', ['archive', FIRST_RELEASE, 'lib', 'migrations', 'package.json']);
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return import(join(folder, 'lib/index.ts'));
}

// A shallow clone does not have the release.
if (hasHistory) {
  each('the first release routes and writes during an upgrade, and starts after it', async (t, { database }) => {
    const { createRouter } = await loadFirstRelease(t);
    const old = await createRouter({ database });
    t.teardown(() => old.close());
    old.on('problem', () => {});
    const writing = (async () => {
      for (let n = 0; n < 30; n++) await old.store.create(page(`p${n}`, `/p${n}`));
    })();
    const router = await open(t, [exception], { database });
    await writing;
    await old.store.update('p0', { path: '/moved' }, { redirectOld: true });
    await router.sync();
    t.deepEqual([router.status().rows, router.match('/p0').target.location], [32, '/moved']);

    const restarted = await createRouter({ database });
    t.teardown(() => restarted.close());
    t.like(restarted.status(), { rows: 32, triggers: true });
  });
}
