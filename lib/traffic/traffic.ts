import { setImmediate } from 'node:timers/promises';
import type { Database } from '../store/database.ts';
import { chunks, inSlices } from '../support/slices.ts';
import { checkCount } from '../support/values.ts';
import { CHUNK, Counts, type Counted, type StoredMiss } from './counts.ts';
import { checkPatterns, ignoring } from './ignore.ts';
import { fitting, isAnswered, type MissFilter } from './misses.ts';
import { Tally } from './tally.ts';

/** A path that was requested and not found. */
export interface MissedPath extends Counted {
  /** Percent-encoded, below the router's prefix. */
  path: string;
  /** Null where the request named none, or the first release counted it. */
  host: string | null;
  /** The last page that linked to it. */
  referrer: string | null;
  /** The page whose path is nearest, if any is near. */
  suggestion: { name: string; path: string } | null;
}

/** Hit counts and the 404 list, over all processes. Each read first writes what this process has counted. */
export interface Traffic {
  /** A route that was never hit is absent. */
  hits(names: readonly string[]): Promise<Map<string, Counted>>;
  /** The most requested first, without those that a route has come to answer. The default limit is 25. */
  misses(options?: MissFilter & { limit?: number; offset?: number }): Promise<MissedPath[]>;
  /** Takes a path off the 404 list until it is requested again: on one host, or on all. */
  forget(path: string, host?: string): Promise<void>;
  ignored(): Promise<string[]>;
  /** Replaces the patterns, such as `/wp-*` or `*.php`, for paths that the 404 list leaves out. */
  ignore(patterns: readonly string[]): Promise<void>;
}

const FLUSH_MS = 5000;

/** What the 404 list asks of the routes. */
export interface SiteView {
  suggest(dead: { path: string; host: string }[]): Promise<MissedPath['suggestion'][]>;
  /** Starts with the kind of route that answers, and is empty while none does. */
  answerAt(path: string, host: string): string;
}

/** Counts in memory and writes in batches. */
export class TrafficRecorder implements Traffic {
  /** Replaced at each flush. */
  tally = new Tally();
  readonly #counts: Counts;
  readonly #site: SiteView;
  readonly #onFailure: (error: unknown) => boolean;
  readonly #timer: NodeJS.Timeout;
  #flushing: Promise<void> | undefined;
  #isReported = false;

  /** `onFailure` is told when counts cannot be saved, and returns whether it has reported that. */
  constructor(database: Database, site: SiteView, onFailure: (error: unknown) => boolean) {
    this.#onFailure = onFailure;
    this.#counts = new Counts(database);
    this.#site = site;
    this.#timer = setInterval(() => void (this.#flushing ?? this.flush()), FLUSH_MS).unref();
  }

  miss(path: string, host: string, referrer: string): void {
    this.tally.miss(path, referrer, host, this.#site.answerAt(path, host));
  }

  /** It never fails: what cannot be written waits for the next time. */
  async flush(): Promise<void> {
    while (this.#flushing) await this.#flushing;
    const { tally } = this;
    this.tally = new Tally();
    await (this.#flushing = this.#saveOrKeep(tally).finally(() => (this.#flushing = undefined)));
  }

  async #saveOrKeep(tally: Tally): Promise<void> {
    if (tally.hits.size + tally.misses.size === 0) return;
    try {
      await this.#save(tally);
      this.#isReported = false;
    } catch (error) {
      this.tally.absorb(tally);
      if (!this.#isReported) this.#isReported = this.#onFailure(error);
    }
  }

  stop(): Promise<void> {
    clearInterval(this.#timer);
    return this.flush();
  }

  async #save({ hits, misses }: Tally): Promise<void> {
    await drain(hits, (counts) => this.#counts.addHits(counts));
    if (misses.size === 0) return;
    const patterns = await this.#counts.ignored();
    const isIgnored = ignoring(patterns);
    for (const [key, { path }] of misses) if (isIgnored(path)) misses.delete(key);
    await drain(misses, (counts) => this.#counts.addMisses(counts.map(([, miss]) => miss)));
    await this.#counts.capMisses(patterns);
  }

  async hits(names: readonly string[]): Promise<Map<string, Counted>> {
    await this.flush();
    return this.#counts.hitsOf(names);
  }

  /** The whole 404 list. What a route has come to answer is removed on the way. */
  async allMisses(): Promise<StoredMiss[]> {
    await this.flush();
    const open: StoredMiss[] = [];
    const answered: StoredMiss[] = [];
    await inSlices(await this.#counts.misses(), (miss) => {
      const answer = this.#site.answerAt(miss.path, miss.host ?? '');
      (isAnswered(miss, answer) ? answered : open).push(miss);
    });
    // A database that can only be read still has a list to show.
    await this.#counts.removeMisses(answered).catch(() => {});
    return open;
  }

  async withSuggestions(misses: readonly StoredMiss[]): Promise<MissedPath[]> {
    const suggestions = await this.#site.suggest(misses.map(({ path, host }) => ({ path, host: host ?? '' })));
    return misses.map(({ digest, answer, ...miss }, index) => ({ ...miss, suggestion: suggestions[index] ?? null }));
  }

  async misses({ limit = 25, offset = 0, ...filter }: Parameters<Traffic['misses']>[0] = {}): Promise<MissedPath[]> {
    checkCount('limit', limit);
    checkCount('offset', offset);
    const found = (await this.allMisses()).filter(fitting(filter));
    return this.withSuggestions(found.slice(offset, offset + limit));
  }

  forget(path: string, host?: string): Promise<void> {
    return this.forgetAll([{ path, host }]);
  }

  async forgetAll(addresses: readonly { path: string; host?: string }[]): Promise<void> {
    await this.flush();
    const keys = new Set(addresses.map(({ path, host }) => `${host ?? '*'} ${path}`));
    const isMeant = ({ path, host }: StoredMiss): boolean => keys.has(`* ${path}`) || keys.has(`${host ?? ''} ${path}`);
    await this.#counts.removeMisses((await this.#counts.misses()).filter(isMeant));
  }

  ignored(): Promise<string[]> {
    return this.#counts.ignored();
  }

  async ignore(patterns: readonly string[]): Promise<void> {
    checkPatterns(patterns);
    await this.#counts.setIgnored(patterns);
    await this.#counts.capMisses(patterns);
  }
}

/** What is written leaves the map, so that a failure part of the way counts nothing twice. */
async function drain<K, C>(counts: Map<K, C>, write: (chunk: [K, C][]) => Promise<void>): Promise<void> {
  for (const chunk of chunks([...counts], CHUNK)) {
    await write(chunk);
    for (const [key] of chunk) counts.delete(key);
    await setImmediate();
  }
}
