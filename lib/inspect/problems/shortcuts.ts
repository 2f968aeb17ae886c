// The redirect that would lead straight to the end of a chain. It is offered only if no visitor could tell.
import { TABLE_SOURCES, type TableSource, type Tiers } from '../../resolve/tiers.ts';
import { BROWSER_HOPS } from '../../review/chain.ts';
import { LoopFinder } from '../../review/loops.ts';
import { mayYetApply, type Definition } from '../../route/definition.ts';
import { compareMatches } from '../../route/precedence.ts';
import type { Route } from '../../route/route.ts';
import { RouteError } from '../../support/errors.ts';
import { runInSlices } from '../../support/slices.ts';
import { RouteTable } from '../../table/table.ts';
import { encodePath } from '../../url/encoding.ts';
import { RouteRequest } from '../../url/request.ts';
import { followWay, locationsOf, type Hop, type Way } from './way.ts';

function hasConditions({ host, methods, query, variant, startsAt, endsAt }: Definition): boolean {
  return (host ?? methods ?? query ?? variant ?? startsAt ?? endsAt) !== undefined;
}

function statusOf({ match: { target } }: Hop): number | undefined {
  return target.kind === 'redirect' ? target.status : undefined;
}

/** Whether it sends every visitor, now and later, the same way. */
function isSettled(hop: Hop): boolean {
  const { definition } = hop.route;
  const isPermanent = statusOf(hop) === 301 || statusOf(hop) === 308;
  return isPermanent && !hasConditions(definition) && definition.keepQuery === undefined;
}

export class Shortcuts {
  readonly #tiers: Tiers<RouteTable>;
  /** The routes of each tier that have conditions, by their path alone. The real index finds them only for their own. */
  #conditional: Record<TableSource, RouteTable> | undefined;

  constructor(tiers: Tiers<RouteTable>) {
    this.#tiers = tiers;
  }

  *find(way: Way): Generator<void, string | undefined> {
    const [first, ...skipped] = way.hops as [Hop, ...Hop[]];
    if (first.route.hasParameters || way.isCutShort || way.isLoop || !skipped.every(isSettled)) return undefined;
    // After a 307 or 308, it is a later 301 that turns a POST into a GET.
    const keepsMethod = statusOf(first) === 307 || statusOf(first) === 308;
    if (keepsMethod && skipped.some((hop) => statusOf(hop) === 301)) return undefined;
    this.#conditional ??= {
      config: yield* this.#conditionalIn(this.#tiers.parts.config),
      database: yield* this.#conditionalIn(this.#tiers.stored),
    };
    return skipped.some((hop) => this.#hasRival(hop, first.route)) ? undefined : this.#targetOf(way);
  }

  *#conditionalIn(table: RouteTable): Generator<void, RouteTable> {
    const byPath = new RouteTable({ ...this.#tiers.parts.options, cacheSize: 100, onBroken: undefined });
    for (const row of table.rows()) {
      yield;
      const definition = row.isPlain ? undefined : row.definition();
      if (!definition || definition instanceof RouteError || !hasConditions(definition) || !mayYetApply(definition))
        continue;
      const { name, type, path, defaults, requirements } = definition;
      byPath.add({ name, type, path, defaults, requirements, controller: 'any' }, row.id);
    }
    return byPath;
  }

  /** Whether some visitor whom `first` sends there would get another route than the hop's. */
  #hasRival({ request, route, match }: Hop, first: Route): boolean {
    if (this.#tiers.parts.static?.hasPath(request)) return true;
    const rank = route.pattern.match(request)?.rank ?? '';
    const tiersUpToOwn = match.source === 'config' ? TABLE_SOURCES.slice(0, 1) : TABLE_SOURCES;
    return tiersUpToOwn.some((source) =>
      this.#conditional?.[source].matches(request).some((found) => {
        const rival = this.#tiers.table(source).get(found.route.name);
        const host = first.host?.exact === undefined ? undefined : request.host;
        if (!rival || (host !== undefined && rival.host?.match(host, {}) === false)) return false;
        const variants = [rival.definition.variant ?? []].flat();
        const theirs = new RouteRequest(encodePath(request.text), { variants }, this.#tiers.parts.options.sensitive);
        return (
          source !== match.source ||
          compareMatches({ ...found, route: rival }, { route, rank, captures: undefined }, theirs) < 0
        );
      }),
    );
  }

  #targetOf(way: Way): string {
    const last = way.hops.at(-1)!.route;
    const locations = locationsOf(way);
    const end = locations.at(-1)!;
    // A path is relative to the last host that the visitor was sent to.
    const origin =
      end[0] === '/' ? locations.map((each) => /^https?:\/\/[^/?#]+/.exec(each)?.[0]).findLast(Boolean) : undefined;
    const isPlainReference = last.target.kind === 'reference' && !last.hasParameters && !last.definition.defaults;
    if (isPlainReference && !origin && !/[?#]/.test(locations.slice(0, -1).join())) return last.definition.redirect!;
    // A browser keeps the last fragment that it was given.
    const hash = end.includes('#') ? '' : (locations.map((each) => /#.*/.exec(each)?.[0]).findLast(Boolean) ?? '');
    if (origin) return origin + end + hash;
    return (end[0] === '/' ? end.slice(this.#tiers.parts.prefix.length) || '/' : end) + hash;
  }
}

/** A stored redirect, and the target that would take its visitors straight to the end. */
export interface Shortcut {
  name: string;
  redirect: string;
  shortcut: string;
}

/** Unlike the list of problems, it follows each chain as far as a browser would. */
export async function findShortcuts(live: Tiers<RouteTable>): Promise<Shortcut[]> {
  const tiers = live.with(live.stored);
  const [shortcuts, finder] = [new Shortcuts(tiers), new LoopFinder(tiers)];
  const found: Shortcut[] = [];
  function* search(): Generator<void> {
    for (const row of tiers.stored.rows()) {
      yield;
      const route = row.route();
      if (route instanceof RouteError || route.definition.redirect === undefined) continue;
      const request = mayYetApply(route.definition) && finder.start(route);
      const way = request && followWay(tiers, request, BROWSER_HOPS);
      if (!way || way.hops[0]?.route.name !== route.name || locationsOf(way).length < 2) continue;
      const shortcut = yield* shortcuts.find(way);
      if (shortcut) found.push({ name: route.name, redirect: route.definition.redirect, shortcut });
    }
  }
  await runInSlices(search());
  return found;
}
