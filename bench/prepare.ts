// Stores a table in a SQLite file, through the store. Arguments: the table and the file.
import { loadPackage } from './support.ts';
import { tableNamed } from './tables.ts';

const [name, database] = process.argv.slice(2) as [string, string];
const table = tableNamed(name);
const router = await (await loadPackage()).createRouter({ database });
await router.store.apply(
  Array.from({ length: table.size }, (_, n) => {
    const { method, ...route } = table.route(n);
    return {
      ...route,
      methods: method ? [method] : undefined,
      controller: 'page',
      action: 'show',
      defaults: { pageId: n },
    };
  }),
);
await router.close();
console.log('{}');
