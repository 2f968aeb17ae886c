import type { Definition } from '../route/definition.ts';
import type { RouteOptions } from '../route/pattern/pattern.ts';
import { compareMatches, type MatchedRoute } from '../route/precedence.ts';
import type { Route } from '../route/route.ts';
import type { RouteRequest } from '../url/request.ts';
import { packedName } from './packed.ts';
import type { TableRow } from './row.ts';
import { RouteTable, type HostAndVariant, type Neighbours, type Routes } from './table.ts';

/** What a review asks of a table, beyond what routing does. */
export interface Rows extends Routes {
  /** 0 only if there is no row. */
  readonly size: number;
  readonly hostsAndVariants: ReadonlyMap<string, HostAndVariant>;
  countNear(request: RouteRequest): number;
  neighbours(definition: Definition): Neighbours;
  rows(): Iterable<TableRow>;
}

/** Rows that are added, changed or removed on top of a table, which stays as it is. */
export class LayeredTable implements Rows {
  readonly base: Rows;
  readonly added: RouteTable;
  /** The names whose row in `base` does not count. */
  protected readonly hidden = new Set<string>();

  constructor(base: Rows, { sensitive, strict, types, schemes }: RouteOptions) {
    this.base = base;
    this.added = new RouteTable({ sensitive, strict, types, schemes, cacheSize: 1000 });
  }

  get size(): number {
    return this.base.size + this.added.size;
  }

  get hostsAndVariants(): ReadonlyMap<string, HostAndVariant> {
    return new Map([...this.base.hostsAndVariants, ...this.added.hostsAndVariants]);
  }

  put(line: string): void {
    this.hidden.add(packedName(line));
    this.added.put(line);
  }

  remove(name: string): void {
    this.hidden.add(name);
    this.added.remove(name);
  }

  /** Whether a row of the base is still there as it is. */
  keeps({ name }: { name: string }): boolean {
    return !this.hidden.has(name);
  }

  candidates(request: RouteRequest): Route[] {
    return [...this.base.candidates(request).filter((route) => this.keeps(route)), ...this.added.candidates(request)];
  }

  nearby(request: RouteRequest): Route[] {
    return [...this.base.nearby(request).filter((route) => this.keeps(route)), ...this.added.nearby(request)];
  }

  matches(request: RouteRequest): MatchedRoute[] {
    const kept = this.base.matches(request).filter(({ route }) => this.keeps(route));
    return [...kept, ...this.added.matches(request)].sort((a, b) => compareMatches(a, b, request));
  }

  best(request: RouteRequest): MatchedRoute | undefined {
    return this.matches(request)[0];
  }

  bestOrPage(request: RouteRequest): MatchedRoute | undefined {
    return this.best(request);
  }

  get(name: string): Route | undefined {
    return this.added.get(name) ?? (this.keeps({ name }) ? this.base.get(name) : undefined);
  }

  countNear(request: RouteRequest): number {
    return this.base.countNear(request) + this.added.countNear(request);
  }

  neighbours(definition: Definition): Neighbours {
    const below = this.base.neighbours(definition);
    const above = this.added.neighbours(definition);
    const rows = (): TableRow[] => [...below.rows().filter((row) => this.keeps(row)), ...above.rows()];
    return { bucket: below.bucket, count: below.count + above.count, rows };
  }

  *rows(): Generator<TableRow> {
    for (const row of this.base.rows()) if (this.keeps(row)) yield row;
    yield* this.added.rows();
  }
}
