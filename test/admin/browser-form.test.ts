import { browserPath } from '../helpers/browser.ts';
import { testWith } from '../helpers/databases.ts';
import { inBrowser } from '../helpers/editor.ts';
import { page } from '../helpers/site.ts';

const test = testWith(browserPath, 'Chromium');
const editor = inBrowser();

/** Opens the form for a new route, and pastes in a URL whose path a stored route already has. */
async function pasted(t) {
  const session = await editor(t, [page('rival', '/index.php', { priority: 1 })], { permissions: ['clipboard-write'] });
  const { tab, visit } = session;
  await visit('/new');
  await tab.evaluate("navigator.clipboard.writeText('https://old.test/index.php?id=7&lang=de#top')");
  await tab.getByLabel('Address', { exact: true }).press('ControlOrMeta+V');
  return session;
}

async function fillInPage(tab) {
  await tab.getByRole('radio', { name: /^Page/ }).check();
  await tab.getByLabel('Controller').fill('news');
  await tab.getByLabel('Action', { exact: true }).fill('archive');
  await tab.getByLabel('Defaults: key').fill('year');
  await tab.getByLabel('Defaults: value').first().fill('2020');
}

test('the form says what a pasted URL will match', async (t) => {
  const { tab, sees } = await pasted(t);
  await sees('Matches');
  t.is(
    await tab.locator('#reading').innerText(),
    'Matches this one address, only on old.test, only with ?id=7&lang=de. Left out, as browsers never send it: #top.',
  );
});

test('the form shows only the fields of the chosen kind of target', async (t) => {
  const { tab } = await pasted(t);
  t.false(await tab.getByLabel('Controller').isVisible());
  await tab.getByRole('radio', { name: /^Page/ }).check();
  t.false(await tab.getByLabel('Redirect to').isVisible());
});

test("the form suggests the chosen controller's actions", async (t) => {
  const { tab } = await pasted(t);
  await tab.getByRole('radio', { name: /^Page/ }).check();
  await tab.getByLabel('Controller').fill('news');
  t.deepEqual(await tab.locator('#actions option').evaluateAll((options) => options.map(({ value }) => value)), [
    'archive',
  ]);
});

test('the form warns of a rival that would win', async (t) => {
  const { tab, sees } = await pasted(t);
  await fillInPage(tab);
  await sees('"rival" has a higher priority');
});

test('the form loses nothing to an error', async (t) => {
  const { router, tab, accessible, sees, press } = await pasted(t);
  await fillInPage(tab);
  await tab.getByText('Conditions, patterns and timing').click();
  await tab.getByLabel('Priority').fill('high');
  await press('Save');
  await sees('must be a whole number');
  await accessible();
  await tab.locator('#priority[aria-invalid]:focus').fill('2');
  await press('Save');
  await sees('Saved.');
  t.like((await router.store.list())[1], {
    host: 'old.test',
    path: '/index.php',
    query: { id: '7', lang: 'de' },
    defaults: { year: 2020 },
    priority: 2,
  });
});

const odd = {
  defaults: { text: '7', lines: 'a\nb', empty: '', list: [null] },
  methods: ['GET', 'POST'],
  startsAt: '2001-02-03T04:05:06.789Z',
  endsAt: '2101-01-01',
  note: '\na\nb ',
};

test('saving an untouched form changes nothing', async (t) => {
  const { router, visit, sees, press } = await editor(t, [page('a', '/a ', odd)]);
  await visit('/edit?name=a');
  await press('Save');
  await sees('Saved.');
  t.is((await router.store.get('a')).version, 1);
});

test('a concurrent edit shows both versions before it is overwritten', async (t) => {
  const { router, tab, visit, accessible, sees, press } = await editor(t, [page('a', '/a ', odd)]);
  await visit('/edit?name=a');
  await router.store.update('a', { note: 'their note' });
  await tab.getByLabel('Note').fill('my note');
  await press('Save');
  await sees('Someone else changed');
  t.deepEqual(await tab.locator('.diff tbody :is(th, td)').allTextContents(), ['note', 'their note', 'my note']);
  await accessible();
  await press('Save');
  await sees('Saved.');
  t.is((await router.store.get('a')).note, 'my note');
});

test('a section is redirected with a wildcard, and one file in it is excepted', async (t) => {
  const { tab, get, visit, sees, press, accessible } = await editor(t, []);
  await visit('/new');
  await tab.getByLabel('Address', { exact: true }).fill('/old/*');
  await tab.getByLabel('Redirect to').fill('/new/*');
  await sees('/old/anything goes to /new/anything');
  await press('Save');
  await sees('It is live');
  await visit('/new?path=/old/terms.pdf');
  await tab.getByRole('radio', { name: /^Exception/ }).check();
  await accessible();
  await press('Save');
  await sees('left to the rest of the site');
  t.deepEqual([(await get('/old/a/b')).location, (await get('/old/terms.pdf')).status], ['/new/a/b', 404]);
});

test('a redirect that cannot answer is never announced as live', async (t) => {
  const { tab, visit, sees, press, router } = await editor(t, []);
  await visit('/new?path=/news/:id');
  await tab.getByLabel('Redirect to').fill('/articles/:idd');
  await press('Save');
  await sees('Not saved');
  await tab.getByLabel('Redirect to').fill('route:nobody');
  await press('Save');
  await sees('Saved, but it does not answer');
  t.is(await router.store.count(), 1);
});
