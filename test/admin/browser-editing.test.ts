import { admin } from '../../admin/index.ts';
import { browserPath } from '../helpers/browser.ts';
import { testWith } from '../helpers/databases.ts';
import { inBrowser } from '../helpers/editor.ts';
import { move, page, serve } from '../helpers/site.ts';

const test = testWith(browserPath, 'Chromium');
const editor = inBrowser();

async function fillInRedirect({ fill }) {
  await fill('Address', '/old');
  await fill('Redirect to', '/new');
}

test('a form outlives the session, and a wrong password', async (t) => {
  const session = await editor(t, []);
  const { router, tab, visit, sees, press, fill, accessible } = session;
  await visit('/new');
  await fillInRedirect(session);
  await fill('Name', 'mine');
  await fill('Note', 'two\nlines');
  await tab.context().clearCookies();
  await press('Save');
  await sees('Nothing is lost');
  await accessible();
  await fill('Your name', 'Again');
  await fill('Password', 'wrong');
  await press('Sign in');
  await sees('not the password');
  t.is(await router.store.count(), 0);
  await fill('Password', 'secret');
  await press('Sign in');
  await sees('Saved. It is live.');
  t.like((await router.store.history())[0], {
    actor: 'Again',
    after: { name: 'mine', redirect: '/new', note: 'two\nlines' },
  });
});

test("a form stays open while the application's own session has ended", async (t) => {
  const session = await editor(t, []);
  const { router, tab, sees, press } = session;
  let isIn = true;
  const toLogin = (ctx, next) => (isIn ? next() : ctx.redirect('/login'));
  const { port } = await serve(t, toLogin, admin(router, { authorize: () => ({ name: 'editor' }) }));
  await tab.goto(`http://127.0.0.1:${port}/admin/new`);
  await fillInRedirect(session);
  isIn = false;
  await press('Save');
  await sees('Not sent.');
  isIn = true;
  await press('Save');
  await sees('Saved. It is live.');
  t.is(router.match('/old').target.location, '/new');
});

test('a double click on Save saves once', async (t) => {
  const session = await editor(t, []);
  const { router, tab, visit, sees } = session;
  await visit('/new');
  await fillInRedirect(session);
  await tab.getByRole('button', { name: 'Save' }).dblclick();
  await sees('Saved. It is live.');
  t.is((await router.store.history()).length, 1);
});

test("saving and deleting keep the list's filter", async (t) => {
  const { tab, visit, sees, press, fill, follow } = await editor(t, [
    move('/tea/a', '/x'),
    move('/tea/b', '/x'),
    move('/c', '/x'),
  ]);
  await visit('/?search=tea&sort=path');
  await follow('/tea/a');
  await fill('Note', 'seen');
  await press('Save');
  await sees('Saved.');
  await follow('/tea/b');
  await press('Delete');
  await sees('1 route deleted');
  t.regex(tab.url(), /\?search=tea&sort=path&/);
  t.deepEqual(await tab.locator('#routes .path').allTextContents(), ['/tea/a']);
});

test("times are entered and shown in the browser's zone", async (t) => {
  const session = await editor(t, [], { timezoneId: 'Asia/Tokyo' });
  const { router, tab, visit, sees, press, fill, follow, shown } = session;
  await visit('/new');
  await fillInRedirect(session);
  await tab.getByText('Conditions, patterns and timing').click();
  await fill('Starts (Asia/Tokyo)', '2100-01-01T08:00');
  await fill('Ends (Asia/Tokyo)', '2100-02-01T08:00');
  await sees('Not live until 1 Jan 2100, 08:00');
  t.regex(await tab.locator('#redirectStatus :checked').innerText(), /302/);
  await press('Save');
  await sees('It is not live yet, and starts on 1 Jan 2100, 08:00');
  t.like((await router.store.list())[0], { startsAt: '2099-12-31T23:00:00.000Z', status: 302 });
  t.notRegex(await shown(), /UTC/);
  await follow('/old');
  t.is(await tab.getByLabel('Starts (Asia/Tokyo)').inputValue(), '2100-01-01T08:00');
  await visit('/test?url=/old');
  await sees('It applies only from 1 Jan 2100, 08:00');
});

test('an untouched form keeps a time in the hour that the clocks repeat, and a permanent redirect that ends', async (t) => {
  const stored = [move('/a', '/b', { name: 'a', endsAt: '2100-10-31T01:30:00Z' })];
  const { router, visit, sees, press } = await editor(t, stored, { timezoneId: 'Europe/Berlin' });
  await visit('/edit?name=a');
  await press('Save');
  await sees('Saved.');
  t.is((await router.store.get('a')).version, 1);
});

const section = [
  page('tea', '/tea'),
  page('green', '/tea/green'),
  page('post', '/tea/notes/:slug'),
  page('team', '/team'),
];

async function moveTea({ visit, fill, press, sees }) {
  await visit('/edit?name=tea');
  await fill('Address', '/drinks');
  await fill('Note', 'renamed');
  await press('Save');
  await sees('Take along the 2 pages under /tea?');
}

test('a section moves with its page, in one write', async (t) => {
  const session = await editor(t, section);
  const { router, get, sees, press, accessible } = session;
  await moveTea(session);
  await sees('/tea/green → /drinks/green');
  await accessible();
  t.is((await router.store.get('tea')).path, '/tea');
  await press('Move all 3 pages');
  await sees('3 pages moved');
  t.deepEqual([(await get('/tea')).location, (await get('/tea/notes/a')).location], ['/drinks', '/drinks/notes/a']);
  t.is((await router.store.get('tea')).note, 'renamed');
  await router.store.revert((await router.store.history())[0].id);
  t.deepEqual([(await get('/tea/green')).text, await router.store.count()], ['page', 4]);
});

test('a page whose section cannot follow may move alone, and the form is not lost meanwhile', async (t) => {
  const session = await editor(t, [...section, page('taken', '/drinks/green')]);
  const { get, tab, sees, press } = session;
  await moveTea(session);
  await sees('They cannot move there');
  await press('Back to the form');
  t.is(await tab.getByLabel('Note').inputValue(), 'renamed');
  await press('Save');
  await press('Move only this page');
  await sees('Saved.');
  t.deepEqual([(await get('/tea')).location, (await get('/tea/green')).text], ['/drinks', 'page']);
});

const linked = [page('tea', '/tea'), move('/a', '/TEA/'), move('/b', '/a'), move('/other', '/x')];

test('deleting a page tells of the redirects that lead to it, and can take them along', async (t) => {
  const { router, visit, sees, press, accessible } = await editor(t, [...linked, move('/c', 'route:tea')]);
  await visit('/edit?name=tea');
  await press('Delete');
  await sees('3 redirects lead here');
  await accessible();
  await press('Delete the redirects too');
  await sees('4 routes deleted');
  t.deepEqual(
    (await router.store.list()).map(({ path }) => path),
    ['/other'],
  );
});

test('disabling a page tells of them too', async (t) => {
  const { router, tab, visit, sees, press } = await editor(t, linked);
  await visit('/edit?name=tea');
  await tab.getByLabel('Enabled').uncheck();
  await press('Save');
  await sees('2 redirects lead here');
  t.true(router.has('tea'));
  await press('Disable anyway');
  await sees('It is not live');
  t.false(router.has('tea'));
});

test('no page shows a generated name or route:NAME, nor variants that the site does not have', async (t) => {
  const { router, tab, visit, shown } = await editor(t, [
    page(undefined, '/guides'),
    move('/a', '/b'),
    move('/b', '/c'),
  ]);
  const [{ name }] = await router.store.list();
  await router.store.update(name, { path: '/manual' }, { redirectOld: true });
  await router.store.apply([move('/a', '/z', { priority: -1, name: 'loser' }), move('/dead', 'route:gone-0a1b2c3d')]);
  for (const path of [
    '/',
    '/problems',
    '/history',
    '/test?url=/guides',
    '/test?url=/a',
    `/edit?name=${name}`,
    `/history?name=${name}`,
  ]) {
    await visit(path);
    t.notRegex(await shown(), /-[\da-f]{8}\b|route:(?!gone)|variant/i, path);
    t.is(await tab.locator('[name^=variant]').count(), 0, path);
  }
});

test("a redirect to a page shows that page's address, and still follows it after an edit", async (t) => {
  const { router, tab, visit, sees, press, fill } = await editor(t, [
    page('tea', '/tea'),
    move('/a', 'route:tea#top', { name: 'a' }),
  ]);
  await visit('/edit?name=a');
  t.is(await tab.getByLabel('Redirect to').inputValue(), '/tea#top');
  await fill('Note', 'seen');
  await press('Save');
  await sees('Saved.');
  t.is((await router.store.get('a')).redirect, 'route:tea#top');
});

test('the target field suggests pages as one types', async (t) => {
  const { tab, visit, fill } = await editor(t, [
    ...section,
    page('off', '/tea/off', { active: false }),
    move('/teapot', '/x'),
  ]);
  await visit('/new');
  await fill('Redirect to', 'TEA');
  await tab.locator('#targets option').first().waitFor({ state: 'attached' });
  t.deepEqual(await tab.locator('#targets option').evaluateAll((all) => all.map(({ value }) => value)), [
    '/tea',
    '/team',
    '/tea/green',
  ]);
});
