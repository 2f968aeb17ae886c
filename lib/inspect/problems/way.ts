import type { ResolvedRoute } from '../../resolve/resolved.ts';
import type { Tiers } from '../../resolve/tiers.ts';
import { Chain, findDefinite } from '../../review/chain.ts';
import type { RouteRequest } from '../../url/request.ts';

/** A longer chain is reported, but not followed to its end for each of its routes. */
const MAX_HOPS = 10;

/** A redirect or rewrite, with the request that it answers. */
export interface Hop extends ResolvedRoute {
  request: RouteRequest;
}

/** Where a visitor is sent, one hop after the other. */
export interface Way {
  hops: Hop[];
  isCutShort: boolean;
  isLoop: boolean;
  /** The last request, unless the way leaves this site or ends in a static route. */
  end: RouteRequest | undefined;
  /** The route that answers it. */
  answer: ResolvedRoute | undefined;
}

export function followWay(tiers: Tiers, start: RouteRequest, maxHops = MAX_HOPS): Way {
  const way: Way = { hops: [], isCutShort: false, isLoop: false, end: undefined, answer: undefined };
  const chain = new Chain(tiers, start);
  while (chain.request) {
    const { request } = chain;
    if (way.hops.length === maxHops) return { ...way, isCutShort: true };
    const statics = way.hops.length > 0 ? tiers.parts.static?.routesAt(request) : undefined;
    if (statics?.some(({ mayCallNext }) => !mayCallNext)) return way;
    const resolved = findDefinite(tiers, request);
    if (!resolved?.route.leadsOn) {
      const mayEndInCode = !resolved && statics?.some(({ isCatchAll }) => !isCatchAll);
      return mayEndInCode ? way : { ...way, end: request, answer: resolved };
    }
    way.hops.push({ ...resolved, request });
    chain.add(resolved.match);
  }
  return { ...way, isLoop: chain.loop !== undefined };
}

export function locationsOf({ hops }: Way): string[] {
  return hops.flatMap(({ match: { target } }) => (target.kind === 'redirect' ? target.location : []));
}
