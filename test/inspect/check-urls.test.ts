import KoaRouter from '@koa/router';
import test from 'ava';
import { editingOf } from '../../lib/router/editing.ts';
import { move, open, page } from '../helpers/site.ts';

const stored = [
  page('about', '/about'),
  page('post', '/blog/:slug'),
  page('idle', '/idle', { controller: 'absent' }),
  page('off', '/off', { active: false }),
  page('german', '/kontakt', { host: 'de.test' }),
  move('/one', 'route:about'),
  move('/two', '/one'),
  move('/own', 'https://site.test/about'),
  move('/away', 'https://other.test/x'),
  move('/to-nothing', '/old/about.html'),
  move('/index.php', '/about', { query: { id: '7' } }),
  move('/to-code', '/health'),
  { path: '/alias', rewrite: '/about' },
  { path: '/gone', status: 410 },
  { path: '/soft', rewrite: '/about', status: 404 },
  { path: '/file.pdf', pass: true },
];

async function check(t, urls) {
  const statics = new KoaRouter().get('/health', () => {}).get('{*any}', (_ctx, next) => next());
  const options = {
    controllers: { page: { show() {} } },
    static: [statics],
    routes: [move('/ping', '/pong'), move('/pong', '/ping')],
  };
  return editingOf(await open(t, stored, { ...options, origin: 'https://site.test' })).checkUrls(urls);
}

// The URL; how it ends, after how many redirects, and whether there is a doubt.
for (const [url, ok, end, hops, hasDoubt] of [
  ['https://old.test/ABOUT/?utm_source=x#top', true, 'page', 0, false],
  ['www.old.test/two', true, 'page', 2, false],
  ['/own', true, 'page', 1, false],
  ['/alias', true, 'page', 0, false],
  ['/index.php?id=7', true, 'page', 1, false],
  ['/to-code', true, 'page', 1, false],
  ['https://de.test/kontakt', true, 'page', 0, false],
  ['/blog/anything', true, 'page', 0, true],
  ['/away', true, 'external', 1, true],
  ['https://site.test/kontakt', false, 'unmatched', 0, true],
  ['/index.php?id=8', false, 'unmatched', 0, true],
  ['/idle', false, 'unmatched', 0, true],
  ['/off', false, 'unmatched', 0, true],
  ['/file.pdf', false, 'unmatched', 0, true],
  ['/to-nothing', false, 'unmatched', 1, true],
  ['/gone', false, 'gone', 0, false],
  ['/soft', false, 'gone', 0, false],
  ['/ping', false, 'loop', 2, false],
  ['', false, 'invalid', 0, false],
  ['mailto:a@b.test', false, 'invalid', 0, false],
  ['not a url', false, 'invalid', 0, false],
]) {
  test(`"${url}" ends as ${end} after ${hops} redirects`, async (t) => {
    const [result] = await check(t, [url]);
    t.deepEqual([result.url, result.ok, result.end, result.hops, 'doubt' in result], [url, ok, end, hops, hasDoubt]);
  });
}

for (const [way, others] of [
  ['a scan', 0],
  ['the index', 40],
]) {
  test(`${way} suggests a live page of the host, for where the way ends`, async (t) => {
    const urls = [
      '/to-nothing',
      '/abouut?id=1',
      'https://de.test/alt/kontakt',
      'https://site.test/alt/kontakt',
      '/old/off',
    ];
    const results = await check(t, [...urls, ...Array.from({ length: others }, (_, n) => `/${n}`)]);
    t.deepEqual(
      results.slice(0, 5).map(({ suggestion }) => suggestion && `${suggestion.from} ${suggestion.name}`),
      ['/old/about.html about', '/abouut?id=1 about', '/alt/kontakt german', null, null],
    );
  });
}

test('among many alike pages, each old URL gets its own', async (t) => {
  const numbers = Array.from({ length: 3000 }, (_, n) => n);
  const router = await open(
    t,
    numbers.map((n) => page(`p${n}`, `/articles/story-number-${n}`)),
  );
  const results = await editingOf(router).checkUrls(numbers.map((n) => `/news/2019/story-number-${n}.html`));
  t.deepEqual(
    results.map(({ suggestion }) => suggestion.name),
    numbers.map((n) => `p${n}`),
  );
});
