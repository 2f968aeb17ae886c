import { missingController, type ControllerTarget, type RouteMatch, type RouteSource } from '../resolve/match.ts';
import { isMatch, TABLE_SOURCES, type Tiers } from '../resolve/tiers.ts';
import { checkAlone } from '../review/alone.ts';
import { BROWSER_HOPS, Chain } from '../review/chain.ts';
import { Draft } from '../review/draft.ts';
import { LoopFinder } from '../review/loops.ts';
import type { RouteDefinition } from '../route/fields.ts';
import { generateName } from '../route/identity.ts';
import { decidingRule, type MatchedRoute } from '../route/precedence.ts';
import { parseDefinition } from '../route/schema.ts';
import { attempt, RouteError } from '../support/errors.ts';
import type { RouteTable } from '../table/table.ts';
import { urlOf, type RequestOptions, type RouteRequest } from '../url/request.ts';
import { mismatchReason, outrankedReason, skipReason } from './reasons.ts';

export interface Candidate {
  name: string | undefined;
  source: RouteSource;
  /** Absent for a static route. */
  path?: string;
  /** Why it lost; null for the winner. */
  reason: string | null;
}

export interface Explanation {
  url: string;
  /** The routes whose address comes near the URL. Those that match come first, in order of precedence. */
  candidates: Candidate[];
  winner: RouteMatch | null;
  /** Each request on the way through redirects and rewrites, starting with this one. */
  chain: { url: string; match: RouteMatch | null }[];
  end: 'answered' | 'unmatched' | 'external' | 'loop';
}

/** Whether the application has an action. Without `variants`, that of any variant counts. */
export type Existence = (target: ControllerTarget, variants?: readonly string[]) => boolean;

function weigh(tiers: Tiers, request: RouteRequest, exists: Existence): Pick<Explanation, 'candidates' | 'winner'> {
  let winner = tiers.parts.static?.match(request) ?? null;
  const candidates: Candidate[] = winner ? [{ name: winner.name, source: 'static', reason: null }] : [];
  const mismatches: Candidate[] = [];
  for (const source of TABLE_SOURCES) {
    const table = tiers.table(source);
    let winning: MatchedRoute | undefined;
    for (const matched of table.matches(request)) {
      const { name, path } = matched.route.definition;
      const outcome = tiers.resolve(matched, source, request);
      let reason: string | null = null;
      if (winner) reason = outrankedReason(winner.name, winning && decidingRule(winning, matched, request));
      else if (!isMatch(outcome)) reason = skipReason(outcome);
      else if (outcome.target.kind === 'controller' && !exists(outcome.target, request.variants)) {
        reason = missingController(name, source, outcome.target).message;
      } else [winner, winning] = [outcome, matched];
      candidates.push({ name, source, path, reason });
    }
    const first = winner && winning && { route: winning.route, match: winner };
    if (!winner || first) winner = tiers.canonical(source, request, first ?? undefined)?.match ?? winner;
    for (const route of table.nearby(request)) {
      const mismatch = attempt(() => route.match(request));
      const reason =
        mismatch instanceof RouteError
          ? mismatch.message
          : typeof mismatch === 'string' && mismatchReason(mismatch, route);
      if (reason) mismatches.push({ name: route.name, source, path: route.definition.path, reason });
    }
  }
  return { candidates: [...candidates, ...mismatches], winner };
}

function explainRequest(tiers: Tiers, url: string, request: RouteRequest | undefined, exists: Existence): Explanation {
  if (!request) return { url, candidates: [], winner: null, chain: [{ url, match: null }], end: 'unmatched' };
  const { candidates, winner } = weigh(tiers, request, exists);
  const chain = new Chain(tiers, request);
  for (
    let match = winner;
    match && chain.steps.length < BROWSER_HOPS;
    match = chain.request ? weigh(tiers, chain.request, exists).winner : null
  ) {
    chain.add(match);
  }
  const steps: Explanation['chain'] = chain.steps.map((step) => ({ url: urlOf(step.request), match: step.match }));
  const last = chain.steps.at(-1)?.match.target.kind;
  let end: Explanation['end'] = last === 'redirect' ? 'external' : last === 'pass' ? 'unmatched' : 'answered';
  if (chain.loop || (chain.request && steps.length === BROWSER_HOPS)) end = 'loop';
  else if (chain.request) {
    steps.push({ url: urlOf(chain.request), match: null });
    end = 'unmatched';
  }
  return { url, candidates, winner, chain: steps, end };
}

export function explain(
  tiers: Tiers<RouteTable>,
  url: string,
  options: RequestOptions | undefined,
  exists: Existence,
): Explanation {
  return explainRequest(tiers.with(tiers.stored), url, tiers.parse(url, options), exists);
}

export interface PreviewOptions extends RequestOptions {
  /** Default: a URL made up to match the definition. */
  url?: string;
  /** The stored route that the definition would take the place of. */
  replaces?: string;
}

/** `name` is the one that the definition has in the explanation. */
export type Preview = Explanation & { name: string };

/** Explains a URL as if the definition were saved. Null if no URL is given and none can be made up. */
export function preview(
  tiers: Tiers<RouteTable>,
  input: RouteDefinition,
  options: PreviewOptions,
  exists: Existence,
): Preview | null {
  const { url, replaces, ...conditions } = options;
  const parsed = parseDefinition(input);
  const after = {
    ...parsed,
    name: parsed.name ?? replaces ?? generateName(parsed, (name) => !tiers.stored.has(name)),
  };
  checkAlone(tiers, after);
  const row = replaces === undefined ? undefined : tiers.stored.row(replaces);
  const draft = new Draft(tiers.stored, tiers.parts.options);
  draft.apply({ before: row && { id: row.id, definition: { name: row.name, path: '' } }, after });
  const drafted = tiers.with(draft);

  const sample = new LoopFinder(drafted).start(draft.added.get(after.name)!);
  const own = {
    host: url?.[0] === '/' ? sample?.authority : undefined,
    method: sample?.method,
    variants: sample?.variants,
  };
  const request = url === undefined ? sample : drafted.parse(url, { ...own, ...conditions });
  if (url === undefined && !request) return null;
  return { name: after.name, ...explainRequest(drafted, url ?? urlOf(request!), request, exists) };
}
