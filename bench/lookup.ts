// One contender on one table. Arguments: the contender, the table, and the SQLite file that holds it.
// Asked for a workload, it runs one short round and gives the nanoseconds of a call.
import { CONTENDERS, type Filled } from './contenders.ts';
import { memoryInUse, randomFrom } from './support.ts';
import { tableNamed, type Workload } from './tables.ts';
import { answerQuestions } from './worker.ts';

const ROUND_MS = 25;
const MAX_REQUESTS = 20_000;

const [name, tableName, file] = process.argv.slice(2) as [string, string, string];
const table = tableNamed(tableName);
const fill = await CONTENDERS[name]!();
const before = await memoryInUse();
const filled = await (async () => fill(table, file))().catch((error: unknown) => {
  // A peer that joins its patterns into one regex can outgrow the engine. It is shown with no figures.
  if (!(error instanceof SyntaxError)) throw error;
});
const bytes = ((await memoryInUse()) - before) / table.size;

/** As from a socket: flat, and with no hash worked out yet. */
const fresh = (text: string): string => Buffer.from(text).toString('latin1');

/** Every round has new inputs, and every answer is checked after it. */
function rounds<T>(
  make: (random: () => number) => T,
  run: (input: T) => unknown,
  expected: (input: T) => unknown,
): () => number {
  const random = randomFrom(1);
  let count = 10;
  return () => {
    const inputs = Array.from({ length: count }, () => make(random));
    const answers = new Array<unknown>(count).fill(undefined);
    gc!({ type: 'minor' });
    const start = performance.now();
    for (let index = 0; index < count; index++) answers[index] = run(inputs[index]!);
    const each = (performance.now() - start) / count;
    const wrong = inputs.findIndex((input, index) => answers[index] !== expected(input));
    if (wrong >= 0) throw new Error(`${name} gave ${String(answers[wrong])} for ${JSON.stringify(inputs[wrong])}`);
    count = Math.ceil(Math.min(MAX_REQUESTS, ROUND_MS / each));
    return each * 1e6;
  };
}

function lookups({ find }: Filled, workload: Workload): () => number {
  const make: Workload = (random) => {
    const { url, method, host, name } = workload(random);
    return { url: fresh(url), method, host: host && fresh(host), name };
  };
  return rounds(make, find, (request) => request.name);
}

function builds(url: NonNullable<Filled['url']>, pages: Workload, patterns: Workload): () => number {
  const params = { id: '1', year: '2', slug: '3', comment: '4' };
  const make = (random: () => number): string => fresh((random() < 0.8 ? pages : patterns)(random).name!);
  const pathOf = (route: string): string =>
    table.route(Number(route.split('-')[1])).path.replace(/:(\w+)/g, (_all, key: keyof typeof params) => params[key]);
  return rounds(make, (route) => url(route, params), pathOf);
}

const workloads = new Map<string, () => number>();
for (const [title, workload] of Object.entries(table.workloads)) {
  const needsPatterns = ['mix', 'patterns', 'api'].includes(title);
  if (filled && !(needsPatterns && name.startsWith('Map'))) workloads.set(title, lookups(filled, workload));
}
const { pages, patterns } = table.workloads;
if (filled?.url && pages && patterns) workloads.set('url()', builds(filled.url, pages, patterns));
answerQuestions({ bytes: filled && bytes, titles: [...workloads.keys()] }, (title) => workloads.get(title)!());
