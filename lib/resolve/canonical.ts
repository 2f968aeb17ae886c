// The `canonical` option: a page that is asked for in another spelling answers with a redirect to its own.
import { REGEX_RANK } from '../route/pattern/pattern.ts';
import { decodePath, encodePath } from '../url/encoding.ts';
import type { RouteRequest } from '../url/request.ts';
import type { ControllerTarget } from './match.ts';
import type { ResolvedRoute } from './resolved.ts';
import type { TableSource, Tiers } from './tiers.ts';

/** Whether the application may have the action. One that it lacks falls through, and must not redirect first. */
export type MayHaveAction = (target: ControllerTarget, variants: readonly string[]) => boolean;

function reparse(tiers: Tiers, request: RouteRequest, path: string): RouteRequest | undefined {
  const { method, authority: host, protocol, variants, search, mountPath, now } = request;
  const other = tiers.parse(search ? `${path}?${search}` : path, { method, host, protocol, variants }, mountPath);
  if (!other) return undefined;
  other.now = now;
  other.isInternal = true;
  return other;
}

function winnerOf(tiers: Tiers, request: RouteRequest | undefined): ResolvedRoute | undefined {
  return request && tiers.winner(request);
}

function isSameRoute(a: ResolvedRoute | undefined, b: ResolvedRoute): boolean {
  return a?.match.source === b.match.source && a.match.name === b.match.name;
}

/** For a request that has a page's own path below the prefix. */
function isPlainlyOwn({ rawPath, text }: RouteRequest, prefix: string): boolean {
  return text !== '/' && rawPath === prefix + text && !rawPath.includes('//');
}

/** The page that the URL would reach with single slashes, unless the slashes are part of its own parameters. */
function pastDoubledSlashes(
  tiers: Tiers,
  source: TableSource,
  request: RouteRequest,
  asSent: ResolvedRoute | undefined,
): [page: ResolvedRoute, request: RouteRequest] | undefined {
  if (!request.rawPath.includes('//')) return undefined;
  const single = reparse(tiers, request, request.rawPath.replace(/\/{2,}/g, '/'));
  const page = winnerOf(tiers, single);
  if (!single || page?.match.source !== source || page.match.target.kind !== 'controller') return undefined;
  return isSameRoute(asSent, page) && page.route.pattern.exact === undefined ? undefined : [page, single];
}

/** The redirect that takes the place of a tier's first route, `asSent`, if one is due. */
export function canonicalRedirect(
  tiers: Tiers,
  source: TableSource,
  request: RouteRequest,
  asSent: ResolvedRoute | undefined,
  mayHaveAction: MayHaveAction,
): ResolvedRoute | undefined {
  if (request.isInternal || (request.method !== 'GET' && request.method !== 'HEAD')) return undefined;
  if (asSent && asSent.match.target.kind !== 'controller') return undefined;
  const prefix = request.base.slice(request.mountPath.length);
  if (asSent?.page && isPlainlyOwn(request, prefix)) return undefined;
  const [page, matching] = pastDoubledSlashes(tiers, source, request, asSent) ?? [asSent, request];
  if (page?.match.target.kind !== 'controller') return undefined;
  const { route, match } = page;
  // A regex or a custom type has no one spelling.
  if (route.pattern.ranks[0] === REGEX_RANK) return undefined;

  const spelled = route.pattern.spell(matching);
  const ownText = prefix !== '' && spelled === '/' ? decodePath(prefix) : decodePath(prefix) + spelled;
  // Escapes alone make no difference, as browsers have their own habits there. And //a would name a host.
  if (ownText === decodePath(request.rawPath) || ownText.startsWith('//')) return undefined;
  const path = encodePath(ownText, request.rawPath);
  const winsThere = isSameRoute(winnerOf(tiers, reparse(tiers, request, path)), page);
  if (!winsThere || !mayHaveAction(page.match.target, request.variants)) return undefined;

  const location = `${request.mountPath}${path}${request.search && `?${request.search}`}`;
  return { route, match: { ...match, target: { kind: 'redirect', status: 301, location } } };
}
