import test from 'ava';
import { admin } from '../../admin/index.ts';
import { open, page, serve } from '../helpers/site.ts';

async function site(t, stored = [], options = {}) {
  const router = await open(t, stored, options);
  const get = await serve(t, admin(router, { authorize: () => ({ name: 'editor' }) }), router.routes());
  const post = (path, fields) =>
    get(`/admin${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/x-www-form-urlencoded', 'sec-fetch-site': 'same-origin' },
      body: new URLSearchParams({ kind: 'redirect', active: 'on', keepQuery: 'on', ...fields }).toString(),
    });
  return { router, post };
}

// What is typed as the address and the target; a URL and where it goes; a URL that must not match.
const readings = [
  [
    'https://w.test/wiki/Category:Tea',
    '/tea',
    'https://w.test/wiki/Category:Tea',
    '/tea',
    'https://w.test/wiki/CategoryFoo',
  ],
  ['/wiki/Help:Index/:page', '/help/:page', '/wiki/Help:Index/a', '/help/a', '/wiki/HelpX/a'],
  ['/wiki/M*A*S*H', '/tv', '/wiki/M*A*S*H', '/tv', '/wiki/Mx'],
  ['/at/10:30', '/b', '/at/10:30', '/b', '/at/1030'],
  ['/tea_(green)+more!', '/b', '/tea_(green)+more!', '/b', '/tea_green'],
  ['/a?utm_source=mail&utm_medium=x&fbclid=1', '/b', '/a', '/b', '/ab'],
  ['/a?id=7&gclid=1', '/b', '/a?id=7', '/b', '/a?id=8'],
  ['/a?id=:id', '/b/:id', '/a?id=7', '/b/7', '/a'],
  ['/a?q=(.*)', '/b', '/a?q=(.*)', '/b', '/a?q=x'],
  ['www.shop.test/staff', '/team', 'https://www.shop.test/staff', '/team', '/www.shop.test/staff'],
  ['shop.test/staff', 'other.test/team', 'https://shop.test/staff', 'https://other.test/team', '/staff'],
  ['  about.html ', '/about', '/about.html', '/about', '/about'],
  ['/old/(.*)', '/new/$1', '/old/a/b', '/new/a/b', '/older/a'],
  ['/old/(.*)', '/new/(.*)', '/old/a/b', '/new/a/b', '/x/old/a'],
  ['/old/(.*)', '/new/*', '/old/a', '/new/a', '/x/old/a'],
  ['/old/.*', '/new', '/old/a', '/new', '/older'],
  ['^/old/(.*)$', '/new/$1', '/old/a', '/new/a', '/older/a'],
  ['^old/(\\d+)$', '/new/\\1', '/old/12', '/new/12', '/old/a'],
  ['https://a.test/caf%C3%A9/(.*)', '/new/$1', 'https://a.test/café/x', '/new/x', 'https://b.test/café/x'],
  ['www.a.test/old/(.*)', '/new/$1', 'https://www.a.test/old/x', '/new/x', '/old/x'],
  ['/old-*', '/new-*', '/old-a', '/new-a', '/older'],
  ['/docs/*.html', '/manual/*', '/docs/a.html', '/manual/a', '/docs/a.pdf'],
  ['/old/*', '/new/*', '/old/a/b', '/new/a/b', '/older'],
  ['/old/*rest', '/new/:rest', '/old/a/b', '/new/a/b', '/older'],
  ['/item-:id', '/b', '/item-7', '/b', '/item'],
  ['/v:number', '/version/:number', '/v2', '/version/2', '/x2'],
  ['/blog/{slug}', '/news/{slug}', '/blog/a', '/news/a', '/blog'],
  ['/a{/:page}', '/b', '/a', '/b', '/a/1/2'],
  ['{/:lang}/a', '/b', '/de/a', '/b', '/de/c'],
];

for (const [path, redirect, url, location, other] of readings) {
  test(`${path} to ${redirect} takes ${url}, and not ${other}`, async (t) => {
    const { router, post } = await site(t);
    t.regex((await post('/save', { path, redirect })).location, /done=saved$/);
    t.is(router.match(url)?.target.location, location);
    t.is(router.match(other), null);
  });
}

const sentences = [
  [{ path: '/old/(.*)', redirect: '/new/$1' }, 'regular expression: /old/anything goes to /new/anything.'],
  [{ path: '/old/*' }, 'Matches everything under /old, such as /old/anything.'],
  [{ path: '/blog/:slug', kind: 'status', statusStatus: '410' }, 'of this shape: /blog/anything answers 410.'],
  [{ path: '/a?utm_source=x', redirect: '/b' }, '/a goes to /b. Left out, as it only tracks a campaign: utm_source.'],
  [{ path: '^/a\\.php?id=(\\d+)', redirect: '/b' }, 'has a query, and a regex sees only the path.'],
];

for (const [fields, expected] of sentences) {
  test(`under ${fields.path} it says: ${expected}`, async (t) => {
    const { text } = await (await site(t)).post('/trial', fields);
    const sentence = /<template.*<\/template>/s.exec(text)[0].replace(/<[^>]*>/g, '');
    t.true(sentence.trim().endsWith(expected), sentence);
  });
}

test("a pasted URL loses the router's prefix", async (t) => {
  const { router, post } = await site(t, [], { prefix: '/shop' });
  await post('/save', { path: 'https://a.test/shop/old', redirect: '/new' });
  t.is(router.match('https://a.test/shop/old').target.location, '/shop/new');
});

test('a chosen type is not guessed at', async (t) => {
  const { router, post } = await site(t);
  await post('/save', { path: '/a/:b/(.*)', type: 'literal', redirect: '/c' });
  t.deepEqual([router.match('/a/:b/(.*)').target.location, router.match('/a/x/y')], ['/c', null]);
});

test('a redirect with an end is temporary, unless it is said to be permanent', async (t) => {
  const { router, post } = await site(t);
  await post('/save', { path: '/a', redirect: '/c', endsAt: '2101-01-01T00:00' });
  await post('/save', { path: '/b', redirect: '/c', endsAt: '2101-01-01T00:00', redirectStatus: '301' });
  t.deepEqual(
    ['/a', '/b'].map((url) => router.match(url).target.status),
    [302, 301],
  );
});

const edit = {
  original: 'p',
  name: 'p',
  version: '1',
  kind: 'controller',
  controller: 'page',
  action: 'show',
  path: '/p',
  redirectOld: 'on',
};

for (const [what, stored, fields, count] of [
  ['adding a query condition', {}, { queryKey: 'id', queryValue: '7' }, 1],
  ['adding a variant', {}, { variant: 'acme' }, 1],
  ['dropping a query condition', { query: { id: '7' } }, {}, 1],
  ['changing a query condition', { query: { id: '7' } }, { queryKey: 'id', queryValue: '8' }, 2],
]) {
  test(`${what} leaves ${count > 1 ? 'a' : 'no'} redirect`, async (t) => {
    const { router, post } = await site(t, [page('p', '/p', stored)]);
    t.regex((await post('/save', { ...edit, ...fields })).location, /done=saved$/);
    t.is(await router.store.count(), count);
  });
}

for (const [what, fields, count] of [
  ['a new route', { path: '/a', redirect: '/b' }, 2],
  ['a new route with a name', { name: 'n', path: '/a', redirect: '/b' }, 2],
  ['a move', { ...edit, path: '/q' }, 2],
  ['a rename', { ...edit, name: 'q' }, 1],
]) {
  test(`${what} that is sent twice is saved once, and says so both times`, async (t) => {
    const { router, post } = await site(t, [page('p', '/p')]);
    const answers = [
      ...(await Promise.all([post('/save', fields), post('/save', fields)])),
      await post('/save', fields),
    ];
    t.deepEqual(
      answers.map(({ location }) => location),
      Array(3).fill('/admin/?done=saved'),
    );
    t.is(await router.store.count(), count);
  });
}

for (const back of ['//evil.test', 'https://evil.test', '/\\evil.test', '/../x', '/?a=\r\nb']) {
  test(`${JSON.stringify(back)} is no page to go back to`, async (t) => {
    const { post } = await site(t);
    t.is((await post('/save', { path: '/a', redirect: '/b', back })).location, '/admin/?done=saved');
  });
}
