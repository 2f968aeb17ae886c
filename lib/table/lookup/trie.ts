import type { Outline, Step } from '../../route/pattern/outline.ts';
import { hashLetter, hashStart, hashText, mix } from '../../support/hash.ts';
import { IntMap } from './int-map.ts';

// What a node has: children by the whole segment, by any segment, by how the segment starts or ends; and routes that
// end here or go on from here. Each also salts the hash that leads there.
const TEXT = 1;
const ANY = 2;
const PREFIX = 4;
const SUFFIX = 8;
const CLOSED = 16;
const OPEN = 32;

/** A node keeps the lengths of its prefixes, and of its suffixes, as the bits of one integer. */
const MAX_AFFIX = 31;
const SLASH = 47;

/** A path as it is compared, and where it ends once one trailing slash is dropped. */
export interface PathKey {
  readonly key: string;
  readonly end: number;
}

/** What is filed at the ends of a trie. A bucket is the key that `bucketOf` gave. */
export interface Buckets<Path> {
  collect(bucket: number, found: number[], path: Path): void;
}

/**
 * A trie of path segments with no objects in it: a node is the hash of the way to it, and a scope is a root.
 * Nodes stay when their routes go, which costs a lookup a few probes until the next rebuild.
 */
export class Trie {
  readonly #nodes = new IntMap();
  readonly #affixLengths = new IntMap();

  /** Makes the way to an outline, and gives the bucket for the routes that have it. */
  bucketOf(scope: number, { steps, open }: Pick<Outline, 'steps' | 'open'>): number {
    const node = steps.reduce((parent: number, step) => this.#child(parent, step), scope);
    return this.#mark(node, open ? OPEN : CLOSED);
  }

  #mark(node: number, flag: number): number {
    this.#nodes.set(node, this.#nodes.get(node) | flag);
    return mix(node, flag);
  }

  #child(node: number, step: Step): number {
    if (typeof step === 'string') return hashText(this.#mark(node, TEXT), step);
    const { prefix, suffix } = step;
    if (prefix === '' && suffix === '') return this.#mark(node, ANY);
    const byPrefix = prefix.length >= suffix.length;
    const affix = byPrefix ? prefix.slice(0, MAX_AFFIX) : suffix.slice(-MAX_AFFIX);
    const edge = this.#mark(node, byPrefix ? PREFIX : SUFFIX);
    this.#affixLengths.set(edge, this.#affixLengths.get(edge) | (1 << (affix.length - 1)));
    return hashText(edge, affix);
  }

  /** Collects the bucket of every outline that fits the path's segments from the slash at `slash` on. */
  collect<Path extends PathKey>(
    node: number,
    path: Path,
    slash: number,
    buckets: Buckets<Path>,
    found: number[],
  ): void {
    const { key, end } = path;
    // Most nodes have one way on, which the loop takes without a call.
    for (let flags = this.#nodes.get(node); flags !== 0; flags = this.#nodes.get(node)) {
      if (flags & OPEN) buckets.collect(mix(node, OPEN), found, path);
      if (slash >= end) {
        if (flags & CLOSED) buckets.collect(mix(node, CLOSED), found, path);
        return;
      }
      let byText = hashStart(mix(node, TEXT));
      let stop = slash + 1;
      for (let code; stop < end && (code = key.charCodeAt(stop)) !== SLASH; stop++) byText = hashLetter(byText, code);
      if (flags & (PREFIX | SUFFIX)) {
        for (const child of this.#byAffixes(node, key, slash + 1, stop))
          this.collect(child, path, stop, buckets, found);
      }
      if (flags & ANY && flags & TEXT) this.collect(byText, path, stop, buckets, found);
      if (!(flags & (ANY | TEXT))) return;
      node = flags & ANY ? mix(node, ANY) : byText;
      slash = stop;
    }
  }

  /** The children that a segment may lead to by how it starts or ends. */
  #byAffixes(node: number, key: string, start: number, stop: number): number[] {
    const children: number[] = [];
    for (const side of [PREFIX, SUFFIX]) {
      const edge = mix(node, side);
      let lengths = this.#affixLengths.get(edge);
      for (let length = 1; lengths !== 0 && length <= stop - start; length++, lengths >>>= 1) {
        const from = side === PREFIX ? start : stop - length;
        if (lengths & 1) children.push(hashText(edge, key, from, from + length));
      }
    }
    return children;
  }
}
