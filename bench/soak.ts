// Mixed traffic and edits through two processes on loopback. It fails on any 5xx or wrong answer, and prints memory.
// Arguments: minutes (default 10), and a database (default: a new SQLite file).
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, request, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Koa from 'koa';
import type { RouteDefinition } from '../lib/index.ts';
import { loadAdmin, loadPackage, memoryInUse, NODE_FLAGS, randomFrom } from './support.ts';

const PAGES = 20_000;
const MOVERS = 50;
const POLL_MS = 100;
/** How long after a move the other process may still give the old answer. */
const GRACE_MS = 3000;

const { createRouter } = await loadPackage();
const page = (name: string, path: string): RouteDefinition => ({
  name,
  path,
  controller: 'page',
  defaults: { page: name },
});

async function serve(database: string): Promise<void> {
  const router = await createRouter({
    database,
    pollMs: POLL_MS,
    traffic: true,
    controllers: { page: { index: (ctx) => void (ctx.body = ctx.params.page) } },
  });
  const app = new Koa()
    .use((await loadAdmin()).admin(router, { authorize: () => ({ name: 'soak' }) }))
    .use(router.routes());
  const server = app.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));
  process.on('message', () => void memoryInUse().then((bytes) => process.send!(bytes)));
}

async function drive(minutes: number, database: string): Promise<void> {
  const seeder = await createRouter({ database });
  const movers = Array.from({ length: MOVERS }, () => ({ place: 0, movedAt: 0 }));
  await seeder.store.apply([
    ...Array.from({ length: PAGES }, (_, n) => page(`p${n}`, `/p/${n}`)),
    ...movers.flatMap((_, n) => [page(`m${n}`, `/m/${n}/0`), { path: `/to/${n}/:id`, redirect: `/p/${n}?id=:id` }]),
  ]);
  await seeder.close();
  const servers = [0, 1].map(() => fork(import.meta.filename, ['serve', database], { execArgv: NODE_FLAGS }));
  process.on('exit', () => servers.forEach((server) => server.kill()));
  const ports = await Promise.all(servers.map(async (server) => (await once(server, 'message'))[0] as number));
  const [agent, random, end] = [new Agent({ keepAlive: true }), randomFrom(1), Date.now() + minutes * 60_000];
  const pick = (count: number): number => Math.floor(random() * count);
  const counts = { requests: 0, edits: 0 };

  async function expect(path: string, answers: () => string[], method = 'GET', body?: unknown): Promise<void> {
    const sent = request({
      host: '127.0.0.1',
      port: ports[pick(2)],
      path,
      method,
      agent,
      headers: { 'content-type': 'application/json' },
    });
    const [response] = (await once(sent.end(JSON.stringify(body)), 'response')) as [IncomingMessage];
    const answer = `${response.statusCode} ${response.headers.location ?? (await response.toArray()).join('')}`;
    response.resume();
    if (!answers().some((each) => (method === 'GET' ? answer === each : answer.startsWith(each))))
      throw new Error(`${method} ${path} gave ${answer}`);
    counts[method === 'GET' ? 'requests' : 'edits']++;
  }

  async function visit(): Promise<void> {
    const [kind, n, m, place, asked] = [random(), pick(PAGES), pick(MOVERS), pick(2), Date.now()];
    if (kind < 0.6) return expect(`/p/${n}`, () => [`200 p${n}`]);
    if (kind < 0.75) return expect(`/to/${m}/${n}`, () => [`301 /p/${m}?id=${n}`]);
    if (kind < 0.9) return expect(`/missing/${random()}`, () => ['404 Not Found']);
    const [here, moved] = [`200 m${m}`, `301 /m/${m}/${1 - place}`];
    return expect(`/m/${m}/${place}`, () => {
      const mover = movers[m]!;
      if (mover.movedAt > asked - GRACE_MS) return [here, moved, ...(place === 1 ? ['404 Not Found'] : [])];
      return [mover.place === place ? here : mover.movedAt === 0 ? '404 Not Found' : moved];
    });
  }

  async function edit(): Promise<void> {
    const m = pick(MOVERS);
    const mover = Object.assign(movers[m]!, { movedAt: Infinity });
    await expect(`/admin/api/routes/m${m}?redirectOld=true`, () => ['200'], 'PATCH', {
      path: `/m/${m}/${1 - mover.place}`,
    });
    Object.assign(mover, { place: 1 - mover.place, movedAt: Date.now() });
    // Now and then a write that is large enough to make both processes rebuild.
    const bulk =
      counts.edits % 100 === 0
        ? Array.from({ length: 1500 }, (_, n) => ({ ...page(`p${n}`, `/p/${n}`), note: `${counts.edits}` }))
        : undefined;
    await (bulk ? expect('/admin/api/import', () => ['200'], 'POST', bulk) : sleep(200));
  }

  async function report(): Promise<void> {
    await sleep(Math.min(60_000, end - Date.now()));
    const bytes = await Promise.all(
      servers.map(async (server) => (await (server.send('memory'), once(server, 'message')))[0] as number),
    );
    console.log(
      `${counts.requests} requests, ${counts.edits} edits; memory ${bytes.map((each) => (each / 1e6).toFixed(1)).join(' and ')} MB`,
    );
  }

  await Promise.all(
    [edit, report, visit, visit, visit, visit].map(async (step) => {
      while (Date.now() < end) await step();
    }),
  );
  process.exit();
}

const [first = '10', given] = process.argv.slice(2);
if (first === 'serve') await serve(given!);
else {
  const folder = mkdtempSync(join(tmpdir(), 'routebook-soak-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  await drive(Number(first), given ?? join(folder, 'routes.sqlite'));
}
