import test from 'ava';
import { apiEndpoints } from '../../admin/api/index.ts';
import { admin } from '../../admin/index.ts';
import { pageEndpoints } from '../../admin/pages/index.ts';
import { open, page, serve } from '../helpers/site.ts';

const JSON_TYPE = { 'content-type': 'application/json' };
const signIn = (get, fields) =>
  get('/admin/sign-in', {
    method: 'POST',
    headers: { origin: 'http://site.test' },
    body: new URLSearchParams(fields).toString(),
  });

test('there is no admin without authorize or a password', async (t) => {
  const router = await open(t);
  for (const options of [undefined, {}, { password: '' }, { password: undefined, authorize: true }])
    t.throws(() => admin(router, options), { message: /"authorize" or a "password"/ });
});

/** Gives a function that tells the status of an endpoint, in an admin that lets in only viewers. */
async function forViewers(t) {
  const router = await open(t, [page('1', '/a')], { traffic: true });
  const get = await serve(
    t,
    admin(router, { authorize: (ctx) => ctx.get('x-viewer') && { name: 'viewer', readOnly: true } }),
  );
  return async (method, path, headers) =>
    (await get(`/admin${path.replace(/:\w+/, '1')}`, { method, headers: { ...JSON_TYPE, ...headers } })).status;
}

test('every endpoint is closed to strangers', async (t) => {
  const status = await forViewers(t);
  for (const { method, path } of [...pageEndpoints, ...apiEndpoints]) t.is(await status(method, path, {}), 403, path);
});

test('every write, and nothing else, is closed to viewers', async (t) => {
  const status = await forViewers(t);
  for (const { method, path } of [...pageEndpoints, ...apiEndpoints]) {
    t.is(
      (await status(method, path, { 'x-viewer': 'yes' })) === 403,
      method !== 'GET' && !['/trial', '/check', '/api/check', '/api/preview'].includes(path),
      `${method} ${path}`,
    );
  }
});

const writes = [
  ['a script', { ...JSON_TYPE }, true],
  ['a page that the browser calls same-origin', { 'sec-fetch-site': 'same-origin' }, true],
  ['a page with this origin', { origin: 'https://site.test' }, true],
  ['a plain-text form of unknown origin', { 'content-type': 'text/plain' }, false],
  ['a sibling site', { ...JSON_TYPE, 'sec-fetch-site': 'same-site' }, false],
  ['an origin that only starts like this one', { ...JSON_TYPE, origin: 'http://site.test.other.test' }, false],
  ['an opaque origin', { ...JSON_TYPE, origin: 'null' }, false],
];

for (const [sender, headers, taken] of writes) {
  test(`a write from ${sender} is ${taken ? 'taken' : 'refused'}`, async (t) => {
    const get = await serve(t, admin(await open(t), { authorize: () => ({ name: 'editor' }) }));
    t.is((await get('/admin/api/import', { method: 'POST', headers, body: '[]' })).status, taken ? 200 : 403);
  });
}

const withPassword = async (t, password = 'secret') => serve(t, admin(await open(t), { password }));
const statusWith = async (get, cookie) => (await get('/admin/api/status', { headers: { cookie } })).status;

async function session(t) {
  const { headers } = await signIn(await withPassword(t), { password: 'secret', name: 'Editor' });
  const [setCookie] = headers['set-cookie'];
  return { setCookie, cookie: setCookie.split(';')[0] };
}

test('a stranger is sent to sign in, with the way back', async (t) => {
  const get = await withPassword(t);
  t.is((await get('/admin/history?name=a')).location, '/admin/sign-in?next=%2Fhistory%3Fname%3Da');
});

test('signing in never leads to another site', async (t) => {
  t.is((await signIn(await withPassword(t), { password: 'secret', next: '//other.test' })).location, '/admin/');
});

test('the session cookie is confined to the admin', async (t) => {
  t.regex((await session(t)).setCookie, /; Path=\/admin; Max-Age=43200; HttpOnly; SameSite=Lax$/);
});

test('a session is good on another process', async (t) => {
  const { cookie } = await session(t);
  t.is(await statusWith(await withPassword(t), cookie), 200);
});

test('a session ends when the password changes', async (t) => {
  const { cookie } = await session(t);
  t.is(await statusWith(await withPassword(t, 'changed'), cookie), 401);
});

test('a session that was tampered with is refused', async (t) => {
  const { cookie } = await session(t);
  t.is(await statusWith(await withPassword(t), cookie.replace('=1', '=2')), 401);
});

test.serial('a session expires after twelve hours', async (t) => {
  const { cookie } = await session(t);
  const get = await withPassword(t);
  const { now } = Date;
  t.teardown(() => (Date.now = now));
  Date.now = () => now() + 43_201_000;
  t.is(await statusWith(get, cookie), 401);
});

test('guessing is cut off, by form and by header', async (t) => {
  const get = await serve(t, admin(await open(t), { password: 'secret' }));
  const bearer = async (password) =>
    (await get('/admin/api/status', { headers: { authorization: `Bearer ${password}` } })).status;
  t.is(await bearer('secret'), 200);
  for (let guess = 0; guess < 5; guess++)
    t.deepEqual([await bearer(guess), (await signIn(get, { password: guess })).status], [401, 401]);
  t.deepEqual([await bearer('secret'), (await signIn(get, { password: 'secret' })).status], [429, 429]);
});
