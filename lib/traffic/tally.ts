import { isIP } from 'node:net';

export interface Count {
  hits: number;
  /** Epoch milliseconds. */
  last: number;
  referrer?: string | undefined;
}

/** Longer paths are attacks or accidents, and no one would redirect them. */
const MAX_LENGTH = 1000;
export const MISSES_KEPT = 1000;

/** A referrer without what could identify a visitor: credentials, an IP address, the query. */
function cleanReferrer(header: string): string | undefined {
  const url = /^https?:\/\//i.test(header) ? URL.parse(header) : null;
  if (!url) return undefined;
  return `${isIP(url.hostname.replace(/^\[|\]$/g, '')) ? '' : url.origin}${url.pathname}`.slice(0, MAX_LENGTH);
}

function add<K>(counts: Map<K, Count>, key: K, hits: number, last: number, referrer?: string): void {
  const count = counts.get(key);
  if (!count) return void counts.set(key, { hits, last, referrer });
  count.hits += hits;
  count.last = Math.max(count.last, last);
  count.referrer = referrer ?? count.referrer;
}

/** The counts of one process since they were last written. */
export class Tally {
  /** By route id, so at most one entry for each row. */
  readonly hits = new Map<number, Count>();
  misses = new Map<string, Count>();

  hit(id: number): void {
    add(this.hits, id, 1, Date.now());
  }

  miss(path: string, referrer: string): void {
    if (path.length > MAX_LENGTH) return;
    add(this.misses, path, 1, Date.now(), cleanReferrer(referrer));
    this.#cap();
  }

  /** Takes back counts that could not be written. */
  absorb(other: Tally): void {
    for (const [id, { hits, last }] of other.hits) add(this.hits, id, hits, last);
    for (const [path, { hits, last, referrer }] of other.misses) add(this.misses, path, hits, last, referrer);
    this.#cap();
  }

  /** When the list is twice its size, the less frequent half goes, and of equals the older. */
  #cap(): void {
    if (this.misses.size < 2 * MISSES_KEPT) return;
    this.misses = new Map([...this.misses].sort(([, a], [, b]) => a.hits - b.hits).slice(-MISSES_KEPT));
  }
}
