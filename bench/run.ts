// `npm run bench [-- SECTION… URL…]`. It prints Markdown tables, and redraws docs/lookup.svg.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { lookups, shapes } from './compare.ts';
import { fileOf, folder, print, round } from './report.ts';
import { site } from './site.ts';
import { inChild, loadPackage, median, type Figures } from './support.ts';

const SIZES = [1000, 10_000, 100_000, 1_000_000];
const LOAD_ROUNDS = 21;
const LOADS = {
  alone: 'knex and @koa/router alone',
  query: 'The same, with one SQLite query',
  import: 'koa-routebook, by `import`',
  require: 'koa-routebook, by `require`',
  admin: 'koa-routebook and its admin, by `import`',
};

const urls = process.argv.slice(2).filter((arg) => arg.includes('://'));

async function figures(file: string, ...args: (string | number)[]): Promise<Figures> {
  return (await inChild(file, args)) ?? Promise.reject(new Error(`${file} did not finish`));
}

const live = async (measure: string, table: number): Promise<Figures> =>
  figures('live.ts', measure, table, await fileOf(table));
const kindOf = (database: string): string => /^(\w+):\/\//.exec(database)?.[1] ?? 'sqlite';

const SECTIONS: Record<string, () => Promise<void>> = {
  async site() {
    for (const size of SIZES.slice(2)) await site(size);
  },

  lookup: () => lookups(SIZES),
  shapes,

  async live() {
    const starts: string[][] = [];
    for (const size of SIZES.slice(2))
      starts.push([round(size), round((await live('start', size)).ms), round((await live('select', size)).ms)]);
    print('Start-up (ms)', ['rows', 'createRouter', 'select *'], starts);
    const [{ own, foreign, stall }, { before, after }] = [await live('changes', 1e6), await live('distinct', 1e6)];
    print(
      'Among 1,000,000 rows',
      ['', ''],
      [
        ['store.update, from call to routed', `${round(own)} ms`],
        ["Taking in another process's edit", `${round(foreign)} ms`],
        ['Longest stall in three full reloads', `${round(stall)} ms`],
        ['Memory before and after a million distinct URLs', `${round(before, 1e6)} MB, ${round(after, 1e6)} MB`],
      ],
    );
  },

  async load() {
    const file = join(folder, 'load.sqlite');
    const router = await (await loadPackage()).createRouter({ database: file });
    await router.store.create({ path: '/start', redirect: '/end' });
    await router.close();
    const loads = Object.entries(LOADS).map(([what, title]) => ({ what, title, times: [] as number[] }));
    for (let turn = 0; turn < LOAD_ROUNDS; turn++) {
      for (const { what, times } of loads) times.push((await figures('load.js', what, file)).ms!);
    }
    const rows = loads.map(({ title, times }) => [title, round(median(times))]);
    print('From import to the first answer', ['', 'ms'], rows);
  },

  async import() {
    const rows: string[][] = [];
    for (const size of SIZES.slice(2)) {
      const run = (how: string): Promise<Figures> =>
        figures('import.ts', how, size, join(folder, `${how}-${size}.sqlite`));
      const [plain, ours] = [await run('insert'), await run('import')];
      rows.push([
        round(size),
        round(ours.ms, 1000),
        round(plain.ms, 1000),
        round(ours.ms! / plain.ms!),
        round(ours.peakBytes, 1e6),
      ]);
    }
    print('Importing a CSV of redirects', ['rows', 'import (s)', 'batchInsert (s)', 'ratio', 'peak RSS (MB)'], rows);
  },

  async admin() {
    const databases = [join(folder, 'admin.sqlite'), ...urls];
    const results: Figures[] = [];
    for (const database of databases) results.push(await figures('admin.ts', 100_000, database));
    const rows = Object.keys(results[0]!).map((title) => [title, ...results.map((each) => round(each[title]))]);
    print('The admin at 100,000 rows (ms)', ['', ...databases.map(kindOf)], rows);
  },

  async pages() {
    const rows: string[][] = [];
    const file = join(folder, 'pages.sqlite');
    for (const database of [file, ...urls]) {
      const run = (measure: string, size: number): Promise<Figures> => figures('pages.ts', measure, size, database);
      const [small, large] = [await run('write', 1000), await run('write', 100_000)];
      const [helper, move] = [await run('helper', 100_000), await run('move', 100_000)];
      const writes = [small, large].map(({ inside, outside }) => `${round(inside)} / ${round(outside)}`);
      rows.push([kindOf(database), round(move.ms), round(move.stall), ...writes, round(helper.locked)]);
    }
    const header = [
      '10,000 pages move',
      'longest stall',
      'edit in / outside a transaction, 1,000 rows',
      'the same, 100,000',
      'upsertRoutes holds the lock',
    ];
    print('A CMS with 100,000 pages (ms)', ['', ...header], rows);
    const { ms, stall } = await figures('pages.ts', 'sitemap', 1_000_000, file);
    print('A sitemap of a million pages (ms)', ['all of it', 'longest stall'], [[round(ms), round(stall)]]);
  },

  async propagation() {
    const rows: string[][] = [];
    for (const database of [join(folder, 'propagation.sqlite'), ...urls]) {
      const { median, longest } = await figures('propagation.ts', database);
      rows.push([kindOf(database), round(median), round(longest)]);
    }
    print('From plain SQL to routed, with pollMs 200 (ms)', ['', 'median', 'longest'], rows);
  },
};

const chosen = process.argv.slice(2).filter((arg) => !urls.includes(arg));
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`No section "${unknown}"; there are ${Object.keys(SECTIONS).join(', ')}`);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(SECTIONS)) await SECTIONS[name]!();
