import type { Definition } from '../../route/definition.ts';
import { outlinesOf } from '../../route/pattern/outline.ts';
import { isExact } from '../../route/pattern/segment-syntax.ts';
import { hashText, mix } from '../../support/hash.ts';
import { RouteRequest } from '../../url/request.ts';
import { MultiMap } from './multi-map.ts';
import { PatternBuckets } from './pattern-buckets.ts';
import { EVERYWHERE, Scopes } from './scopes.ts';
import { Trie } from './trie.ts';

/**
 * From a request to the slots of the routes that may match it, in time that depends on the URL and not on the number
 * of routes. It may offer a route that does not match, or one twice, but never leaves out one that does.
 */
export class PathIndex {
  readonly scopes = new Scopes();
  readonly #exact = new MultiMap();
  readonly #trie = new Trie();
  readonly #patterns: PatternBuckets;
  /** Regexes once more, by their source. Thousands may share a bucket of the trie, and a write looks for duplicates. */
  readonly #regexes = new MultiMap();
  readonly #sensitive: boolean;
  /** No pattern in the scope `EVERYWHERE` has had a higher priority. */
  #topPriority = -Infinity;

  constructor(sensitive: boolean, definitionAt: (slot: number) => Definition) {
    this.#sensitive = sensitive;
    this.#patterns = new PatternBuckets(sensitive, definitionAt);
  }

  /** Throws a RouteError, and adds nothing, if the path or a condition cannot be read. */
  add(definition: Definition, slot: number): void {
    const { type, path, host, variant, priority = 0 } = definition;
    const buckets = this.#bucketsOf(definition);
    if (isExact(type, path)) return buckets.forEach((bucket) => this.#exact.add(bucket, slot));
    for (const bucket of buckets) this.#patterns.add(bucket, slot, definition);
    if (type === 'regex') this.#regexes.add(hashText(buckets[0]!, path), slot);
    if (host === undefined && variant === undefined) this.#topPriority = Math.max(this.#topPriority, priority);
  }

  /** `add` for an exact path with no conditions, which is nearly every row of a large table. */
  addExact(path: string, slot: number): void {
    this.#exact.add(mix(EVERYWHERE, this.#hashPath(path)), slot);
  }

  remove(definition: Definition, slot: number): void {
    const { type, path } = definition;
    const buckets = this.#bucketsOf(definition);
    for (const bucket of buckets) (isExact(type, path) ? this.#exact : this.#patterns).delete(bucket, slot);
    if (type === 'regex') this.#regexes.delete(hashText(buckets[0]!, path), slot);
  }

  /** The slots filed where this definition would be, and a key for that place. */
  neighbours(definition: Definition): { bucket: number; slots: number[] } {
    const { type, path } = definition;
    const first = this.#bucketsOf(definition)[0]!;
    const bucket = type === 'regex' ? hashText(first, path) : first;
    const patterns = type === 'regex' ? this.#regexes : this.#patterns.slots;
    const slots: number[] = [];
    (isExact(type, path) ? this.#exact : patterns).collect(bucket, slots);
    return { bucket, slots };
  }

  collectExact({ hash }: RouteRequest, scopes: readonly number[], found: number[]): void {
    for (const scope of scopes) this.#exact.collect(mix(scope, hash), found);
  }

  /** Leaves out patterns that cannot outrank an exact path of priority `toBeat`. */
  collectPatterns(request: RouteRequest, scopes: readonly number[], found: number[], toBeat = -Infinity): void {
    for (let index = this.#topPriority > toBeat ? 0 : 1; index < scopes.length; index++) {
      this.#trie.collect(scopes[index]!, request, 0, this.#patterns, found);
    }
  }

  /** The routes that have about this path, also for a few other hosts, variants and queries. */
  collectNear(request: RouteRequest, found: number[]): void {
    const scopes = [...this.scopes.of(request), ...this.scopes.known];
    this.collectExact(request, scopes, found);
    for (const scope of new Set(scopes)) this.#trie.collect(scope, request, 0, this.#patterns.generous, found);
  }

  #hashPath(path: string): number {
    return new RouteRequest(path, undefined, this.#sensitive).hash;
  }

  #bucketsOf(definition: Definition): number[] {
    const scopes = this.scopes.register(definition);
    if (isExact(definition.type, definition.path)) {
      const hash = this.#hashPath(definition.path);
      return scopes.map((scope) => mix(scope, hash));
    }
    const outlines = outlinesOf(definition, this.#sensitive);
    return scopes.flatMap((scope) => outlines.map((outline) => this.#trie.bucketOf(scope, outline)));
  }
}
