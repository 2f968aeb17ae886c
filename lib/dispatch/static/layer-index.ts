import { MultiMap } from '../../table/lookup/multi-map.ts';
import { Trie } from '../../table/lookup/trie.ts';
import { outlinesOfRegex } from './layer-outlines.ts';
import type { Layer } from './types.ts';

/** Printable ASCII with no ? or #. The outlines hold only for such a path. */
const ORDINARY_PATH = /^\/[!"$->@-~]*$/;
const PLAIN_PATH = /^\/[a-z\d/._~-]*$/;
const ONLY_TESTS = /^[^{]*\{\s*return this\.regexp\.test\(\w+\);?\s*\}$/;
const AUDIT_MS = 100;

function regexOf(layer: Layer): RegExp | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only its source is read
  return layer.regexp instanceof RegExp && ONLY_TESTS.test(String(layer.match)) ? layer.regexp : undefined;
}

/** The layers of a router as they were when it was made, by the paths that they may match. */
export class LayerIndex {
  readonly #layers: Layer[];
  readonly #regexes: Layer['regexp'][];
  readonly #trie = new Trie();
  /** A layer's place in the stack, plus one. */
  readonly #places = new MultiMap();
  #auditedAt = 0;

  constructor(stack: readonly Layer[]) {
    this.#layers = [...stack];
    this.#regexes = stack.map(({ regexp }) => regexp);
    stack.forEach((layer, place) => {
      for (const outline of outlinesOfRegex(regexOf(layer) ?? /(?:)/))
        this.#places.add(this.#trie.bucketOf(0, outline), place + 1);
    });
  }

  /**
   * Whatever a router's own methods do shows in the length or at an end: they add routes, or give all a prefix.
   * Code that edits the middle of a long stack by hand is noticed within `AUDIT_MS`.
   */
  isCurrent(stack: readonly Layer[]): boolean {
    const count = this.#layers.length;
    if (stack.length !== count) return false;
    if (count === 0) return true;
    if (!this.#isSameAt(stack, 0) || !this.#isSameAt(stack, count - 1)) return false;
    const now = Date.now();
    if (Math.abs(now - this.#auditedAt) < AUDIT_MS) return true;
    this.#auditedAt = now;
    return stack.every((_layer, place) => this.#isSameAt(stack, place));
  }

  #isSameAt(stack: readonly Layer[], place: number): boolean {
    const layer = stack[place]!;
    return layer === this.#layers[place] && layer.regexp === this.#regexes[place];
  }

  /** In the order of the stack. */
  candidates(path: string): Layer[] {
    const isPlain = PLAIN_PATH.test(path);
    if (!isPlain && !ORDINARY_PATH.test(path)) return this.#layers;
    const end = path[path.length - 1] === '/' ? path.length - 1 : path.length;
    const places: number[] = [];
    this.#trie.collect(0, { key: isPlain ? path : path.toLowerCase(), end }, 0, this.#places, places);
    const layers: Layer[] = [];
    let last = 0;
    for (const place of inOrder(places)) {
      if (place !== last) layers.push(this.#layers[place - 1]!);
      last = place;
    }
    return layers;
  }
}

/** `sort` costs more than the rest of a lookup, and the places nearly always come in order. */
function inOrder(places: number[]): number[] {
  for (let at = 1; at < places.length; at++) if (places[at]! < places[at - 1]!) return places.sort((a, b) => a - b);
  return places;
}
