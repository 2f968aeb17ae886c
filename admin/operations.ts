// What both the pages and the API do, beyond one call to the router.
import {
  importRoutes,
  readRoutes,
  writeRoutes,
  type ExportFormat,
  type ImportOptions,
  type ImportReport,
  type ReadOptions,
} from '../lib/formats/index.ts';
import { RouteError, type ListOptions, type Router, type StoredRoute, type Traffic } from '../lib/index.ts';
import { HttpRefusal, type AdminRequest, type Reply } from './exchange.ts';

export const BULK_ACTIONS = ['enable', 'disable', 'delete'] as const;
export const MAX_BULK = 500;

const DOWNLOADS = {
  json: ['routes.json', 'application/json'],
  csv: ['routes.csv', 'text/csv'],
  netlify: ['_redirects', 'text/plain'],
} satisfies Record<ExportFormat, [string, string]>;

export function trafficOf({ traffic }: Router): Traffic {
  if (!traffic) throw new HttpRefusal(404, 'Traffic is not counted; create the router with traffic: true');
  return traffic;
}

export async function storedRoute({ store }: Router, name: string): Promise<StoredRoute> {
  const route = await store.get(name);
  if (!route) throw new HttpRefusal(404, `No stored route is named "${name}"`);
  return route;
}

export async function listPage(
  { store }: Router,
  options: ListOptions,
): Promise<{ routes: StoredRoute[]; total: number }> {
  const routes = await store.list(options);
  const { offset = 0, limit = Infinity } = options;
  // A last page tells the total, which spares a search its second scan.
  const isLast = routes.length < limit && (routes.length > 0 || offset === 0);
  return { routes, total: isLast ? offset + routes.length : await store.count(options) };
}

/** Deleting is one write. Enabling is one for each route, so that it cannot undo anyone's edit to another field. */
export async function bulk(
  { router: { store }, user }: AdminRequest,
  action: (typeof BULK_ACTIONS)[number],
  names: string[],
  cascade = false,
): Promise<{ done: string[]; refused: { name: string; message: string }[] }> {
  if (action === 'delete')
    return { done: (await store.remove(names, { actor: user.name, cascade })).removed, refused: [] };
  const done: string[] = [];
  const refused: { name: string; message: string }[] = [];
  for (const name of names) {
    try {
      done.push((await store.update(name, { active: action === 'enable' }, { actor: user.name })).name);
    } catch (error) {
      if (!(error instanceof RouteError) || error.code === 'database') throw error;
      refused.push({ name, message: error.message });
    }
  }
  return { done, refused };
}

/** What a format cannot hold is listed in the file itself, as comments. */
export async function download({ store }: Router, format: ExportFormat): Promise<Reply> {
  const { text, skipped } = await writeRoutes(await store.list(), format);
  const report = skipped
    .map(({ name, reason }) => `# Left out: ${name}: ${reason}`.replace(/[\r\n]/g, ' ') + '\n')
    .join('');
  const [file, type] = DOWNLOADS[format];
  return { type, body: report + text, headers: { 'Content-Disposition': `attachment; filename="${file}"` } };
}

export async function importFile(
  { router, user }: AdminRequest,
  content: Uint8Array | string,
  { format, encoding, section, ...options }: ReadOptions & ImportOptions,
): Promise<ImportReport> {
  return importRoutes(router.store, await readRoutes(content, { format, encoding, section }), {
    ...options,
    actor: user.name,
  });
}
