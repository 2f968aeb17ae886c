import { browserPath } from '../helpers/browser.ts';
import { testWith } from '../helpers/databases.ts';
import { inBrowser } from '../helpers/editor.ts';
import { move, page } from '../helpers/site.ts';
import { sheet, workbook } from '../helpers/workbook.ts';

const test = testWith(browserPath, 'Chromium');
const editor = inBrowser();

async function tabTo(tab, locator) {
  await locator.waitFor();
  await tab.waitForLoadState();
  for (let presses = 0; !(await locator.evaluate((element) => element.matches(':focus'))); presses++) {
    if (presses > 60) throw new Error(`The keyboard cannot reach ${locator}`);
    await tab.keyboard.press('Tab');
  }
}

test('an editor moves a page by keyboard alone', async (t) => {
  const { router, get, tab, sees } = await editor(t, [page('about', '/about')]);
  await tabTo(tab, tab.getByRole('link', { name: '/about' }));
  await tab.keyboard.press('Enter');
  await tabTo(tab, tab.getByLabel('Address', { exact: true }));
  t.false(await tab.getByLabel('Redirect the old address').isVisible());
  await tab.keyboard.type('company');
  t.true(await tab.getByLabel('Redirect the old address').isVisible());
  await tab.keyboard.press('Enter');
  await sees('Saved.');
  t.deepEqual([(await get('/about')).location, (await router.store.history())[0].actor], ['/company', 'Editor']);
});

test('an editor undoes a move by keyboard alone', async (t) => {
  const { router, get, tab, sees } = await editor(t, [page('about', '/about')]);
  await router.store.update('about', { path: '/company' }, { redirectOld: true });
  await tabTo(tab, tab.getByRole('link', { name: 'History' }));
  await tab.keyboard.press('Enter');
  await tabTo(tab, tab.getByRole('button', { name: 'Undo all 2' }));
  await tab.keyboard.press('Enter');
  await sees('Undone.');
  t.deepEqual([(await get('/about')).text, await router.store.count()], ['page', 1]);
});

test('a dead link is mended in one click', async (t) => {
  const { get, visit, sees, press } = await editor(t, [page('team', '/about/team')]);
  await Promise.all([get('/people:(old)/team'), get('/wp-login.php')]);
  await visit('/misses');
  await press('Redirect there');
  await sees('1 redirect added, and live.');
  t.is((await get('/people:(old)/team')).location, '/about/team');
});

test('an ignored pattern takes dead links off the list', async (t) => {
  const { get, tab, visit, sees, press } = await editor(t, []);
  await get('/wp-login.php');
  await visit('/misses');
  await sees('/wp-login.php');
  await tab.getByLabel('Addresses to ignore').fill('*.php');
  await press('Save patterns');
  await sees('No dead links seen');
});

async function previewFile({ tab, visit, sees, press }) {
  await visit('/files');
  await tab.getByLabel('File', { exact: true }).setInputFiles({
    name: 'moves.csv',
    mimeType: 'application/json',
    buffer: Buffer.from('from;to\n/old-a;/old-b\n/old-b;/c\n/old-b;/d\n/x;/y'),
  });
  await press('Preview');
  await sees('Line 4: Line 3 already has');
}

test('previewing a file tells what is left out, and saves nothing', async (t) => {
  const session = await editor(t, []);
  await previewFile(session);
  await session.accessible();
  t.is(await session.router.store.count(), 0);
});

test('a previewed file is imported', async (t) => {
  const session = await editor(t, []);
  await previewFile(session);
  await session.press('Save 3 changes');
  await session.sees('Imported, and live.');
  t.is(await session.router.store.count(), 3);
});

test('a workbook is imported, once its sheet is named', async (t) => {
  const { router, tab, visit, sees, press } = await editor(t, []);
  const buffer = Buffer.from(workbook({ Shop: sheet([['/a', '/b']]), Blog: sheet([['/c', '/d']]) }));
  await visit('/files');
  await tab.getByLabel('File', { exact: true }).setInputFiles({ name: 'moves.xlsx', mimeType: '', buffer });
  await press('Preview');
  await sees('Redirects may be on the sheets');
  await tab.getByText('If the file is read wrongly').click();
  await tab.getByLabel('Sheet or INI section').fill('Blog');
  await press('Preview');
  await press('Save 1 change');
  await sees('Imported, and live.');
  t.deepEqual([router.match('/c').target.location, await router.store.count()], ['/d', 1]);
});

const moves = [move('/old-a', '/old-b'), move('/old-b', '/c'), move('/x', '/y')];

test('a chain of redirects is flattened in one click', async (t) => {
  const { router, visit, sees, press } = await editor(t, moves);
  await visit('/problems');
  await press('Flatten');
  await sees('All is well');
  t.is(router.match('/old-a').target.location, '/c');
});

for (const [button, done, left] of [
  ['Disable', 'disabled', 3],
  ['Delete', 'deleted', 1],
]) {
  test(`the routes that a search finds are ${done} together`, async (t) => {
    const { router, tab, visit, sees, press } = await editor(t, moves);
    await visit('/?search=old');
    await tab.getByLabel('Select all').check();
    await press(button, true);
    await sees(`2 routes ${done}.`);
    t.is(router.match('/old-a'), null);
    t.is(await router.store.count(), left);
  });
}

test('signing out leads back to the password', async (t) => {
  const { sees, press } = await editor(t, []);
  await press('Sign out');
  await sees('Password');
});

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 1280],
  ['light', 360],
]) {
  const settings = { colorScheme, viewport: { width, height: 800 } };

  test(`axe finds nothing on any empty page (${colorScheme}, ${width} wide)`, async (t) => {
    const { visit, accessible } = await editor(t, [], settings);
    for (const path of [
      '/',
      '/new',
      '/test',
      '/problems',
      '/misses',
      '/history',
      '/files',
      '/add',
      '/check',
      '/absent',
    ])
      await visit(path).then(accessible);
  });

  test(`axe finds nothing on any full page (${colorScheme}, ${width} wide)`, async (t) => {
    const { router, get, visit, accessible } = await editor(t, [], settings);
    await router.store.apply([
      page('team', '/team/a'),
      move('/a', '/b', { name: 'a' }),
      move('/b', `/${'long'.repeat(50)}`),
      { path: '/r', rewrite: '/a' },
      { path: '/g', status: 410, active: false, host: 'a.test' },
    ]);
    await router.store.update('team', { path: '/team/b' });
    await get('/team/bb');
    for (const path of ['/?search=/', '/edit?name=a', '/test?url=/a', '/problems', '/misses', '/history'])
      await visit(path).then(accessible);
  });
}
