// Requests a second with and without the router, in alternating rounds. Arguments: a table and its SQLite file.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { median, randomFrom } from './support.ts';
import { tableNamed } from './tables.ts';

const CONNECTIONS = 32;
const REQUESTS = 20_000;
const ROUNDS = 15;

const [tableName, database] = process.argv.slice(2) as [string, string];
const { mix } = tableNamed(tableName).workloads;
const random = randomFrom(1);

/** A client that costs far less than the server, so that the server is what is measured. Nothing is pipelined. */
async function load(port: number, requests: Buffer[]): Promise<number> {
  let next = 0;
  const start = performance.now();
  const client = (resolve: () => void, reject: (error: Error) => void): void => {
    const socket = connect(port, '127.0.0.1').on('error', reject);
    const send = (): unknown => (next < requests.length ? socket.write(requests[next++]!) : socket.end(resolve));
    socket.on('connect', send).on('data', (answer) => {
      if (answer.toString('latin1', 9, 12) === '200') send();
      else reject(new Error(`Unexpected answer: ${answer.toString()}`));
    });
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise<void>(client)));
  return (requests.length * 1000) / (performance.now() - start);
}

const servers = [[], [database]].map((args) => fork(`${import.meta.dirname}/server.ts`, args));
try {
  const ports = await Promise.all(servers.map(async (server) => (await once(server, 'message'))[0] as number));
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const requests = Array.from({ length: REQUESTS }, () =>
      Buffer.from(`GET ${mix!(random).url} HTTP/1.1\r\nHost: example.com\r\n\r\n`),
    );
    rounds.push([await load(ports[0]!, requests), await load(ports[1]!, requests)]);
  }
  const of = (figure: (round: number[]) => number): number => median(rounds.slice(1).map(figure));
  console.log(
    JSON.stringify({
      bare: of(([bare]) => bare!),
      routed: of(([, routed]) => routed!),
      share: of(([bare, routed]) => routed! / bare!),
    }),
  );
} finally {
  for (const server of servers) server.kill();
}
