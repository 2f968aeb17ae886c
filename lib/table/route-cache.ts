import { LRUCache } from 'lru-cache';
import type { Route } from '../route/route.ts';

const RECENT_BITS = 11;

/**
 * Built routes by slot. Once it is full, a route that is cheap to build gets in only when it is asked for twice in a
 * short while. So a crawler's sweep neither evicts the routes in real use nor fills the
 * old generation with objects that die there.
 */
export class RouteCache {
  readonly #routes: LRUCache<number, Route>;
  /** Slots that were turned away lately. A new one overwrites whichever had its place. */
  readonly #recent = new Int32Array(1 << RECENT_BITS);

  constructor(size: number) {
    this.#routes = new LRUCache({ max: size });
  }

  get(slot: number): Route | undefined {
    return this.#routes.get(slot);
  }

  offer(slot: number, route: Route): void {
    const place = Math.imul(slot, 0x9e3779b1) >>> (32 - RECENT_BITS);
    const hasRoom = this.#routes.size < this.#routes.max;
    if (hasRoom || !route.isCheap || this.#recent[place] === slot) this.#routes.set(slot, route);
    else this.#recent[place] = slot;
  }

  delete(slot: number): void {
    this.#routes.delete(slot);
  }
}
