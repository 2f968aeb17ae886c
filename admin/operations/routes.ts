// Reading stored routes, for the pages and the API alike.
import { writeRoutes, type ExportFormat } from '../../lib/formats/index.ts';
import type { ListOptions, RouteFilter, Router, StoredRoute } from '../../lib/index.ts';
import { editingOf } from '../../lib/router/editing.ts';
import { isByHits } from '../../lib/store/listing/sorting.ts';
import { withHits } from '../../lib/traffic/with-hits.ts';
import { attachment, HttpRefusal, type Reply } from '../exchange.ts';
import { isFiltered } from '../queries.ts';
import { trafficOf } from './traffic.ts';

const DOWNLOADS = {
  json: ['routes.json', 'application/json'],
  csv: ['routes.csv', 'text/csv'],
  netlify: ['_redirects', 'text/plain'],
} satisfies Record<ExportFormat, [string, string]>;

export async function storedRoute({ store }: Router, name: string): Promise<StoredRoute> {
  const route = await store.get(name);
  if (!route) throw new HttpRefusal(404, `No stored route is named "${name}"`);
  return route;
}

/** Without counting, every route would look unused. With it, this process's own counts must be in first. */
async function readyHits(router: Router, { unusedDays, sort }: ListOptions): Promise<void> {
  if (unusedDays !== undefined || isByHits(sort)) await trafficOf(router).flush();
}

async function listRoutes(router: Router, options: ListOptions): Promise<StoredRoute[]> {
  await readyHits(router, options);
  return router.store.list(options);
}

export async function listPage(
  router: Router,
  options: ListOptions,
): Promise<{ routes: StoredRoute[]; total: number }> {
  await readyHits(router, options);
  return editingOf(router).listPage(options);
}

export async function namesFound(router: Router, filter: RouteFilter): Promise<string[]> {
  if (!isFiltered(filter)) throw new HttpRefusal(422, 'The filter is empty, and would find every route');
  return (await listRoutes(router, filter)).map(({ name }) => name);
}

/** A whole table is a backup, and has no hits unless asked. What a format cannot hold is listed in it, as comments. */
export async function download(
  router: Router,
  { format, hits, ...options }: ListOptions & { format: ExportFormat; hits?: boolean },
): Promise<Reply> {
  const routes = await listRoutes(router, options);
  const wantsHits = hits ?? (router.traffic !== null && (isFiltered(options) || options.sort !== undefined));
  const { text, skipped } = await writeRoutes(
    wantsHits && format !== 'netlify' ? await withHits(trafficOf(router), routes) : routes,
    format,
  );
  const report = skipped.map(({ name, reason }) => `# Left out: ${name}: ${reason}`.replace(/[\r\n]/g, ' ') + '\n');
  return attachment(...DOWNLOADS[format], report.join('') + text);
}
