// Where each URL of an old site ends. It asks the routes alone, and fetches nothing.
import type { ResolvedRoute } from '../resolve/resolved.ts';
import type { Tiers } from '../resolve/tiers.ts';
import { BROWSER_HOPS, Chain } from '../review/chain.ts';
import { inSlices } from '../support/slices.ts';
import type { RouteTable } from '../table/table.ts';
import { encodePath } from '../url/encoding.ts';
import { urlOf, type RouteRequest } from '../url/request.ts';
import { asUrl } from '../url/typed.ts';
import { remembering, staticAnswer, tableAnswer } from './answer.ts';
import type { Existence } from './explain.ts';
import { suggestPages } from './suggest/index.ts';
import type { Suggestion } from './suggest/pages.ts';

export interface UrlCheck {
  url: string;
  /** Whether it reaches a live page, or is redirected to another site. */
  ok: boolean;
  end: 'page' | 'external' | 'gone' | 'loop' | 'unmatched' | 'invalid';
  /** The redirects on the way. */
  hops: number;
  /** The last URL that a visitor asks for. */
  final: string;
  /** Where the routes alone cannot tell the answer: why not. */
  doubt?: string;
  /** For an unmatched URL: the nearest page, and the address to redirect to it, which is where the way ends. */
  suggestion?: (Suggestion & { from: string }) | null;
}

const DOUBTS = {
  unmatched: 'No route answers. A file, or other code after the router, still may',
  outside: 'It lies outside the router, so other code may answer',
  external: 'It leaves this site, and was not followed',
  pattern: 'A pattern takes it, and its action may still find nothing',
};
const NO_WEB_URL = /^(?:$|(?!https?:)[a-z]+:(?!\d)|https?:\/\/(?:\/|$))|^[^/]*\s/i;

type Ending = Pick<UrlCheck, 'end' | 'doubt'>;

/** `undefined` if the way goes on. */
function endingAt(answer: ResolvedRoute | undefined): Ending | undefined {
  const target = answer?.match.target;
  if (!target || target.kind === 'pass') return { end: 'unmatched', doubt: DOUBTS.unmatched };
  if (target.kind === 'status' || (target.kind === 'rewrite' && (target.status ?? 0) >= 400)) return { end: 'gone' };
  if (target.kind !== 'controller') return undefined;
  return answer.route.hasParameters ? { end: 'page', doubt: DOUBTS.pattern } : { end: 'page' };
}

/** Also gives the last request, if no route answers it. */
function follow(tiers: Tiers, url: string, exists: Existence): [UrlCheck, RouteRequest?] {
  let [hops, final] = [0, url];
  const result = ({ end, doubt }: Ending): UrlCheck => {
    return { url, ok: end === 'page' || end === 'external', end, hops, final, ...(doubt && { doubt }) };
  };
  if (NO_WEB_URL.test(url.trim())) return [result({ end: 'invalid' })];
  const start = tiers.parse(asUrl(url));
  if (!start) return [result({ end: 'unmatched', doubt: DOUBTS.outside })];

  const chain = new Chain(tiers, start);
  while (chain.request && chain.steps.length < BROWSER_HOPS) {
    const { request } = chain;
    if (!request.isInternal) final = urlOf(request);
    const inCode = staticAnswer(tiers, request);
    if (inCode) return [result({ end: 'page', doubt: /[:*(]/.test(inCode.path) ? DOUBTS.pattern : undefined })];
    const answer = tableAnswer(tiers, request, exists);
    const ending = endingAt(answer);
    if (ending) return [result(ending), answer ? undefined : request];
    const { match } = answer!;
    if (match.target.kind === 'redirect') [hops, final] = [hops + 1, match.target.location];
    chain.add(match);
  }
  return [result(chain.loop || chain.request ? { end: 'loop' } : { end: 'external', doubt: DOUBTS.external })];
}

export async function checkUrls(
  live: Tiers<RouteTable>,
  urls: readonly string[],
  existence: Existence,
): Promise<UrlCheck[]> {
  const tiers = live.with(live.stored);
  const exists = remembering(existence);
  const results: UrlCheck[] = [];
  const dead: { result: UrlCheck; path: string; host: string; search: string }[] = [];
  await inSlices(urls, (url) => {
    const [result, last] = follow(tiers, url, exists);
    results.push(result);
    if (result.end === 'unmatched') result.suggestion = null;
    if (!last || tiers.parts.reserved.covering(last.text)) return;
    dead.push({ result, path: encodePath(last.text, last.rawPath), host: last.host, search: last.search });
  });
  const suggestions = await suggestPages([tiers.parts.config, tiers.stored], dead);
  await inSlices(dead, ({ result, path, search }, index) => {
    const page = suggestions[index];
    if (page) result.suggestion = { ...page, from: path + (search && `?${search}`) };
  });
  return results;
}
