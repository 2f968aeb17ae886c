import type { RouteOptions } from '../route/pattern/pattern.ts';
import type { Route } from '../route/route.ts';
import { idOfPage, routeOfPage, type Page } from '../table/page.ts';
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

  constructor(page: Page, source: RouteSource, options: RouteOptions) {
    const { controller, action } = page.action;
    this.match = { name: page.name, source, params: page.params, target: { kind: 'controller', controller, action } };
    this.page = page;
    this.#options = options;
  }

  get route(): Route {
    return routeOfPage(this.page, this.#options);
  }
}

export function pathOf(resolved: ResolvedRoute): string {
  return (resolved.page ?? resolved.route).path;
}

export function idOf(resolved: ResolvedRoute): number {
  return resolved.page ? idOfPage(resolved.page) : resolved.route.id;
}
