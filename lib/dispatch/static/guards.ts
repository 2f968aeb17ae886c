// A static router compares a path as it was sent, and the other tiers decode it and ignore its case. So /%6Dembers/x
// would reach a stored /members/x past a guard on /members/*rest. Before such a route answers, the static layers that
// its own spelling meets are run, unless the request has met them already.
import { isDeepStrictEqual } from 'node:util';
import type { Route } from '../../route/route.ts';
import { ENCODED_SLASH, encodePath, encodeValue, plainText } from '../../url/encoding.ts';
import { RouteRequest } from '../../url/request.ts';
import type { MountedRouter } from './mounted-router.ts';
import { staticPathOf, type StaticTier } from './tier.ts';
import type { Layer } from './types.ts';

/** Layers of one static router, and the path to run them on. */
export interface Guard {
  router: MountedRouter;
  layers: Layer[];
  path: string;
}

const PLAIN_PATTERN = /^(?:\/|(?:\/(?::\w+|[a-z\d._~-]+))+)$/;
/** What a path may hold either bare or escaped. */
const OPTIONAL_ESCAPES = /[$&+,;=:@]/g;

function isSpelledAsOwn({ path, definition, host }: Route, request: RouteRequest): boolean {
  const isSegmentPattern = definition.type === undefined || definition.type === 'literal';
  const hasOneSpelling = request.isPlain && !request.trailingSlash;
  return !host && isSegmentPattern && hasOneSpelling && PLAIN_PATTERN.test(path);
}

/** With `%2F` as a slash, if the route reads the same parameters either way, as `*rest` does. */
function withPlainSlashes(route: Route, request: RouteRequest, sensitive: boolean): RouteRequest[] {
  if (!request.text.includes(ENCODED_SLASH)) return [];
  const plain = new RouteRequest(encodePath(plainText(request.text), request.rawPath), undefined, sensitive);
  const [sent, other] = [route.pattern.match(request), route.pattern.match(plain)];
  return other && isDeepStrictEqual(route.params(sent?.captures), route.params(other.captures)) ? [plain] : [];
}

function ownPaths(route: Route, request: RouteRequest, sensitive: boolean): Set<string> {
  const requests = [request, ...withPlainSlashes(route, request, sensitive)];
  const paths = requests.map((each) => encodePath(route.pattern.spell(each), request.rawPath));
  return new Set(paths.flatMap((path) => [path, path.replace(OPTIONAL_ESCAPES, encodeValue)]));
}

/** A route ignores the case, final dot and port of its host, and a static router does not. */
function ownHosts(route: Route, { authority, host }: RouteRequest): Set<string> {
  const port = /:\d+$/.exec(authority)?.[0] ?? '';
  return new Set(route.host ? [authority, host + port, host] : [authority]);
}

/** The static layers that stand before a route and have not run. */
export function unmetGuards(
  statics: StaticTier,
  route: Route,
  request: RouteRequest,
  alreadyMet: readonly Layer[],
  sensitive: boolean,
): Guard[] {
  if (isSpelledAsOwn(route, request)) return [];
  const guards: Guard[] = [];
  const met = [...alreadyMet];
  const paths = ownPaths(route, request, sensitive);
  const hosts = ownHosts(route, request);
  const sentPath = staticPathOf(request);
  for (const router of statics.routers) {
    for (const authority of hosts) {
      for (const path of paths) {
        if (path === sentPath && authority === request.authority) continue;
        const matched = router.lookUp(path, { method: request.method, authority });
        const layers = router.layersToRun(matched).filter((layer) => !met.includes(layer));
        met.push(...layers);
        if (layers.length > 0) guards.push({ router, layers, path });
      }
    }
  }
  return guards;
}
