// A router's own `match`, run on the few layers that can match and not on all of them.
import { LayerIndex } from './layer-index.ts';
import type { KoaRouter, MatchedLayers } from './types.ts';

type Match = KoaRouter['match'];

const NOTHING: MatchedLayers = Object.freeze({ path: [], pathAndMethod: [], route: false });

/**
 * Whether it is the library's own, which tests each layer of `this.stack` on the path as given. One that an application
 * wrote may change the path first, or look elsewhere.
 */
function onlyScans(match: Match): boolean {
  const source = Function.prototype.toString.call(match);
  const path = /^[^(]*\(([\w$]+)/.exec(source)?.[1];
  const uses = source.replace(/\/\/.*|\/\*[^]*?\*\//g, '').match(new RegExp(`.{0,7}(?<![\\w.$])${path}\\b(?!:)`, 'g'));
  return (
    source.includes('this.stack') &&
    source.includes('pathAndMethod') &&
    uses?.length === 2 &&
    uses[1] === `.match(${path}`
  );
}

export class Matcher {
  readonly #router: KoaRouter;
  /** The router with another stack. */
  readonly #view: KoaRouter;
  /** The `match` that was last looked at, and whether it may be given fewer layers. */
  #known: Match | undefined;
  #isIndexed = false;
  #index: LayerIndex | undefined;

  constructor(router: KoaRouter) {
    this.#router = router;
    this.#view = Object.create(router, { stack: { value: [], writable: true } }) as KoaRouter;
  }

  /** The result must not be changed. */
  match(path: string, method: string): MatchedLayers {
    const router = this.#router;
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on a view of its router
    const { match, stack } = router;
    if (match !== this.#known)
      [this.#known, this.#isIndexed] = [match, onlyScans(match) && Object.isExtensible(router)];
    if (!this.#isIndexed) return router.match(path, method);
    if (!this.#index?.isCurrent(stack)) this.#index = new LayerIndex(stack);
    const layers = this.#index.candidates(path);
    if (layers.length === 0) return NOTHING;
    this.#view.stack = layers;
    return match.call(this.#view, path, method);
  }

  /**
   * Calls `dispatch`, the router's own middleware, which asks the router for a match before it does anything else.
   * For that one question, the router answers with what is known. It must be the router itself that runs, as handlers
   * get it as `ctx.router`.
   */
  answering<T>(path: string, method: string, matched: MatchedLayers, dispatch: () => T): T {
    const router = this.#router;
    const own = this.#known;
    if (!this.#isIndexed || !own || router.match !== own) return dispatch();
    const once: Match = (askedPath, askedMethod) => {
      router.match = own;
      return askedPath === path && askedMethod === method && matched.route
        ? matched
        : this.#unshared(askedPath, askedMethod);
    };
    router.match = once;
    try {
      return dispatch();
    } finally {
      if (router.match === once) router.match = own;
    }
  }

  #unshared(path: string, method: string): MatchedLayers {
    const matched = this.match(path, method);
    return matched === NOTHING ? { path: [], pathAndMethod: [], route: false } : matched;
  }
}
