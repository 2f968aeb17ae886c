import type { Context, Next } from 'koa';
import type { Route } from '../../route/route.ts';
import type { RouteRequest } from '../../url/request.ts';
import type { RouteState } from '../route-state.ts';
import { unmetGuards } from './guards.ts';
import type { MountedRouter } from './mounted-router.ts';
import { staticPathOf, type StaticTier } from './tier.ts';
import type { Layer, MatchedLayers } from './types.ts';

const NO_LAYERS: readonly Layer[] = [];

/** The way of one request through the static routers, from its start or from a rewrite. */
export class StaticWalk {
  readonly #statics: StaticTier;
  readonly #ctx: Context;
  readonly #state: RouteState;
  /** The layers that have run. */
  #met = NO_LAYERS;
  /** Routers that had no route, and whose `not-found` handlers wait until the other tiers have none either. */
  #notFound: { router: MountedRouter; path: string; matched: MatchedLayers }[] | undefined;
  #index = 0;

  constructor(statics: StaticTier, ctx: Context, state: RouteState) {
    this.#statics = statics;
    this.#ctx = ctx;
    this.#state = state;
    // The `allowedMethods()` of older routers fails without it, also for a request outside our prefix.
    (ctx as { matched?: Layer[] }).matched ??= [];
  }

  /** Runs the next router that has a route, with `next` as its way on. `undefined` if none is left. */
  runNext(request: RouteRequest, next: () => unknown): Promise<unknown> | undefined {
    const { routers } = this.#statics;
    const path = staticPathOf(request);
    while (this.#index < routers.length) {
      const router = routers[this.#index++]!;
      const matched = router.lookUp(path, request);
      if (!matched) continue;
      if (matched.route) {
        const layers = router.layersToRun(matched);
        this.#met = this.#met === NO_LAYERS ? layers : [...this.#met, ...layers];
        this.#state.enterStatic(router.toMatch(matched, path));
        return router.run(path, matched, this.#ctx, this.#state.asNext(next));
      }
      router.noteNoRoute(this.#ctx, matched);
      if (router.hasNotFoundHandler) (this.#notFound ??= []).push({ router, path, matched });
    }
  }

  /** Calls `answer` behind the static layers that the route's own spelling meets. */
  guard(route: Route, request: RouteRequest, sensitive: boolean, answer: () => unknown): unknown {
    const guards = unmetGuards(this.#statics, route, request, this.#met, sensitive);
    if (guards.length === 0) return answer();
    this.#met = [...this.#met, ...guards.flatMap(({ layers }) => layers)];
    const runFrom = (index: number): unknown => {
      const guard = guards[index];
      if (!guard) return answer();
      const { router, layers, path } = guard;
      this.#state.enterStatic(router.toMatch({ path: layers, pathAndMethod: layers, route: true }, path));
      return router.runLayers(
        layers,
        path,
        this.#ctx,
        this.#state.asNext(() => runFrom(index + 1)),
      );
    };
    return runFrom(0);
  }

  /** Goes downstream by way of the routers' `not-found` handlers. */
  finish(downstream: Next): Promise<unknown> {
    const waiting = this.#notFound?.shift();
    return waiting
      ? waiting.router.run(waiting.path, waiting.matched, this.#ctx, () => this.finish(downstream))
      : downstream();
  }
}
