import { browserPath } from '../helpers/browser.ts';
import { testWith } from '../helpers/databases.ts';
import { inBrowser } from '../helpers/editor.ts';
import { move, page } from '../helpers/site.ts';

const test = testWith(browserPath, 'Chromium');
const editor = inBrowser();

const pages = [page('team', '/about/team'), page('green', '/tea/green-sencha'), page('black', '/tea/black-assam')];
const listed = (tab) => tab.locator('tbody th .path').allTextContents();

test('404s are told apart by host, searched, exported, and redirected together on their own host', async (t) => {
  const { get, tab, visit, sees, press, fill, follow, download, accessible } = await editor(t, pages);
  for (const path of ['/shop/green-sencha', '/shop/black-assam', '/staff/team']) await get(path, { host: 'a.test' });
  await get('/shop/green-sencha', { host: 'b.test' });
  await visit('/misses');
  await fill('Search', 'SHOP');
  await tab.getByLabel('Host', { exact: true }).selectOption('a.test');
  await press('Filter');
  await sees('2 dead links');
  t.regex(
    await download(() => follow('Export')),
    /^path,host,hits,last,referrer,suggestion\n(\/shop\/.*,a\.test,1,.*,\/tea\/.*\n){2}$/,
  );
  await tab.getByLabel('Select all').check();
  await accessible();
  await press('Redirect', true);
  await sees('2 redirects added');
  await sees('No dead link fits');
  t.is((await get('/shop/black-assam', { host: 'a.test' })).location, '/tea/black-assam');
  t.is((await get('/shop/green-sencha', { host: 'b.test' })).status, 404);
});

test('ticked 404s go to one typed target, by the Enter key too', async (t) => {
  const { get, tab, visit, sees, fill } = await editor(t, pages);
  for (const path of ['/staff/team', '/staff/team', '/x:y', '/z/*']) await get(path);
  await visit('/misses');
  await tab.getByLabel('Select /x:y').check();
  await tab.getByLabel('Select /z/*').check();
  await fill('Redirect the selected to', '/about/team');
  await tab.keyboard.press('Enter');
  await sees('2 redirects added');
  t.deepEqual(await listed(tab), ['/staff/team']);
  t.deepEqual([(await get('/x:y')).location, (await get('/z/a')).status], ['/about/team', 404]);
});

test('ticked 404s are ignored for good, and a star in one stays text', async (t) => {
  const { get, tab, visit, sees, press } = await editor(t, []);
  await Promise.all([get('/*'), get('/.env')]);
  await visit('/misses');
  await tab.getByLabel('Select all').check();
  await press('Ignore for good');
  await sees('2 patterns added');
  await Promise.all([get('/*'), get('/.env'), get('/real')]);
  await visit('/misses');
  t.deepEqual(await listed(tab), ['/real']);
});

test('choosing a target returns to the 404s, without all that the new route answers', async (t) => {
  const { get, tab, visit, sees, press, fill, follow } = await editor(t, []);
  for (const path of ['/old/a', '/old/a', '/old/b', '/other']) await get(path);
  await visit('/misses');
  await follow('Choose a target for /old/a');
  await fill('Address', '/old/*');
  await fill('Redirect to', '/new/*');
  await press('Save');
  await sees('Saved. It is live.');
  t.deepEqual(await listed(tab), ['/other']);
});

const oldUrls = [
  '/about/team',
  '/people',
  '/crew',
  '/shop/green-sencha.html',
  '/shop/black-assam.html',
  '/staff/team',
  '/zzz',
];
const relaunch = [...pages, move('/people', '/about/team'), move('/crew', '/people')];

test("a relaunch is checked from the old site's sitemap, and suggestions are accepted singly and together", async (t) => {
  const { get, tab, sees, press, follow, download, accessible } = await editor(t, relaunch);
  const xml = `<urlset>${oldUrls.map((path) => `<url><loc>https://old.test${path}</loc></url>`).join('')}</urlset>`;
  await follow('Relaunch');
  await tab
    .getByLabel('Or a file')
    .setInputFiles({ name: 'sitemap.xml', mimeType: 'text/xml', buffer: Buffer.from(xml) });
  await press('Check');
  await sees('3 of 7 URLs reach a page');
  await sees('other code after the router still may');
  await accessible();
  await press('Accept the page for https://old.test/staff/team');
  await sees('4 of 7 URLs reach a page');
  await press('Accept all 2 suggestions');
  await sees('6 of 7 URLs reach a page');
  t.deepEqual(await listed(tab), ['https://old.test/zzz']);
  t.is((await get('/shop/black-assam.html')).location, '/tea/black-assam');
  await press('by two redirects or more');
  await sees('at /about/team, after 2 redirects');
  t.regex(await download(() => press('Download the results')), /\nhttps:\/\/old.test\/crew,true,page,2,\/about\/team,/);
});

test('pasted URLs are checked, and the ticked suggestions accepted', async (t) => {
  const { router, tab, visit, sees, press, fill } = await editor(t, relaunch);
  await visit('/check');
  await press('Check');
  await sees('There is no URL in it');
  await fill("The old site's URLs, one on each line", oldUrls.join('\n'));
  await press('Check');
  await tab.getByLabel('Select /staff/team').check();
  await press('Accept the selected');
  await sees('1 redirect added');
  t.deepEqual(
    [router.match('/staff/team').target.location, router.match('/shop/black-assam.html')],
    ['/about/team', null],
  );
});
