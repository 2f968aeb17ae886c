// The README's sample, run as an application that is restarted after an edit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { scratch, send } from './helpers/site.ts';

const SOURCES = { 'koa-routebook': '../lib/index.ts', 'koa-routebook/admin': '../admin/index.ts' };
const [, sample] = /^```js\n(.*?)^```/ms.exec(readFileSync('README.md', 'utf8'));
const [, password] = /password: '(.*?)'/.exec(sample);

// Only where its imports are found and its port differ.
const program = sample
  .replace(/(?<= from ')[^']+(?=';)/g, (name) => import.meta.resolve(SOURCES[name] ?? name))
  .replace(/\.listen\(3000.*/, ".listen(0, '127.0.0.1', function () { console.log(this.address().port); });");

async function start(t, folder) {
  t.notRegex(program, /3000/);
  writeFileSync(join(folder, 'app.mts'), program);
  const child = spawn(process.execPath, ['--import', import.meta.resolve('tsx'), 'app.mts'], {
    cwd: folder,
    env: { ...process.env, TSX_TSCONFIG_PATH: join(import.meta.dirname, '../tsconfig.json'), FORCE_COLOR: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const stop = () => (child.kill(), exited);
  t.teardown(stop);
  const port = Number(String(await Promise.race([once(child.stdout, 'data'), exited.then(() => '')])));
  if (!port) throw new Error('The sample did not start');
  return { stop, get: (path, options = {}) => send(port, path, options) };
}

async function restartedAfter(t, patch) {
  const folder = scratch(t);
  const first = await start(t, folder);
  t.is((await first.get('/about')).text, 'Page 7');
  const headers = { authorization: `Bearer ${password}`, 'content-type': 'application/json' };
  const edit = { method: 'PATCH', headers, body: JSON.stringify(patch) };
  t.is((await first.get('/admin/api/routes/about?redirectOld=true', edit)).status, 200);
  await first.stop();
  const { get } = await start(t, folder);
  return { get, routes: (await get('/admin/api/routes', { headers })).json.routes };
}

test.serial("a restart keeps an editor's move, and its redirect", async (t) => {
  const { get } = await restartedAfter(t, { path: '/who' });
  t.is((await get('/who')).text, 'Page 7');
  t.like(await get('/about'), { status: 301, location: '/who' });
});

test.serial("a restart keeps an editor's new name for the route", async (t) => {
  const { get, routes } = await restartedAfter(t, { name: 'company' });
  t.is((await get('/about')).text, 'Page 7');
  t.deepEqual(
    routes.map(({ name }) => name),
    ['company'],
  );
});
