// Finds, among routes that the trie cannot tell apart, those whose required text a path has. One pass over the path
// serves them all, however many they are.
//
// `(.*)/green-tea/(.*)` is filed under the hash of "/green-tea/". On the way there, the hashes of "/gre" and "/green-t"
// are marked as going on, the last with "a text ends three letters later". From each place in a path, four letters are
// hashed and looked up, and nearly always that is the end of it. Adding a route marks a few hashes, and builds nothing.
import type { Definition } from '../../route/definition.ts';
import { looseRegexOf } from '../../route/pattern/loose-regex.ts';
import { requiredText, shortestOf, type Need } from '../../route/pattern/required-text.ts';
import { hashLetter, hashStart, hashText } from '../../support/hash.ts';
import { fold, plainText } from '../../url/encoding.ts';
import type { RouteRequest } from '../../url/request.ts';
import { Crowd, type Member } from './crowd.ts';
import { IntMap } from './int-map.ts';

const STRIDE = 4;
/** In a mark, bit n says that a text ends n letters on, for n up to the stride. This one says that some go further. */
const GOES_ON = 1;
/** Every path has a slash. */
const ANY_PATH: Need = ['/'];
/** A shorter text is in too many paths to be chosen for being less used. */
const TELLING = 3;
const FILTER_BITS = 14;

const filterBitOf = (hash: number): number => hash >>> (32 - FILTER_BITS);

export class Sieve {
  readonly #marks = new IntMap();
  /** A bit for each hash of a first stride. It is small enough to stay in the processor's cache, and the marks are not. */
  readonly #filter = new Int32Array(1 << (FILTER_BITS - 5));
  readonly #crowds = new Map<number, Crowd>();
  /** By bucket, and then by slot. */
  readonly #members = new Map<number, Map<number, Member>>();
  readonly #sensitive: boolean;
  #searches = 0;

  constructor(sensitive: boolean) {
    this.#sensitive = sensitive;
  }

  has(bucket: number): boolean {
    return this.#members.has(bucket);
  }

  add(bucket: number, slot: number, definition: Definition): void {
    const members = this.#members.get(bucket) ?? new Map<number, Member>();
    if (members.has(slot)) return;
    const source = looseRegexOf(definition);
    const needs = source === undefined ? [] : requiredText(source);
    const keys = [...new Set(this.#leastUsed(bucket, needs).map((text) => this.#mark(bucket, text)))];
    const member = { slot, source, isRegex: definition.type === 'regex', needs, keys };
    this.#members.set(bucket, members.set(slot, member));
    for (const key of keys) {
      if (!this.#crowds.has(key)) this.#crowds.set(key, new Crowd());
      this.#crowds.get(key)!.add(member);
    }
  }

  /** Its marks stay, which costs a few probes until the table is next rebuilt. */
  delete(bucket: number, slot: number): void {
    const members = this.#members.get(bucket);
    const member = members?.get(slot);
    if (!members || !member) return;
    members.delete(slot);
    if (members.size === 0) this.#members.delete(bucket);
    for (const key of member.keys) {
      const crowd = this.#crowds.get(key)!;
      crowd.delete(member);
      if (crowd.size === 0) this.#crowds.delete(key);
    }
  }

  /** Of `/a-long-section/` and `/item-7`, the one that tells a route from the others may well be the shorter. */
  #leastUsed(bucket: number, needs: Need[]): Need {
    const useOf = (need: Need): number =>
      need.reduce((sum, text) => sum + (this.#crowds.get(hashText(bucket, text))?.size ?? 0), 0);
    const longestFirst = needs.toSorted((a, b) => shortestOf(b) - shortestOf(a));
    const telling = longestFirst.filter((need) => shortestOf(need) >= TELLING);
    return telling.sort((a, b) => useOf(a) - useOf(b))[0] ?? longestFirst[0] ?? ANY_PATH;
  }

  #mark(bucket: number, text: string): number {
    for (let at = 0; at < text.length; at += STRIDE) {
      const hash = hashText(bucket, text, 0, at);
      if (at === STRIDE) this.#filter[filterBitOf(hash) >> 5]! |= 1 << filterBitOf(hash);
      const left = text.length - at;
      this.#marks.set(hash, this.#marks.get(hash) | (left > STRIDE ? GOES_ON : 1 << left));
    }
    return hashText(bucket, text);
  }

  collect(bucket: number, request: RouteRequest, found: number[]): void {
    // A regex that ends in a slash also matches a path that does not.
    const text = `${plainText(this.#sensitive ? fold(request.text) : request.key)}/`;
    const search = ++this.#searches;
    const first = hashStart(bucket);
    const firstMark = this.#marks.get(first);
    // Plain and imperative, as it runs for each letter of a path.
    for (let start = 0; start < text.length; start++) {
      let hash = first;
      let mark = firstMark;
      for (let at = start, step = 1; at < text.length; at++, step++) {
        hash = hashLetter(hash, text.charCodeAt(at));
        const crowd = mark & (1 << step) ? this.#crowds.get(hash) : undefined;
        if (crowd !== undefined && crowd.metIn !== search) {
          crowd.metIn = search;
          crowd.collect(request, text, this.#sensitive, found);
        }
        if (step < STRIDE) continue;
        const isFirstStride = at - start < STRIDE;
        if (isFirstStride && !(this.#filter[filterBitOf(hash) >> 5]! & (1 << filterBitOf(hash)))) break;
        mark = mark & GOES_ON ? this.#marks.get(hash) : 0;
        if (mark === 0) break;
        step = 0;
      }
    }
  }
}
