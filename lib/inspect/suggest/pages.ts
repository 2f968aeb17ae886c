import { HostCondition } from '../../route/conditions/host.ts';
import { isLive, showsContent, type NamedDefinition } from '../../route/definition.ts';
import { Parameters } from '../../route/pattern/parameters.ts';
import { attempt, RouteError } from '../../support/errors.ts';
import type { TableRow } from '../../table/row.ts';
import type { Wanted } from './likeness.ts';

export type Suggestion = { name: string; path: string } | null;

export type Page = Pick<NamedDefinition, 'name' | 'path' | 'host'>;

/** The row as a page that any visitor of its host can reach at a fixed path, if it is one. */
export function openPage(row: TableRow): Page | undefined {
  const definition = row.exactPath === undefined ? undefined : row.definition();
  if (!definition || definition instanceof RouteError) return undefined;
  const { name, path, host, variant, query, methods, status } = definition;
  const isForAll = (variant ?? query ?? status) === undefined && methods?.includes('GET') !== false;
  return isForAll && showsContent(definition) && isLive(definition) ? { name, path, host } : undefined;
}

export function mayServe({ path, host }: Page, wanted: Wanted): boolean {
  if (path === wanted.path) return false;
  if (host === undefined) return true;
  return attempt(() => new HostCondition(host, new Parameters({}, false)).match(wanted.host, {})) === true;
}
