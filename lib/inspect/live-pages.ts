// The pages that a visitor can reach at a fixed URL.
import { TABLE_SOURCES, type TableSource, type Tiers } from '../resolve/tiers.ts';
import { targetKind, type Params } from '../route/definition.ts';
import type { RouteDefinition } from '../route/fields.ts';
import { isExact } from '../route/pattern/segment-syntax.ts';
import { RouteError } from '../support/errors.ts';
import type { RouteTable } from '../table/table.ts';
import { decodePath, encodePath } from '../url/encoding.ts';
import type { RouteRequest } from '../url/request.ts';
import { tableAnswer } from './answer.ts';
import type { Existence } from './explain.ts';

/** A page as a sitemap's `filter` and `lastModified` get it. */
export interface LivePage extends RouteDefinition {
  name: string;
  defaults: Params;
  source: 'config' | 'database';
}

export interface Visitor {
  host: string;
  variants: readonly string[];
}

/** What a walk has learnt of how long, and for whom, its result holds. */
export interface Validity {
  /** When the next window opens or closes. */
  until: number;
  dependsOnHost: boolean;
}

function wins(tiers: Tiers, source: TableSource, name: string, request: RouteRequest, exists: Existence): boolean {
  if (tiers.parts.static?.routesAt(request).some(({ mayCallNext }) => !mayCallNext)) return false;
  const winner = tableAnswer(tiers, request, exists);
  return winner?.match.source === source && winner.route.name === name;
}

/** Yields once for each row: its page and encoded path if it is live and wins its URL, and otherwise nothing. */
export function* livePages(
  live: Tiers<RouteTable>,
  visitor: Visitor,
  exists: Existence,
  validity: Validity,
): Generator<[page: () => LivePage, path: string] | undefined> {
  const tiers = live.with(live.stored);
  const now = Date.now();
  validity.dependsOnHost = tiers.parts.static?.dependsOnHost ?? false;
  for (const source of TABLE_SOURCES) {
    for (const row of (source === 'config' ? tiers.parts.config : tiers.stored).rows()) {
      const definition = row.definition();
      if (definition instanceof RouteError) continue;
      const { name, type, path, host, query, startsAt, endsAt } = definition;
      if (host !== undefined) validity.dependsOnHost = true;
      for (const edge of [startsAt, endsAt])
        if (edge !== undefined && edge > now) validity.until = Math.min(validity.until, edge);

      const isFixedPage = targetKind(definition) === 'controller' && isExact(type, path) && !query;
      const encoded = isFixedPage ? encodePath(decodePath(path), path) : undefined;
      const request = encoded === undefined ? undefined : tiers.parse(tiers.parts.prefix + encoded, visitor);
      const page = (): LivePage => ({ ...definition, defaults: definition.defaults ?? {}, source });
      yield request && wins(tiers, source, name, request, exists) ? [page, encoded!] : undefined;
    }
  }
}
