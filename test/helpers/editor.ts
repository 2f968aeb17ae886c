import { readFileSync } from 'node:fs';
import ava from 'ava';
import axe from 'axe-core';
import { admin } from '../../admin/index.ts';
import { launchBrowser } from './browser.ts';
import { move, open, serve } from './site.ts';

const show = (ctx) => void (ctx.body = 'page');

/**
 * Gives a function that opens the admin in a new tab of one shared browser, and signs in by keyboard. Any error in the
 * page, such as a breach of the content policy, fails the test.
 */
export function inBrowser() {
  let browser;
  ava.after.always(() => browser?.close());

  return async function editor(t, stored, settings = {}, options = {}) {
    const router = await open(t, stored, {
      traffic: true,
      controllers: { page: { show }, news: { archive: show } },
      routes: [move('/config', 'https://b.test')],
      ...options,
    });
    const get = await serve(t, admin(router, { password: 'secret' }), router.routes());
    const tab = await (browser ??= await launchBrowser()).newPage(settings);
    t.teardown(() => tab.close());
    tab.on('pageerror', (error) => t.fail(error.message));
    tab.on('console', (message) => /Content Security Policy/.test(message.text()) && t.fail(message.text()));
    const visit = (path) => tab.goto(`http://127.0.0.1:${get.port}/admin${path}`);
    const accessible = async () => {
      await tab.evaluate(axe.source);
      const { violations } = await tab.evaluate('axe.run()');
      t.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
        tab.url(),
      );
      t.true(await tab.evaluate('document.documentElement.scrollWidth <= innerWidth'), `${tab.url()} scrolls sideways`);
    };
    const sees = (text) => tab.getByText(text).first().waitFor();
    const press = (name, exact = false) => tab.getByRole('button', { name, exact }).first().click();
    const fill = (label, text) => tab.getByLabel(label, { exact: true }).fill(text);
    const follow = (name) => tab.getByRole('link', { name, exact: true }).first().click();
    const shown = () => tab.locator('main').innerText();
    const download = async (click) => {
      const [file] = await Promise.all([tab.waitForEvent('download'), click()]);
      return readFileSync(await file.path(), 'utf8');
    };
    await visit('/');
    await accessible();
    await tab.getByLabel('Your name').pressSequentially('Editor');
    await tab.keyboard.press('Tab');
    await tab.keyboard.type('secret\n');
    await sees('New route');
    return { router, get, tab, visit, accessible, sees, press, fill, follow, shown, download };
  };
}
