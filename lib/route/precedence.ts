import type { RouteRequest } from '../url/request.ts';
import { REGEX_RANK, type Captures, type Rank } from './pattern/pattern.ts';
import type { Route } from './route.ts';

/** A route that matches a request. */
export interface MatchedRoute {
  readonly route: Route;
  readonly captures: Captures | undefined;
  readonly rank: Rank;
}

type Measure = (matched: MatchedRoute, request: RouteRequest) => number | string;

/** The rules of precedence in order. Each gives a measure, and the lower one wins. */
const RULES = {
  priority: ({ route }) => -route.priority,
  variant: ({ route: { definition } }, { variants }) =>
    definition.variant === undefined ? variants.length : variants.indexOf(definition.variant),
  host: ({ route: { host } }) => (host ? (host.exact === undefined ? 1 : 0) : 2),
  path: ({ rank }) => rank,
  query: ({ route }) => -(route.query?.terms.length ?? 0),
  methods: ({ route }) => (route.methods ? 0 : 1),
  spelling: ({ route }, request) => route.pattern.distance?.(request) ?? 0,
  age: ({ route }) => route.id,
} satisfies Record<string, Measure>;

export type Rule = keyof typeof RULES;
const ORDER = Object.keys(RULES) as Rule[];

/** The first rule that tells two matches apart. */
export function decidingRule(a: MatchedRoute, b: MatchedRoute, request: RouteRequest): Rule | undefined {
  return ORDER.find((rule) => RULES[rule](a, request) !== RULES[rule](b, request));
}

/** Negative if `a` wins, positive if `b` does. */
export function compareMatches(a: MatchedRoute, b: MatchedRoute, request: RouteRequest): number {
  const rule = decidingRule(a, b, request);
  if (!rule) return 0;
  return RULES[rule](a, request) < RULES[rule](b, request) ? -1 : 1;
}

/** The match that a regex would make. Its place in the order does not depend on what it captures. */
function asMatch(route: Route): MatchedRoute {
  return { route, captures: undefined, rank: REGEX_RANK };
}

/** Strongest first, so that of hundreds which a path is made to match, only one is run. */
export function inOrderOfRegexes(regexes: Route[], request: RouteRequest): Route[] {
  return regexes.sort((a, b) => compareMatches(asMatch(a), asMatch(b), request));
}

/** Whether a regex would lose to a match in any case. */
export function cannotOutrank(regex: Route, best: MatchedRoute, request: RouteRequest): boolean {
  return compareMatches(asMatch(regex), best, request) >= 0;
}
