import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { browserPath } from '../helpers/browser.ts';
import { testWith } from '../helpers/databases.ts';
import { inBrowser } from '../helpers/editor.ts';
import { move, page, scratch } from '../helpers/site.ts';

const test = testWith(browserPath, 'Chromium');
const editor = inBrowser();

const many = (count) => Array.from({ length: count }, (_, n) => move(`/old/${n}`, `/new/${n}`));

test('pasted rows are previewed with what is left out and the chains, and then added', async (t) => {
  const { router, tab, sees, press, fill, follow, accessible } = await editor(t, [
    move('/first', '/a'),
    move('/e', '/was'),
  ]);
  await follow('Add many');
  await fill('Old and new addresses', '/a\t/b\n/c\t/a\n/c\t/d\n/e\t/f\n');
  await press('Preview');
  await sees('nothing is saved yet');
  t.deepEqual(await tab.locator('#report li').allInnerTexts(), [
    'Line 3: Line 2 already has this source, and wins',
    '/c → /a → /b',
    '/first → /a → /b',
    '/e → 301 /f in place of 301 /was',
    '/a → 301 /b',
    '/c → 301 /a',
  ]);
  await accessible();
  t.is(await router.store.count(), 2);
  await press('Save 3 changes');
  await sees('Imported, and live.');
  t.is(router.match('/e').target.location, '/f');
});

test('unused redirects are found, exported with their hits, and deleted across pages', async (t) => {
  const database = join(scratch(t), 'site.sqlite');
  const { router, get, tab, sees, press, fill, follow, download, accessible } = await editor(
    t,
    many(60),
    {},
    { database },
  );
  for (const path of ['/old/1', '/old/2', '/old/2']) await get(path);
  await follow('Hits');
  await follow('Hits ↑');
  await tab.waitForURL(/descending=true/);
  t.deepEqual((await tab.locator('#routes .path').allTextContents()).slice(0, 2), ['/old/2', '/old/1']);

  const file = new Sqlite(database);
  file.exec('update routes_history set at = 0; update routes_hits set last = 86400000 where hits = 1').close();
  await router.store.create(move('/young', '/x'));
  await fill('Unused for this many days', '90');
  await press('Filter');
  await sees('59 routes found');
  const csv = await download(() => follow('Export them'));
  t.regex(csv, /,hits,lastHit\n.*\/old\/1,.*,1,1970-01-02T00:00:00.000Z\n/);
  await press('Delete all');
  await sees('Delete 59 routes?');
  await accessible();
  await press('Delete 59 routes');
  await sees('59 routes deleted');
  t.deepEqual(
    (await router.store.list()).map(({ path }) => path),
    ['/old/2', '/young'],
  );
});

test('a filter that finds more than was confirmed asks again', async (t) => {
  const { router, visit, sees, press } = await editor(t, many(3));
  await visit('/?search=old');
  await press('Disable all');
  await sees('Disable 3 routes?');
  await router.store.create(move('/older', '/x'));
  await press('Disable 3 routes');
  await sees('have changed since you were asked');
  t.is(await router.store.count({ active: false }), 0);
  await press('Disable 4 routes');
  await sees('4 routes disabled');
  t.is((await router.store.history())[0].batchSize, 4);
});

test('all chains are flattened in one write, a long one too', async (t) => {
  const chain = Array.from({ length: 15 }, (_, n) => move(`/step/${n}`, `/step/${n + 1}`));
  const { router, visit, sees, press } = await editor(t, chain);
  await visit('/problems');
  await press('Flatten all chains');
  await sees('14 chains flattened');
  await sees('All is well');
  t.deepEqual([router.match('/step/0').target.location, (await router.store.history())[0].batchSize], ['/step/15', 14]);
});

async function imported(t) {
  const session = await editor(t, [page('about', '/about')]);
  const { tab, visit, press, sees } = session;
  const buffer = Buffer.from(
    many(12)
      .map(({ path, redirect }) => `${path},${redirect}`)
      .join('\n'),
  );
  await visit('/files');
  await tab.getByLabel('File', { exact: true }).setInputFiles({ name: 'Käufe.csv', mimeType: 'text/csv', buffer });
  await press('Preview');
  await press('Save 12 changes');
  await sees('Imported, and live.');
  await visit('/history');
  return session;
}

test("the history names an import's file, and leads to its routes", async (t) => {
  const { tab, sees, follow } = await imported(t);
  await sees('Editor imported Käufe.csv');
  await follow('List these routes');
  await sees('12 routes found from the import of Käufe.csv');
  t.is(await tab.locator('#routes tbody tr').count(), 12);
});

test('undoing a large write asks first', async (t) => {
  const { router, sees, press } = await imported(t);
  await press('Undo all 12');
  await sees('Undo 12 changes?');
  t.is(await router.store.count(), 13);
  await press('Undo 12 changes');
  await sees('Undone.');
  t.is(await router.store.count(), 1);
});

test('where a later edit blocks an undo, the rest can be undone', async (t) => {
  const { router, sees, press, shown, accessible } = await imported(t);
  const [edited] = await router.store.list({ search: '/old/7' });
  await router.store.update(edited.name, { redirect: '/mine' });
  await press('Undo all 12');
  await sees('1 route cannot go back');
  t.false((await shown()).includes(edited.name));
  await accessible();
  await press('Undo the other 11');
  await sees('Undone for 11 routes');
  t.deepEqual(
    (await router.store.list()).map(({ path }) => path),
    ['/about', '/old/7'],
  );
});
