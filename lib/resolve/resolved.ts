import type { RouteOptions } from '../route/pattern/pattern.ts';
import type { Route } from '../route/route.ts';
import { RouteError } from '../support/errors.ts';
import type { Page } from '../table/page.ts';
import { TableRow } from '../table/row.ts';
import type { RouteMatch, RouteSource } from './match.ts';

/** A configured or stored route with its answer to one request. */
export interface ResolvedRoute {
  readonly route: Route;
  readonly match: RouteMatch;
  /** Set for a plain page at its own address. Its `route` is built only if it is read. */
  readonly page?: Page;
}

export class ResolvedPage implements ResolvedRoute {
  readonly match: RouteMatch;
  readonly page: Page;
  readonly #options: RouteOptions;
  #route: Route | RouteError | undefined;

  constructor(page: Page, source: RouteSource, options: RouteOptions) {
    const { controller, action } = page.action;
    this.match = { name: page.name, source, params: page.params, target: { kind: 'controller', controller, action } };
    this.page = page;
    this.#options = options;
  }

  get row(): TableRow {
    return new TableRow(this.page.line, this.#options);
  }

  get route(): Route {
    this.#route ??= this.row.route();
    // `readPage` takes only lines that build.
    if (this.#route instanceof RouteError) throw this.#route;
    return this.#route;
  }
}

export function pathOf(resolved: ResolvedRoute): string {
  return (resolved.page ?? resolved.route).path;
}

export function idOf(resolved: ResolvedRoute): number {
  return (resolved instanceof ResolvedPage ? resolved.row : resolved.route).id;
}
