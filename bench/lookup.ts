// One contender on one table. Arguments: the contender, the table, and the SQLite file that holds it.
import { CONTENDERS } from './contenders.ts';
import { median, memoryInUse, randomFrom, type Figures } from './support.ts';
import { tableNamed, type BenchRequest, type Workload } from './tables.ts';

const WARM_ROUNDS = 3;
const ROUNDS = 7;
const ROUND_MS = 250;
const MAX_REQUESTS = 40_000;

const [name, tableName, file] = process.argv.slice(2) as [string, string, string];
const table = tableNamed(tableName);
const fill = await CONTENDERS[name]!();
const before = await memoryInUse();
const { find, url } = await (async () => fill(table, file))().catch((error: unknown) => {
  // A peer that joins its patterns into one regex can outgrow the engine. It is shown with no figures.
  if (!(error instanceof SyntaxError)) throw error;
  console.log('{}');
  process.exit();
});
const figures: Figures = { bytes: ((await memoryInUse()) - before) / table.size };

/** As from a socket: flat, and with no hash worked out yet. */
const fresh = (text: string): string => Buffer.from(text).toString('latin1');

/** The median nanoseconds of a call. Every round has new inputs, and every answer is checked after it. */
function measure<T>(
  make: (random: () => number) => T,
  run: (input: T) => unknown,
  expected: (input: T) => unknown,
): number {
  const random = randomFrom(1);
  const times: number[] = [];
  for (let round = 0, count = 10; round < WARM_ROUNDS + ROUNDS; round++) {
    const inputs = Array.from({ length: count }, () => make(random));
    const answers = new Array<unknown>(count).fill(undefined);
    gc!({ type: 'minor' });
    const start = performance.now();
    for (let index = 0; index < count; index++) answers[index] = run(inputs[index]!);
    const each = (performance.now() - start) / count;
    const wrong = inputs.findIndex((input, index) => answers[index] !== expected(input));
    if (wrong >= 0) throw new Error(`${name} gave ${String(answers[wrong])} for ${JSON.stringify(inputs[wrong])}`);
    times.push(each * 1e6);
    count = Math.ceil(Math.min(MAX_REQUESTS, ROUND_MS / each));
  }
  return median(times.slice(WARM_ROUNDS));
}

function requestsOf(workload: Workload): (random: () => number) => BenchRequest {
  return (random) => {
    const request = workload(random);
    return {
      url: fresh(request.url),
      method: request.method,
      host: request.host && fresh(request.host),
      name: request.name,
    };
  };
}

for (const [title, workload] of Object.entries(table.workloads)) {
  if (name.startsWith('Map') && ['mix', 'patterns', 'api'].includes(title)) continue;
  figures[title] = measure(requestsOf(workload), find, (request) => request.name);
}

const { pages, patterns } = table.workloads;
if (url && pages && patterns) {
  const params = { id: '1', year: '2', slug: '3', comment: '4' };
  const make = (random: () => number): string => fresh((random() < 0.8 ? pages : patterns)(random).name!);
  const pathOf = (route: string): string =>
    table.route(Number(route.split('-')[1])).path.replace(/:(\w+)/g, (_all, key: keyof typeof params) => params[key]);
  figures['url()'] = measure(make, (route) => url(route, params), pathOf);
}
console.log(JSON.stringify(figures));
