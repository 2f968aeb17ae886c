// Lookups side by side: each contender has a process of its own, and they take short turns.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chart, type Panel } from './chart.ts';
import { CONTENDERS } from './contenders.ts';
import { fileOf, print, round } from './report.ts';
import { median, type Figures } from './support.ts';
import { CROWDS } from './tables.ts';
import { startWorker, type Worker } from './worker.ts';

const OURS = 'koa-routebook';
const WARM_ROUNDS = 10;
const ROUNDS = 31;

type Entrant = [contender: string, table: string | number];
type Ready = { bytes?: number; titles: string[] };

/** For each entrant, the median nanoseconds of each workload, and its `bytes` a route. */
async function race(entrants: Entrant[]): Promise<Figures[]> {
  const workers: Worker<Ready>[] = [];
  for (const [name, table] of entrants)
    workers.push(await startWorker('lookup.ts', [name, table, await fileOf(table)]));
  const results = workers.map(({ ready: { bytes } }): Figures => (bytes === undefined ? {} : { bytes }));
  for (const title of new Set(workers.flatMap(({ ready }) => ready.titles))) {
    const running = workers.filter(({ ready }) => ready.titles.includes(title));
    const rounds: number[][] = [];
    for (let turn = 0; turn < WARM_ROUNDS + ROUNDS; turn++) {
      rounds.push([]);
      for (const worker of running) rounds[turn]!.push(await worker.ask(title));
    }
    running.forEach((worker, index) => {
      results[workers.indexOf(worker)]![title] = median(rounds.slice(WARM_ROUNDS).map((times) => times[index]!));
    });
  }
  for (const worker of workers) worker.stop();
  return results;
}

function drawChart(names: string[], results: Figures[]): void {
  const bars = (figure: string, unit: number, sign: string): Panel['bars'] =>
    results.flatMap((each, index) =>
      each.mix === undefined ? [] : [[names[index]!, each[figure]!, `${round(each[figure], unit)} ${sign}`]],
    );
  const panels = [
    { title: 'Lookup among 100,000 routes', bars: bars('mix', 1000, 'µs') },
    { title: 'Memory a route', bars: bars('bytes', 1, 'B') },
  ];
  writeFileSync(join(import.meta.dirname, '../docs/lookup.svg'), chart(panels));
}

export async function lookups(sizes: number[]): Promise<void> {
  let names = Object.keys(CONTENDERS);
  const columns = ['mix', 'pages', 'patterns', 'misses', 'uniform', 'url()'];
  for (const size of sizes) {
    const results = await race(names.map((name) => [name, size]));
    const rows = results.map((each, index) => {
      return [names[index]!, ...columns.map((column) => round(each[column], 1000)), round(each.bytes)];
    });
    print(`${round(size)} routes (µs)`, ['', ...columns, 'bytes a route'], rows);
    if (size === 100_000) drawChart(names, results);
    // One that needs a millisecond for a lookup is not run at ten times the size.
    names = names.filter((_name, index) => (results[index]!.mix ?? 0) < 1e6);
  }
}

export async function shapes(): Promise<void> {
  const names = Object.keys(CONTENDERS).filter((each) => !each.startsWith('Map'));
  const api = await race(names.map((name) => [name, 'api']));
  print(
    'An API of 224 patterns (µs)',
    ['', 'lookup'],
    api.map((each, index) => [names[index]!, round(each.api, 1000)]),
  );

  const rows: string[][] = [];
  for (const [kind, { title, most }] of Object.entries(CROWDS)) {
    const [few, many] = await race([most / 100, most].map((count) => [OURS, `${kind}:${count}`]));
    const both = (figure: string): string => `${round(few![figure], 1000)} / ${round(many![figure], 1000)}`;
    rows.push([`${title}, ${round(most / 100)} / ${round(most)}`, both('misses'), both('long'), both('hits')]);
  }
  print('A hundred times the routes (µs)', ['', 'miss', 'miss of 8 KB', 'hit'], rows);
}
