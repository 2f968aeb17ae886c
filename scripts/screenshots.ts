// Writes a screenshot of every admin page, light and dark, wide and narrow, empty and full, into the given folder.
// The README's picture is full-list-light-wide.png.
import { once } from 'node:events';
import { join } from 'node:path';
import process from 'node:process';
import connect from 'knex';
import { createSite } from '../example/site.ts';
import { importRoutes, readRoutes } from '../lib/formats/index.ts';
import { upsertRoutes } from '../lib/index.ts';
import { connectionConfig } from '../lib/store/connection/address.ts';
import { seed } from '../seeds/cms-pages.ts';
import { launchBrowser } from '../test/helpers/browser.ts';
import { send } from '../test/helpers/site.ts';

const press = (page, name) => page.getByRole('button', { name }).first().click();

async function preview(page, text, button, awaited) {
  await page.locator('#pasted').fill(text);
  await press(page, button);
  await page.locator(awaited).waitFor();
}

async function fillIn(page) {
  await page.getByLabel('Address', { exact: true }).fill('www.shop.test/old/*?utm_source=mail');
  await page.getByLabel('Redirect to').fill('/teas/*');
  await page.getByText('goes to').waitFor();
}

async function moveSection(page) {
  await page.getByLabel('Address', { exact: true }).fill('/drinks');
  await press(page, 'Save');
  await page.getByText('Take along').first().waitFor();
}

async function ask(page, button) {
  await press(page, button);
  await page.locator('.question').waitFor();
}

const PAGES = {
  list: '/',
  new: '/new',
  test: '/test?url=/company.html',
  problems: '/problems',
  misses: '/misses',
  history: '/history',
  files: '/files',
};
/** With routes in the table: a path, and what to do there first. */
const JOBS = {
  found: ['/?search=/tea&sort=hits&descending=true'],
  edit: ['/edit?name=old-shop'],
  typed: ['/new', fillIn],
  section: ['/edit?name=teas', moveSection],
  delete: ['/edit?name=teas', (page) => ask(page, 'Delete')],
  undo: ['/history', (page) => ask(page, /Undo all 12/)],
  picked: ['/misses', (page) => page.locator('tbody .pick input').first().check()],
  add: ['/add', (page) => preview(page, '/a\t/firm\n/a\t/c\n/sale/*\t/teas/*', 'Preview', '#confirm-import')],
  check: ['/check', (page) => preview(page, '/about\n/firm\n/about-us.php\n/shop/teas\n/x7', 'Check', '.views')],
};
const VISITS = {
  '/about': 128,
  '/teas': 342,
  '/contact': 41,
  '/company.html': 9,
  '/teas/winter': 57,
  '/de/tees': 12,
  '/about-us.php': 23,
  '/shop/teas': 7,
  '/wp-login.php': 3,
};

const folder = process.argv[2] ?? 'screenshots';
const knex = connect(connectionConfig(':memory:'));
const { app, router } = await createSite(knex, { admin: 'password', members: 'password' });
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
const { port } = server.address();
const browser = await launchBrowser();

async function shoot(state) {
  for (const colorScheme of ['light', 'dark']) {
    for (const [size, width] of Object.entries({ wide: 1280, narrow: 390 })) {
      const page = await browser.newPage({ colorScheme, viewport: { width, height: 640 } });
      const save = (name) =>
        page.screenshot({ path: join(folder, `${state}-${name}-${colorScheme}-${size}.png`), fullPage: true });
      await page.goto(`http://127.0.0.1:${port}/admin`);
      await save('sign-in');
      await page.getByLabel('Password').fill('password');
      await Promise.all([page.waitForURL('**/admin/'), page.keyboard.press('Enter')]);
      const plain = Object.entries(PAGES).map(([name, path]) => [name, [path]]);
      for (const [name, [path, act]] of [...plain, ...(state === 'full' ? Object.entries(JOBS) : [])]) {
        await page.goto(`http://127.0.0.1:${port}/admin${path}`);
        await act?.(page);
        await save(name);
      }
      await page.close();
    }
  }
}

await shoot('empty');
await seed(knex);
const file = await readRoutes(Array.from({ length: 12 }, (_, n) => `/blend-${n}.html,/teas`).join('\n'));
await importRoutes(router.store, file, { actor: 'admin', file: 'old-shop.csv' });
await router.store.update((await router.store.list({ search: '/blend-3' }))[0].name, { redirect: '/about' });
await upsertRoutes(knex, [
  { name: 'firm', path: '/firm', redirect: '/company.html' },
  { name: 'old-shop', path: '/index.php', query: { product: ':id' }, redirect: '/teas#:id', status: 302 },
  { name: 'gift-cards', path: '/gift-cards', controller: 'gifts', startsAt: '2100-01-01' },
]);
await knex('routes').where({ name: 'contact' }).update({ path: '/visit', note: 'New shop' });
await new Promise((resolve) => setTimeout(resolve, 1500));
for (const [path, count] of Object.entries(VISITS)) {
  for (let visit = 0; visit < count; visit++)
    await send(port, path, { headers: { referer: 'https://example.com/links' } });
}
await shoot('full');
await browser.close();
server.close();
await knex.destroy();
