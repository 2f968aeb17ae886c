// A whole site over HTTP, as the server's processor time for each request. The servers take turns on the same requests.
import { connect } from 'node:net';
import { fileOf, print, round } from './report.ts';
import { median, randomFrom } from './support.ts';
import { tableNamed } from './tables.ts';
import { startWorker, type Worker } from './worker.ts';

const CONNECTIONS = 32;
const REQUESTS = 2000;
const WARM_ROUNDS = 20;
const ROUNDS = 60;

/** The one-letter body that must come from a server which has the route: a page, the API, or nothing. */
type SiteRequest = { line: string; letter: 'P' | 'A' | 'N' };
type Server = Worker<{ port: number }>;

/** Nothing is pipelined, and every answer is checked. */
async function send(server: Server, requests: SiteRequest[], knows: string): Promise<void> {
  const waiting = [...requests];
  const client = (resolve: () => void, reject: (error: Error) => void): void => {
    const socket = connect(server.ready.port, '127.0.0.1').on('error', reject);
    let request: SiteRequest | undefined;
    const sendNext = (): unknown => {
      request = waiting.pop();
      return request ? socket.write(`${request.line} HTTP/1.1\r\nHost: example.com\r\n\r\n`) : socket.end(resolve);
    };
    socket.on('connect', sendNext).on('data', (answer) => {
      const expected = knows.includes(request!.letter) ? request!.letter : 'N';
      if (answer.at(-1) === expected.charCodeAt(0)) sendNext();
      else reject(new Error(`${request!.line} got ${answer.toString()}`));
    });
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise<void>(client)));
}

function visitors(size: number): () => SiteRequest {
  const { pages, misses } = tableNamed(String(size)).workloads;
  const { api } = tableNamed('api').workloads;
  const random = randomFrom(1);
  return () => {
    const draw = random();
    const [workload, letter] = draw < 0.6 ? [pages, 'P'] : draw < 0.85 ? [api, 'A'] : [misses, 'N'];
    const { method = 'GET', url } = workload!(random);
    return { line: `${method} ${url}`, letter } as SiteRequest;
  };
}

export async function site(size: number): Promise<void> {
  const table = tableNamed('api');
  const api = JSON.stringify(Array.from({ length: table.size }, (_, n) => table.route(n)));
  const setups = [
    { title: 'Bare Koa', args: ['[]'], knows: '' },
    { title: '@koa/router with the static routes alone', args: [api], knows: 'A' },
    { title: 'Stored routes alone', args: ['[]', await fileOf(size)], knows: 'P' },
    { title: 'With the static routes', args: [api, await fileOf(size)], knows: 'AP' },
    { title: 'With 1,000 regexes too', args: [api, await fileOf(`${size}+regexes`)], knows: 'AP' },
  ];
  const servers: Server[] = await Promise.all(
    setups.map(({ args }) => startWorker<Server['ready']>('site-server.js', args)),
  );
  const times = servers.map((): number[] => []);
  const visitor = visitors(size);
  for (let turn = 0; turn < WARM_ROUNDS + ROUNDS; turn++) {
    const requests = Array.from({ length: REQUESTS }, visitor);
    for (const [index, server] of servers.entries()) {
      const before = await server.ask('time');
      await send(server, requests, setups[index]!.knows);
      if (turn >= WARM_ROUNDS) times[index]!.push(((await server.ask('time')) - before) / REQUESTS);
    }
  }
  for (const server of servers) server.stop();
  const share = (own: number[]): number => median(own.map((time, turn) => times[0]![turn]! / time));
  const rows = times.map((own, index) => [
    setups[index]!.title,
    round(median(own)),
    `${Math.round(share(own) * 100)}%`,
  ]);
  print(`A site with ${round(size)} stored routes`, ['', 'µs a request', 'of bare Koa'], rows);
}
