import { isIP } from 'node:net';

export interface Count {
  hits: number;
  /** Epoch milliseconds. */
  last: number;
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

/** A dead address, and the counts for it. */
export interface Miss extends Count {
  path: string;
  host: string;
  referrer: string | undefined;
  /** What `SiteView.answerAt` said when it was last missed. */
  answer: string;
}

/** Any visitor can send any Host header, so only what a host can be is kept. */
const HOST = /^[a-z\d_.:[\]-]{1,253}$/;

function add<K, C extends Count>(counts: Map<K, C>, key: K, more: C): void {
  const count = counts.get(key);
  if (!count) return void counts.set(key, more);
  count.hits += more.hits;
  count.last = Math.max(count.last, more.last);
}

/** The counts of one process since they were last written. */
export class Tally {
  /** By route id, so at most one entry for each row. */
  readonly hits = new Map<number, Count>();
  /** By host and path. */
  misses = new Map<string, Miss>();

  hit(id: number): void {
    add(this.hits, id, { hits: 1, last: Date.now() });
  }

  miss(path: string, referrer: string, sentHost = '', answer = ''): void {
    if (path.length > MAX_LENGTH) return;
    const host = HOST.test(sentHost) ? sentHost : '';
    const miss = { path, host, answer, hits: 1, last: Date.now(), referrer: cleanReferrer(referrer) };
    this.#addMiss(miss);
    this.#cap();
  }

  /** Takes back counts that could not be written. */
  absorb(other: Tally): void {
    for (const [id, count] of other.hits) add(this.hits, id, count);
    for (const miss of other.misses.values()) this.#addMiss(miss);
    this.#cap();
  }

  #addMiss(miss: Miss): void {
    const key = miss.host + miss.path;
    const known = this.misses.get(key);
    if (known && miss.last >= known.last) known.answer = miss.answer;
    if (known) known.referrer = miss.referrer ?? known.referrer;
    add(this.misses, key, miss);
  }

  /** When the list is twice its size, the less frequent half goes, and of equals the older. */
  #cap(): void {
    if (this.misses.size < 2 * MISSES_KEPT) return;
    this.misses = new Map([...this.misses].sort(([, a], [, b]) => a.hits - b.hits).slice(-MISSES_KEPT));
  }
}
