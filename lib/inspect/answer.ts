// Who would answer a request, as far as that can be told without running any of the application's code.
import type { ResolvedRoute } from '../resolve/resolved.ts';
import { TABLE_SOURCES, type StaticRouteInfo, type Tiers } from '../resolve/tiers.ts';
import type { RouteRequest } from '../url/request.ts';
import type { Existence } from './explain.ts';

/** The first configured or stored route that answers. An action that does not exist falls through. */
export function tableAnswer(tiers: Tiers, request: RouteRequest, exists: Existence): ResolvedRoute | undefined {
  const answers = ({ match: { target } }: ResolvedRoute): boolean =>
    target.kind !== 'controller' || exists(target, request.variants);
  for (const source of TABLE_SOURCES) {
    const first = tiers.first(source, request);
    const winner = first && (answers(first) ? first : tiers.all(source, request).find(answers));
    if (winner) return winner;
  }
}

/** The static route that answers. A catch-all that may call `next()` is taken to do so. */
export function staticAnswer(tiers: Tiers, request: RouteRequest): StaticRouteInfo | undefined {
  return tiers.parts.static?.routesAt(request).find(({ isCatchAll, mayCallNext }) => !isCatchAll || !mayCallNext);
}

/** The answer for each action is kept, as a walk asks about the same few again and again. */
export function remembering(exists: Existence): Existence {
  const known = new Map<string, boolean>();
  return (target, variants) => {
    const key = `${target.module} ${target.controller} ${target.action}`;
    if (!known.has(key)) known.set(key, exists(target, variants));
    return known.get(key)!;
  };
}

/** A few words that change when another route comes to answer a path. Empty while none does. */
export function describeAnswer(tiers: Tiers, path: string, host: string, exists: Existence): string {
  const request = tiers.parse(tiers.parts.prefix + path, { host });
  if (!request) return '';
  const inCode = staticAnswer(tiers, request);
  if (inCode) return `static ${inCode.path}`;
  const { route, match } = tableAnswer(tiers, request, exists) ?? {};
  if (!route || !match || match.target.kind === 'pass') return '';
  const kind = match.target.kind === 'controller' && route.hasParameters ? 'pattern' : match.target.kind;
  return `${kind} ${route.name}`;
}
