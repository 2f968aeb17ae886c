import { onDatabases } from '../helpers/databases.ts';
import { move, open, page } from '../helpers/site.ts';

const each = onDatabases();

const stored = [
  page('n1', '/blog'),
  page('n2', '/blog/post'),
  page('n3', '/blogger'),
  page('n4', '/index.php', { query: { id: '7' } }),
  page('n5', '/index.php', { query: { id: '70' } }),
  page('n6', '/index.php', { query: { option: 'shop', id: '8' } }),
  page('n7', '/crème-brûlée'),
  page('n8', '/%D0%9C%D0%BE%D1%81%D0%BA%D0%B2%D0%B0'),
  page('n9', '/price%20list.pdf'),
  page('n10', '/annual report'),
  page('n11', '/staff', { host: 'a.test' }),
  page('n12', '/staff', { host: 'b.test' }),
  move('/m', 'route:n3', { name: 'n13', note: '100% [sure]? ÄRGER' }),
  move('/k', 'https://c.test/far?x=1', { name: 'n14' }),
  page('n15', '/'),
  page('n16', '/item', { query: { sku: ':code' } }),
];
const searches = {
  '  /blog/post ': [2],
  '/blog/': [1, 2],
  '/blog/post/': [2],
  'https://a.test/blog/post/?utm_source=x#top': [2],
  'www.a.test/blog/post': [2],
  '/blogger': [3, 13],
  '/index.php?id=7': [4],
  'index.php?id=7&lang=de': [4],
  'http://a.test/index.php?option=shop': [6],
  '/item?sku=1': [16],
  CRÈME: [7],
  '/cr%C3%A8me-br%c3%bbl%C3%A9e': [7],
  'cre\u0300me': [7],
  мОСКВА: [8],
  'price list': [9],
  'annual%20report': [10],
  'https://B.test/staff': [12],
  'https://a.test/': [15],
  'https://c.test/far?x=1': [14],
  '% [sure]?': [13],
  ärger: [13],
  b_og: [],
  '.*': [],
  '%00': [],
  ['é'.repeat(9000)]: [],
};

each('a search finds an address however it was copied', async (t, { database }) => {
  const { store } = await open(t, stored, { database });
  for (const [search, expected] of Object.entries(searches)) {
    const found = await store.list({ search });
    t.deepEqual(
      found.map(({ name }) => Number(name.slice(1))),
      expected,
      search.slice(0, 50),
    );
  }
});

each('any page of any order is that of the whole list', async (t, { database, sql }) => {
  // Every sampled row has a path at the very end, so that the sample misleads.
  const pathOf = (n) => `/${n % 97 === 0 ? 'z' : 'p'}${String((n * 7919) % 6007).padStart(4, '0')}`;
  const rows = Array.from({ length: 5200 }, (_, at) => ({
    n: at + 1,
    path: pathOf(at + 1),
    hits: at % 9 === 0 ? at % 50 : 0,
  }));
  const { store } = await open(
    t,
    rows.map(({ n, path }) => page(`r${n}`, path, { defaults: { all: true } })),
    { database },
  );
  const hit = rows.filter(({ hits }) => hits > 0).map(({ n, hits }) => ({ route: n, hits, last: hits * 1000 }));
  await sql.batchInsert('routes_hits', hit, 200);
  for (const [sort, key] of [
    ['path', 'path'],
    ['hits', 'hits'],
    ['lastHit', 'hits'],
  ]) {
    const names = rows
      .toSorted((a, b) => (a[key] === b[key] ? a.n - b.n : a[key] < b[key] ? -1 : 1))
      .map(({ n }) => `r${n}`);
    for (const [offset, descending, defaults] of [
      [0, false],
      [0, true],
      [2600, false],
      [2600, true],
      [5190, false],
      [10, true, { all: true }],
    ]) {
      const listed = await store.list({ sort, descending, offset, defaults, limit: 20 });
      const expected = (descending ? names.toReversed() : names).slice(offset, offset + 20);
      t.deepEqual(
        listed.map(({ name }) => name),
        expected,
        `${sort} ${offset} ${descending}`,
      );
    }
  }
});

each(
  'a route is unused if its last hit is old, or it never had one and is old itself',
  async (t, { database, sql }) => {
    const { store } = await open(
      t,
      ['never', 'lately', 'long-ago'].map((name) => page(name, `/${name}`)),
      { database },
    );
    await sql('routes_history').where('id', '>', 0).update({ at: 1 });
    await store.create(page('new', '/new'));
    await sql('routes_hits').insert([
      { route: 2, hits: 1, last: Date.now() },
      { route: 3, hits: 9, last: 1 },
    ]);
    t.deepEqual(
      (await store.list({ unusedDays: 30 })).map(({ name }) => name),
      ['never', 'long-ago'],
    );
    t.is(await store.count({ unusedDays: 30, search: 'never' }), 1);
  },
);

each("a batch's routes are those that it added or changed", async (t, { database }) => {
  const { store } = await open(t, [page('kept', '/kept'), page('changed', '/c'), page('removed', '/r')], { database });
  await store.apply([page('kept', '/kept'), page('changed', '/d'), page('added', '/a')], { replace: true });
  const [{ batch }] = await store.history();
  await store.create(page('removed', '/r'));
  t.deepEqual(
    (await store.list({ batch })).map(({ name }) => name),
    ['changed', 'added'],
  );
  t.is(await store.count({ batch: batch + 9 }), 0);
});
