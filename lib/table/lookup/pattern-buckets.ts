import type { Definition } from '../../route/definition.ts';
import { isWorthSifting } from '../../route/pattern/loose-regex.ts';
import type { RouteRequest } from '../../url/request.ts';
import { MultiMap } from './multi-map.ts';
import { Sieve } from './sieve.ts';
import type { Buckets } from './trie.ts';

/** `explain` shows this many routes of a bucket even where their text is missing, as near misses. */
const NEAR_MISSES = 50;

/** The patterns at each end of the trie. Where regexes and their like share a bucket, all of it goes through the sieve. */
export class PatternBuckets implements Buckets<RouteRequest> {
  readonly slots = new MultiMap();
  readonly #sieve: Sieve;
  readonly #definitionAt: (slot: number) => Definition;

  /** The same buckets, with little sifted out. */
  readonly generous: Buckets<RouteRequest> = {
    collect: (bucket, found, request) => {
      if (this.slots.count(bucket) > NEAR_MISSES) this.collect(bucket, found, request);
      else this.slots.collect(bucket, found);
    },
  };

  constructor(sensitive: boolean, definitionAt: (slot: number) => Definition) {
    this.#sieve = new Sieve(sensitive);
    this.#definitionAt = definitionAt;
  }

  add(bucket: number, slot: number, definition: Definition): void {
    this.slots.add(bucket, slot);
    if (this.#sieve.has(bucket)) return this.#sieve.add(bucket, slot, definition);
    if (this.slots.count(bucket) < 2 || !isWorthSifting(definition)) return;
    const all: number[] = [];
    this.slots.collect(bucket, all);
    for (const each of all) this.#sieve.add(bucket, each, this.#definitionAt(each));
  }

  delete(bucket: number, slot: number): void {
    this.slots.delete(bucket, slot);
    this.#sieve.delete(bucket, slot);
  }

  collect(bucket: number, found: number[], request: RouteRequest): void {
    const only = this.slots.only(bucket);
    if (only > 0) found.push(only);
    else if (this.#sieve.has(bucket)) this.#sieve.collect(bucket, request, found);
    else this.slots.collect(bucket, found);
  }
}
