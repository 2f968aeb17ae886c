import type { RouteMatch } from '../resolve/match.ts';
import type { ResolvedRoute } from '../resolve/resolved.ts';
import { TABLE_SOURCES, type Tiers } from '../resolve/tiers.ts';
import type { RouteRequest } from '../url/request.ts';

/** No browser follows more hops than this, so to a visitor a longer chain is a loop. */
export const BROWSER_HOPS = 50;

/** A route that a chain passes this often is taken to lengthen the URL for ever, as /*rest → /en/:rest does. */
const MAX_VISITS = 12;

export function requestKey({ method, protocol, host, variants, rawPath, search }: RouteRequest): string {
  return `${method} ${protocol} ${host} ${variants.join()} ${rawPath}?${search}`;
}

/** The way of a visitor through redirects and rewrites. Its user finds each match and adds it. */
export class Chain {
  readonly steps: { request: RouteRequest; match: RouteMatch }[] = [];
  /** What the visitor asks for next; `undefined` once the chain has ended. */
  request: RouteRequest | undefined;
  /** The matches that repeat, if the chain is a loop. */
  loop: RouteMatch[] | undefined;
  /** Whether the loop is one whose URL grows instead of coming back. */
  grows = false;
  readonly #tiers: Tiers;
  readonly #seen = new Map<string, number>();
  readonly #visits = new Map<string, number[]>();

  constructor(tiers: Tiers, start: RouteRequest) {
    this.#tiers = tiers;
    this.request = start;
  }

  add(match: RouteMatch): void {
    const request = this.request!;
    const index = this.steps.push({ request, match }) - 1;
    this.request = this.#after(request, match);
    if (!this.request) return;

    this.#seen.set(requestKey(request), index);
    const route = `${match.source} ${match.name}`;
    const visits = [...(this.#visits.get(route) ?? []), index];
    this.#visits.set(route, visits);
    const repeat = this.#seen.get(requestKey(this.request));
    this.grows = repeat === undefined && visits.length > MAX_VISITS;
    if (repeat === undefined && !this.grows) return;
    this.loop = this.steps.slice(repeat ?? visits.at(-2)! + 1).map((step) => step.match);
    this.request = undefined;
  }

  #after(request: RouteRequest, { target }: RouteMatch): RouteRequest | undefined {
    if (target.kind !== 'redirect' && target.kind !== 'rewrite') return undefined;
    const url = target.kind === 'redirect' ? target.location : target.url;
    const keepsMethod = target.kind === 'rewrite' || target.status === 307 || target.status === 308;
    const local = url[0] === '/';
    const next = this.#tiers.parse(url, {
      method: keepsMethod ? request.method : 'GET',
      host: local ? request.authority : undefined,
      protocol: request.protocol,
      variants: request.variants,
    });
    if (!next) return undefined;
    next.now = request.now;
    next.isInternal = target.kind === 'rewrite';
    const isOurs = local || next.host === request.host || this.#tiers.isAtOrigin(next);
    // Another host is this site's only if one of its routes says so.
    return isOurs || findDefinite(this.#tiers, next)?.route.host !== undefined ? next : undefined;
  }
}

/**
 * The first configured or stored route that is sure to answer. Static routes, and routes that take their controller
 * from the URL, often fall through, so the checks that cannot run a request look past them.
 */
export function findDefinite(tiers: Tiers, request: RouteRequest): ResolvedRoute | undefined {
  const isDefinite = ({ route }: ResolvedRoute): boolean =>
    route.target.kind !== 'controller' || !route.names.includes('controller');
  for (const source of TABLE_SOURCES) {
    const first = tiers.first(source, request);
    const found = first && (isDefinite(first) ? first : tiers.all(source, request).find(isDefinite));
    if (found) return found;
  }
}

/** Follows a request to its end, or until it reaches one that `isKnown`. */
export function* follow(chain: Chain, tiers: Tiers, isKnown?: (request: RouteRequest) => boolean): Generator<void> {
  while (chain.request && !isKnown?.(chain.request)) {
    const found = findDefinite(tiers, chain.request);
    if (!found) return;
    chain.add(found.match);
    yield;
  }
}

/** The URLs of a loop, starting where the route of that name takes over. */
export function describeLoop(matches: readonly RouteMatch[], name: string | undefined): string {
  const first = Math.max(
    0,
    matches.findIndex((match) => match.name === name),
  );
  const loop = [...matches.slice(first), ...matches.slice(0, first)];
  const stops = loop.map(({ target }) =>
    target.kind === 'redirect' ? target.location : target.kind === 'rewrite' ? target.url : '',
  );
  const shown = [stops.at(-1)!, ...stops].map((stop) => (stop.length > 60 ? `${stop.slice(0, 60)}…` : stop));
  return (shown.length > 7 ? [...shown.slice(0, 5), '…', shown.at(-1)] : shown).join(' → ');
}
