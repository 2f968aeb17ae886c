import type { Definition, NamedDefinition } from '../route/definition.ts';
import type { RouteOptions } from '../route/pattern/pattern.ts';
import { isExact } from '../route/pattern/segment-syntax.ts';
import type { MatchedRoute } from '../route/precedence.ts';
import type { Route } from '../route/route.ts';
import { attempt, RouteError } from '../support/errors.ts';
import { hashText } from '../support/hash.ts';
import type { RouteRequest } from '../url/request.ts';
import { Arena } from './arena.ts';
import { Contest, type OnBroken } from './contest.ts';
import { MultiMap } from './lookup/multi-map.ts';
import { PathIndex } from './lookup/path-index.ts';
import { pack, packedName, peek, unpack } from './packed.ts';
import { readPage, type Page } from './page.ts';
import { RouteCache } from './route-cache.ts';
import { TableRow } from './row.ts';

export interface TableOptions extends RouteOptions {
  cacheSize: number;
  /** Counted across tables, so that a rebuild does not reset them. */
  cacheStats?: { hits: number; misses: number };
  onBroken?: OnBroken;
}

/** A set of routes that can be asked by request and by name. */
export interface Routes {
  /** Every route that may match, and perhaps others. */
  candidates(request: RouteRequest): Route[];
  /** The candidates, and a few routes that have the path for another host, variant or query. */
  nearby(request: RouteRequest): Route[];
  /** The routes that match, in order of precedence. */
  matches(request: RouteRequest): MatchedRoute[];
  /** The first of `matches`. */
  best(request: RouteRequest): MatchedRoute | undefined;
  /** `best`, but it may give a page at its own address in place of a route. */
  bestOrPage(request: RouteRequest): MatchedRoute | Page | undefined;
  get(name: string): Route | undefined;
}

/** The rows that could be duplicates of a definition, and a key that is the same wherever those rows are. */
export interface Neighbours {
  bucket: number;
  count: number;
  rows: () => TableRow[];
}

/** Where redirects apply that do not apply everywhere. */
export type HostAndVariant = Pick<Definition, 'host' | 'variant'>;
const MAX_HOSTS_AND_VARIANTS = 200;
/** The built routes of a table up to this size stay in the processor's cache, and answer sooner than lines do. */
const SMALL = 2000;

/** Many routes: kept as packed lines, found through an index, and built on first use. */
export class RouteTable implements Routes {
  size = 0;
  /** The first few that this table has seen. The loop check tries a new redirect for each. */
  readonly hostsAndVariants = new Map<string, HostAndVariant>();
  readonly #options: TableOptions;
  readonly #stats: { hits: number; misses: number };
  readonly #arena = new Arena();
  readonly #names = new MultiMap();
  readonly #index: PathIndex;
  readonly #cache: RouteCache;
  readonly #contest: Contest;
  /** Slots that failed to build, so that no request pays for trying again. */
  readonly #broken = new Set<number>();

  constructor(options: TableOptions) {
    this.#options = options;
    this.#stats = options.cacheStats ?? { hits: 0, misses: 0 };
    this.#index = new PathIndex(options.sensitive, (slot) => unpack(this.#arena.read(slot)));
    this.#cache = new RouteCache(options.cacheSize);
    this.#contest = new Contest((slot) => this.#route(slot), options.onBroken);
  }

  get wasteful(): boolean {
    return this.#arena.wasteful;
  }

  /** Adds a row, in place of any that has its name. A broken one is kept, but never matches. */
  add(definition: NamedDefinition, id: number): void {
    this.put(pack(definition, id));
  }

  /** `add` for a packed line, as the feed brings it. */
  put(line: string): void {
    const { name, path, type, simple } = peek(line);
    this.remove(name);
    const slot = this.#arena.add(line);
    this.#names.add(hashText(0, name), slot);
    this.size++;
    if (simple && isExact(type, path)) return this.#index.addExact(path, slot);
    const fault = attempt(() => this.#file(unpack(line), slot));
    if (fault) this.#markBroken(slot, fault);
  }

  #file(definition: NamedDefinition, slot: number): undefined {
    this.#index.add(definition, slot);
    const { host, variant, redirect, rewrite } = definition;
    if ((host ?? variant) && (redirect ?? rewrite) && this.hostsAndVariants.size < MAX_HOSTS_AND_VARIANTS) {
      this.hostsAndVariants.set(`${host} ${variant}`, { host, variant });
    }
  }

  remove(name: string): void {
    const slot = this.#slotOf(name);
    if (slot === undefined) return;
    const line = this.#arena.read(slot);
    const { path, type, simple } = peek(line);
    // If this fails, it failed in `put` too, and there is nothing to take out of the index.
    attempt(() => this.#index.remove(simple && isExact(type, path) ? { type, path } : unpack(line), slot));
    this.#names.delete(hashText(0, name), slot);
    this.#arena.remove(slot);
    this.#cache.delete(slot);
    this.#broken.delete(slot);
    this.size--;
  }

  /** The packed line that has gone unchanged the longest. */
  oldest(): string | undefined {
    const slot = this.#arena.slots().next().value;
    return slot === undefined ? undefined : this.#arena.read(slot);
  }

  has(name: string): boolean {
    return this.#slotOf(name) !== undefined;
  }

  row(name: string): TableRow | undefined {
    const slot = this.#slotOf(name);
    return slot === undefined ? undefined : this.#rowAt(slot);
  }

  /** Oldest first. Rows may be added and removed meanwhile. */
  *rows(): Generator<TableRow, undefined> {
    for (const slot of this.#arena.slots()) yield this.#rowAt(slot);
  }

  neighbours(definition: Definition): Neighbours {
    const { bucket, slots } = this.#index.neighbours(definition);
    return { bucket, count: slots.length, rows: () => slots.map((slot) => this.#rowAt(slot)) };
  }

  get(name: string): Route | undefined {
    const slots: number[] = [];
    this.#names.collect(hashText(0, name), slots);
    for (const slot of slots) {
      const route = this.#route(slot);
      if (route?.name === name) return route;
    }
  }

  /** At least the number of candidates. No route is built to tell. */
  countNear(request: RouteRequest): number {
    return this.#slotsFor(request).length;
  }

  candidates(request: RouteRequest): Route[] {
    return this.#routesAt(this.#slotsFor(request));
  }

  nearby(request: RouteRequest): Route[] {
    const slots: number[] = [];
    this.#index.collectNear(request, slots);
    return this.#routesAt(slots);
  }

  #routesAt(slots: number[]): Route[] {
    return (slots.length > 1 ? [...new Set(slots)] : slots).map((slot) => this.#route(slot)).filter((route) => !!route);
  }

  #slotsFor(request: RouteRequest): number[] {
    const slots: number[] = [];
    if (this.size === 0) return slots;
    const scopes = this.#index.scopes.of(request);
    this.#index.collectExact(request, scopes, slots);
    this.#index.collectPatterns(request, scopes, slots);
    return slots;
  }

  matches(request: RouteRequest): MatchedRoute[] {
    return this.#contest.rank(this.candidates(request), request);
  }

  best(request: RouteRequest): MatchedRoute | undefined {
    return this.#find(request, false) as MatchedRoute | undefined;
  }

  bestOrPage(request: RouteRequest): MatchedRoute | Page | undefined {
    return this.#find(request, request.isPlain && this.size > Math.min(SMALL, this.#options.cacheSize));
  }

  #find(request: RouteRequest, mayBePage: boolean): MatchedRoute | Page | undefined {
    if (this.size === 0) return undefined;
    const scopes = this.#index.scopes.of(request);
    const slots: number[] = [];
    this.#index.collectExact(request, scopes, slots);
    const exactCount = slots.length;
    const page = mayBePage && exactCount === 1 ? readPage(this.#arena.read(slots[0]!), request.text) : undefined;
    const exact = page || exactCount === 0 ? undefined : this.#contest.bestOf(slots, 0, request, undefined);
    this.#index.collectPatterns(request, scopes, slots, page ? 0 : exact?.route.priority);
    // A page that has rivals is built like any other route.
    if (slots.length > exactCount) return this.#contest.bestOf(slots, page ? 0 : exactCount, request, exact);
    if (page) this.#stats.hits++;
    return page ?? exact;
  }

  #route(slot: number): Route | undefined {
    const cached = this.#cache.get(slot);
    if (cached) {
      this.#stats.hits++;
      return cached;
    }
    if (this.#broken.has(slot)) return undefined;
    this.#stats.misses++;
    const route = this.#rowAt(slot).route();
    if (route instanceof RouteError) return this.#markBroken(slot, route);
    this.#cache.offer(slot, route);
    return route;
  }

  #rowAt(slot: number): TableRow {
    return new TableRow(this.#arena.read(slot), this.#options);
  }

  #markBroken(slot: number, error: RouteError): undefined {
    this.#broken.add(slot);
    this.#options.onBroken?.(this.#rowAt(slot).name, error);
  }

  #slotOf(name: string): number | undefined {
    const slots: number[] = [];
    this.#names.collect(hashText(0, name), slots);
    return slots.find((slot) => packedName(this.#arena.read(slot)) === name);
  }
}
