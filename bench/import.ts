// Arguments: `import` or `insert`, the number of redirects, and a new SQLite file. Both store the same rows.
import { loadFormats, loadPackage, milliseconds, sqlite } from './support.ts';

const [how, size, database] = process.argv.slice(2) as [string, string, string];
const count = Number(size);
// One in ten points at another redirect, so that the loop check has chains to follow.
const rule = (n: number): [string, string] => [
  `/old/section-${n % 100}/page-${n}`,
  n % 10 === 1 ? rule(n - 1)[0] : `/new/section-${n % 100}/article-${n}`,
];

async function importFile(): Promise<number> {
  const [{ createRouter }, { readRoutes, importRoutes }] = [await loadPackage(), await loadFormats()];
  const file = Buffer.from(`from,to\n${Array.from({ length: count }, (_, n) => rule(n).join()).join('\n')}`);
  return milliseconds(async () => {
    const router = await createRouter({ database });
    await importRoutes(router.store, await readRoutes(file));
    if (router.status().rows !== count) throw new Error('Rows are missing');
    await router.close();
  });
}

/** Into our own table with its indexes, but with the triggers dropped, so no history is written. */
async function insertRows(): Promise<number> {
  await (await (await loadPackage()).createRouter({ database })).close();
  const knex = sqlite(database);
  for (const name of (await knex('sqlite_master').where({ type: 'trigger' }).pluck('name')) as string[])
    await knex.raw('drop trigger ??', [name]);
  const { generateName } = await import('../lib/route/identity.ts');
  const rows = Array.from({ length: count }, (_, n) => rule(n)).map(([path, redirect]) => ({
    name: generateName({ path }, () => true),
    path,
    redirect,
  }));
  return milliseconds(() => knex.batchInsert('routes', rows, 500).then(() => knex.destroy()));
}

const ms = await (how === 'import' ? importFile() : insertRows());
console.log(JSON.stringify({ ms, peakBytes: process.resourceUsage().maxRSS * 1024 }));
