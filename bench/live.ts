// What a running router costs. Arguments: a measure, a table, and the SQLite file that holds it.
import { once } from 'node:events';
import {
  loadPackage,
  longestStall,
  median,
  memoryInUse,
  milliseconds,
  randomFrom,
  sqlite,
  type Figures,
} from './support.ts';
import { tableNamed } from './tables.ts';

const [measure, tableName, database] = process.argv.slice(2) as [string, string, string];
const table = tableNamed(tableName);
const { createRouter } = await loadPackage();
const knex = sqlite(database);
await knex.raw('select 1');

function expect(actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${measure}: ${String(actual)} is not ${String(expected)}`);
}

const MEASURES: Record<string, () => Promise<Figures>> = {
  select: async () => ({
    ms: await milliseconds(async () => expect((await knex('routes').select('*')).length, table.size)),
  }),

  start: async () => ({
    ms: await milliseconds(async () => expect((await createRouter({ database: knex })).status().rows, table.size)),
  }),

  async changes() {
    const router = await createRouter({ database, pollMs: 2 ** 30 });
    const [own, foreign, reloads]: [number[], number[], number[]] = [[], [], []];
    for (let n = 0; n < 101; n++) {
      const { name, path } = table.route(n * 97);
      await knex('routes')
        .where({ name })
        .update({ path: `${path}-moved` });
      foreign.push(await milliseconds(() => router.sync()));
      expect(router.match(`${path}-moved`)?.name, name);
      own.push(await milliseconds(() => router.store.update(name, { path })));
    }
    for (let n = 0; n < 3; n++) {
      await knex('routes')
        .where('id', '<=', 2000)
        .update({ note: `round ${n}` });
      const changed = once(router, 'change');
      const stall = await longestStall(() => router.sync());
      expect(((await changed)[0] as { names?: string[] }).names, undefined);
      reloads.push(stall);
    }
    return { own: median(own), foreign: median(foreign), stall: Math.max(...reloads) };
  },

  async distinct() {
    const router = await createRouter({ database });
    const random = randomFrom(1);
    const { uniform, patterns } = table.workloads;
    const request = (count: number): void => {
      for (let n = 0; n < count; n++)
        router.match(
          n % 3 === 0 ? `/missing/${random()}` : `${(n % 3 === 1 ? uniform! : patterns!)(random).url}?n=${random()}`,
        );
    };
    request(100_000);
    const before = await memoryInUse();
    request(1_000_000);
    return { before, after: await memoryInUse() };
  },
};

console.log(JSON.stringify(await MEASURES[measure]!()));
process.exit();
