// Which of a request's candidates match, and which of those wins.
import { cannotOutrank, compareMatches, inOrderOfRegexes, type MatchedRoute } from '../route/precedence.ts';
import type { Route } from '../route/route.ts';
import { RouteError } from '../support/errors.ts';
import type { RouteRequest } from '../url/request.ts';

export type OnBroken = (name: string, error: RouteError) => void;

export class Contest {
  readonly #routeAt: (slot: number) => Route | undefined;
  readonly #onBroken: OnBroken | undefined;

  constructor(routeAt: (slot: number) => Route | undefined, onBroken: OnBroken | undefined) {
    this.#routeAt = routeAt;
    this.#onBroken = onBroken;
  }

  /** Those that match, in order of precedence. */
  rank(routes: Route[], request: RouteRequest): MatchedRoute[] {
    const matches = routes.map((route) => this.#match(route, request)).filter((matched) => !!matched);
    return matches.sort((a, b) => compareMatches(a, b, request));
  }

  /** The winner among the slots from `from` on, and the `best` so far. */
  bestOf(
    slots: number[],
    from: number,
    request: RouteRequest,
    best: MatchedRoute | undefined,
  ): MatchedRoute | undefined {
    let regexes: Route[] | undefined;
    for (let index = from; index < slots.length; index++) {
      const route = this.#routeAt(slots[index]!);
      if (!route?.allows(request.method)) continue;
      if (route.definition.type === 'regex') (regexes ??= []).push(route);
      else best = this.#better(route, best, request);
    }
    if (!regexes) return best;
    for (const regex of inOrderOfRegexes(regexes, request)) {
      if (best && cannotOutrank(regex, best, request)) break;
      best = this.#better(regex, best, request);
    }
    return best;
  }

  #better(route: Route, best: MatchedRoute | undefined, request: RouteRequest): MatchedRoute | undefined {
    const matched = this.#match(route, request);
    return matched && (!best || compareMatches(matched, best, request) < 0) ? matched : best;
  }

  #match(route: Route, request: RouteRequest): MatchedRoute | undefined {
    try {
      const match = route.match(request);
      return typeof match === 'string' ? undefined : { route, captures: match.captures, rank: match.rank };
    } catch (error) {
      // Only the code of a custom type can fail here.
      if (!(error instanceof RouteError)) throw error;
      this.#onBroken?.(route.name, error);
    }
  }
}
