// Routes by the address that an editor knows them by.
import type { Tiers } from '../resolve/tiers.ts';
import { showsContent } from '../route/definition.ts';
import type { RouteDefinition } from '../route/fields.ts';
import { isExact } from '../route/pattern/segment-syntax.ts';
import { Section } from '../route/section.ts';
import { RouteError } from '../support/errors.ts';
import { inSlices } from '../support/slices.ts';
import type { RouteTable } from '../table/table.ts';
import { decodePath, fold } from '../url/encoding.ts';
import { hostName } from '../url/request.ts';
import { openPage } from './suggest/pages.ts';

export type Address = Pick<RouteDefinition, 'path' | 'host' | 'query'>;

/** The address of the route that has this name in the earliest tier. A disabled route has one too. */
export function addressNamed({ parts, stored }: Tiers<RouteTable>, name: string): Address | undefined {
  if (parts.static?.has(name)) return parts.static.list().find((route) => route.name === name);
  const definition = (parts.config.row(name) ?? stored.row(name))?.definition();
  return definition instanceof RouteError ? undefined : definition;
}

/** The addresses of live pages that have this text in their path, the shortest first. */
export async function findPages({ parts, stored }: Tiers<RouteTable>, text: string, limit: number): Promise<Address[]> {
  const wanted = fold(decodePath(text));
  const fits = (path: string): boolean => fold(decodePath(path)).includes(wanted);
  const shortest = (pages: Address[]): Address[] => pages.sort((a, b) => a.path.length - b.path.length).slice(0, limit);
  const statics = parts.static
    ?.list()
    .filter(({ path, methods }) => methods.includes('GET') && isExact(undefined, path));
  let found = shortest(statics?.filter(({ path }) => fits(path)) ?? []);
  for (const table of [parts.config, stored]) {
    await inSlices(table.rows(), (row) => {
      const path = row.exactPath;
      if (path === undefined || path.length >= (found[limit - 1]?.path.length ?? Infinity)) return;
      const page = fits(path) && openPage(row);
      if (page) found = shortest([...found, page]);
    });
  }
  return found;
}

/** The stored pages and rewrites that `store.move` would take along with this one. */
export async function countPagesUnder(
  { parts, stored }: Tiers<RouteTable>,
  page: Address & { name: string },
): Promise<number> {
  const section = new Section(page.path, 'path', parts.options.sensitive);
  let count = 0;
  await inSlices(stored.rows(), (row) => {
    const other = row.definition();
    if (other instanceof RouteError || other.name === page.name || !showsContent(other)) return;
    const isOfHost = page.host === undefined || hostName(other.host ?? '') === hostName(page.host);
    if (isOfHost && section.restOfPath(other.type, other.path) !== undefined) count++;
  });
  return count;
}
