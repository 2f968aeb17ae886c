// The admin's pages and its check of URLs, over HTTP. Arguments: a table's size, and an empty database.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import Koa from 'koa';
import connect from 'knex';
import { connectionConfig } from '../lib/store/connection/address.ts';
import { loadAdmin, loadPackage, longestStall, median, milliseconds, type Figures } from './support.ts';
import { tableNamed } from './tables.ts';

const [size, database] = process.argv.slice(2) as [string, string];
const table = tableNamed(size);
const router = await (await loadPackage()).createRouter({ database, table: 'bench_admin', traffic: true });
const knex = connect(connectionConfig(database));
const routes = Array.from({ length: table.size }, (_, n) => table.route(n));
await router.store.apply(
  routes.map(({ name, path }, n) => ({ name, path, controller: 'page', defaults: { pageId: n } })),
);
// A third of the routes have hits, and all are old enough to count as unused.
const hits = routes.flatMap((_, n) =>
  n % 3 === 0 ? { route: n + 1, hits: (n * 7919) % 1000, last: Date.now() - n * 1e5 } : [],
);
await knex.batchInsert('bench_admin_hits', hits, 400);
await knex('bench_admin_history').update({ at: 0 });
if (database.startsWith('postgres')) await knex.raw('analyze');

const app = new Koa()
  .use((await loadAdmin()).admin(router, { authorize: () => ({ name: 'bench' }) }))
  .use(router.routes());
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
for (const { path } of routes.slice(0, 1000)) await (await fetch(`${origin}${path}/a/b/c/gone`)).text();

async function get(page: string): Promise<void> {
  const text = await (await fetch(`${origin}/admin${page}`)).text();
  if (!/\d stored route|dead links|Undo/.test(text)) throw new Error(`${page} lists nothing`);
}

const deep = `offset=${table.size / 2}`;
const PAGES = {
  'The first page': '/',
  'The last page': `/?offset=${table.size - 50}`,
  'Sorted by address': '/?sort=path',
  'Sorted by address, halfway': `/?sort=path&${deep}`,
  'Sorted by hits': '/?sort=hits&descending=true',
  'Sorted by last hit, halfway': `/?sort=lastHit&${deep}`,
  'Unused for 30 days': '/?unusedDays=30',
  'Unused for 30 days, by hits': '/?unusedDays=30&sort=hits&descending=true',
  "One import's routes": `/?batch=${(await router.store.history({ limit: 1 }))[0]!.batch}`,
  'A search with few results': '/?search=story-4242',
  'A search for a full URL': `/?search=https://example.com${routes[4242]!.path}/`,
  'A search with many results, sorted': '/?search=news&sort=path',
  'The same, deep': '/?search=news&sort=path&offset=10000',
  'The 404s': '/misses',
  'The history': '/history',
};
const figures: Figures = {};
let stall = 0;
for (const [title, page] of Object.entries(PAGES)) {
  const times: number[] = [];
  for (let round = 0; round < 5; round++) times.push(await milliseconds(() => get(page)));
  figures[title] = median(times);
  stall = Math.max(stall, await longestStall(() => get(page)));
}
figures['Longest stall on any of those'] = stall;
figures['`problems()`'] = await milliseconds(() => router.problems());

for (const [title, deadEvery] of [
  ['a tenth', 10],
  ['all', 1],
] as const) {
  const urls = routes.map(
    ({ path }, n) => `https://old.example.com${n % deadEvery === 0 ? `/archive${path}.html` : path}`,
  );
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: new Blob([JSON.stringify({ urls })]),
  };
  const check = async (): Promise<void> => {
    const response = await fetch(`${origin}/admin/api/check`, request);
    if (!response.ok) throw new Error(await response.text());
    await response.body!.pipeTo(new WritableStream());
  };
  figures[`A check of as many URLs, ${title} of them dead`] = await milliseconds(check);
  figures['Longest stall in a check'] = Math.max(figures['Longest stall in a check'] ?? 0, await longestStall(check));
}
console.log(JSON.stringify(figures));
process.exit();
