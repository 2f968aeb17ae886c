import { IntMap } from './int-map.ts';

const SEVERAL = -1;

/** A map from a hash to a set of positive integers, for the case that nearly every set has one member. */
export class MultiMap {
  readonly #single = new IntMap();
  readonly #several = new Map<number, Set<number>>();

  /** The member for `key` if it is the only one, 0 if there is none, and otherwise less than 0. */
  only(key: number): number {
    return this.#single.get(key);
  }

  count(key: number): number {
    return this.#several.get(key)?.size ?? Math.sign(this.#single.get(key));
  }

  /** Appends the members for `key` to `found`. */
  collect(key: number, found: number[]): void {
    const value = this.#single.get(key);
    if (value > 0) found.push(value);
    else if (value === SEVERAL) for (const each of this.#several.get(key)!) found.push(each);
  }

  add(key: number, value: number): void {
    const present = this.#single.get(key);
    if (present === 0) this.#single.set(key, value);
    else if (present === SEVERAL) this.#several.get(key)!.add(value);
    else if (present !== value) {
      this.#single.set(key, SEVERAL);
      this.#several.set(key, new Set([present, value]));
    }
  }

  delete(key: number, value: number): void {
    const present = this.#single.get(key);
    const members = present === SEVERAL ? this.#several.get(key)! : undefined;
    members?.delete(value);
    if (present !== value && members?.size !== 0) return;
    this.#single.delete(key);
    this.#several.delete(key);
  }
}
