import test from 'ava';
import { admin } from '../../admin/index.ts';
import { move, open, page, serve } from '../helpers/site.ts';

const evil = '"><img/src=x>';
const query = encodeURIComponent(evil);

/** Gets a page of an admin that has markup in its routes and its misses. */
async function visit(t, path) {
  const stored = [
    page(evil, `/${evil}`, { controller: evil, note: `</textarea>${evil}`, defaults: { [evil]: evil } }),
    move('/r', `route:${evil}x`),
  ];
  const router = await open(t, stored, { traffic: true });
  const get = await serve(t, admin(router, { authorize: () => ({ name: 'editor' }) }), router.routes());
  await get(`/x${query}`, { headers: { referer: `https://a.test/${evil}` } });
  return get(`/admin/${path}`);
}

const pages = [
  ['the list of routes', ''],
  ['a filtered list', `?search=${query}&variant=${query}&done=${query}`],
  ['the form of a stored route', `edit?name=${query}`],
  ['the page for an unknown route', `edit?name=${query}y`],
  ['the form of a new route', `new?path=${query}`],
  ['the URL tester', `test?url=/${query}`],
  ['the list of problems', 'problems'],
  ['the list of misses', 'misses'],
  ['a search of the misses', `misses?search=${query}&host=${query}`],
  ['the history', `history?name=${query}`],
];

for (const [title, path] of pages) {
  test(`${title} escapes stored and requested text`, async (t) => {
    const { text } = await visit(t, path);
    t.regex(text, /img(\/|%2F)src/, path);
    t.false(text.includes('<img/src'), path);
  });

  test(`${title} is sent with strict content and cache policies`, async (t) => {
    const { headers } = await visit(t, path);
    t.regex(headers['content-security-policy'], /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/);
    t.is(headers['cache-control'], 'no-store');
  });
}
