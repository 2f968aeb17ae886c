import test from 'ava';
import { admin } from '../../admin/index.ts';
import { move, open, page, serve } from '../helpers/site.ts';

async function site(t, stored, options = { traffic: true }) {
  const router = await open(t, stored, options);
  const authorize = (ctx) => ({ name: 'editor', readOnly: ctx.get('x-read-only') !== '' });
  const get = await serve(t, admin(router, { authorize }), router.routes());
  const api = (path) => get(`/admin/api/${path}`);
  const post = (path, body, headers = {}) => {
    const type = typeof body === 'string' ? 'application/octet-stream' : 'application/json';
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    return get(`/admin/api/${path}`, { method: 'POST', body: text, headers: { 'content-type': type, ...headers } });
  };
  return { router, get, api, post };
}

const moves = [move('/a', '/b', { name: 'a' }), move('/b', '/c', { name: 'b' }), move('/x', '/y', { name: 'x' })];

test('routes are sorted by hits, which the answer has', async (t) => {
  const { get, api } = await site(t, moves);
  for (const path of ['/x', '/x', '/a']) await get(path);
  const { json } = await api('routes?sort=hits&descending=true');
  t.deepEqual([json.routes.map(({ name }) => name), json.hits.x.hits], [['x', 'a', 'b'], 2]);
});

test('without counting, nothing is called unused', async (t) => {
  const { api } = await site(t, moves, {});
  t.regex((await api('routes?unusedDays=1')).json.issues[0].message, /Traffic is not counted/);
});

for (const format of ['csv', 'json']) {
  test(`a filtered ${format} export has hits, and imports again unchanged`, async (t) => {
    const { get, api, post } = await site(t, moves);
    await get('/x');
    const { text } = await api(`export?format=${format}&search=/x`);
    t.regex(text, /lastHit/);
    t.like((await post('import', text)).json, { format, added: [], changed: [], unchanged: 1 });
    t.notRegex((await api(`export?format=${format}`)).text, /lastHit/);
  });
}

test('bulk acts on all that a filter finds, in one write', async (t) => {
  const { router, post } = await site(t, moves);
  const { json } = await post('bulk', { action: 'disable', filter: { search: '/b', active: true } });
  t.deepEqual([json.done, (await router.store.history())[0].batchSize], [['a', 'b'], 2]);
});

for (const filter of [{}, { search: ' ' }, { search: '/a', hots: 'a.test' }, undefined]) {
  test(`bulk refuses the filter ${JSON.stringify(filter)}`, async (t) => {
    const { router, post } = await site(t, moves);
    t.is((await post('bulk', { action: 'delete', filter })).status, 422);
    t.is(await router.store.count(), 3);
  });
}

test('flatten leaves a chain through a temporary redirect', async (t) => {
  const { router, post } = await site(t, [...moves, move('/p', '/q'), move('/q', '/r', { status: 302 })]);
  t.deepEqual((await post('flatten')).json, { done: ['a'], refused: [] });
  t.deepEqual(
    ['/a', '/p'].map((url) => router.match(url).target.location),
    ['/c', '/q'],
  );
});

test('a dry run of one pasted row gives its source, its target and its chains', async (t) => {
  const { post } = await site(t, moves);
  const { json } = await post('import?dryRun=true', '/w\t/x');
  t.like(json, { preview: [{ after: { path: '/w', redirect: '/x' } }], chains: [['/w', '/x', '/y']] });
});

test("an import's file is in the history, its routes are listed, and the rest of it can be undone", async (t) => {
  const { router, api, post } = await site(t, moves);
  const { added } = (await post('import?file=new.csv', '/m,/n\n/o,/p')).json;
  const [{ id, batch, file }] = (await api('history')).json.entries;
  t.deepEqual([file, (await api(`routes?batch=${batch}`)).json.total], ['new.csv', 2]);
  await router.store.update(added[0], { note: 'mine' });
  t.is((await post(`history/${id}/revert`)).status, 409);
  t.like((await post(`history/${id}/revert?skipRefused=true`)).json, {
    removed: [added[1]],
    skipped: [{ path: '/m' }],
  });
});

test('the referrers of a route are those whose way passes it', async (t) => {
  const { api } = await site(t, [...moves, page('c', '/c'), move('/abroad', 'https://other.test/c')]);
  t.deepEqual(
    (await api('routes/c/referrers')).json.referrers.map(({ name }) => name),
    ['b', 'a'],
  );
});

test('a check takes more than a mebibyte, keeps the order, and is open to a reader', async (t) => {
  const { post } = await site(t, [page('a', '/a')]);
  const urls = [...Array.from({ length: 1100 }, (_, n) => `/${n}?${'x'.repeat(1000)}`), '/a'];
  const { results } = (await post('check', { urls }, { 'x-read-only': 'yes' })).json;
  t.deepEqual(
    results.map(({ url }) => url),
    urls,
  );
  t.deepEqual(
    results.filter(({ ok }) => ok),
    [{ url: '/a', ok: true, end: 'page', hops: 0, final: '/a' }],
  );
});

test('a check takes a file, or no URLs at all', async (t) => {
  const { post } = await site(t, [page('a', '/a')]);
  t.like((await post('check', '/a\n/b')).json.results, [{ ok: true }, { ok: false }]);
  t.deepEqual((await post('check', { urls: [] })).json, { results: [] });
});

test('dead addresses are redirected as text, and one that a disabled route has is named', async (t) => {
  const { router, post } = await site(t, [page('off', '/off', { active: false })]);
  const redirects = ['/a:b?id=7&utm_source=x', '/a:b?id=7', '/off', '/to'].map((from) => ({ from, to: '/to' }));
  const { json } = await post('redirects', { redirects });
  t.deepEqual([json.added.length, json.refused.map(({ from }) => from)], [1, ['/off', '/to']]);
  t.deepEqual([router.match('/a:b?id=7').target.location, router.match('/ax?id=7')], ['/to', null]);
});

test('404s are filtered by host and text, and exported', async (t) => {
  const { get, api } = await site(t, []);
  for (const [path, host] of [
    ['/caf%C3%A9', 'A.test:81'],
    ['/caf%C3%A9', 'b.test'],
    ['/x', 'a.test'],
  ])
    await get(path, { host });
  const { misses } = (await api('misses?host=a.test&search=CAF%C3%89/')).json;
  t.deepEqual(
    misses.map(({ host, path }) => host + path),
    ['a.test/caf%C3%A9'],
  );
  t.is((await api('misses/export?search=https://b.test/caf%C3%A9')).text.split('\n').length, 3);
});

test('pasted cells may hold a wildcard on both sides', async (t) => {
  const { router, post } = await site(t, []);
  t.like((await post('import?pasted=true', '/a\t/b\n/sale/*\t/teas/*')).json, { skipped: [] });
  t.is(router.match('/sale/green').target.location, '/teas/green');
});
