// The short way through a large table. Nearly every row there is a plain page, and its line says all that a request
// needs. Reading it touches two places in memory. A cached route is a dozen objects, and on a busy server each of them
// has long left the processor's cache.
import type { Params } from '../route/definition.ts';
import type { RouteOptions } from '../route/pattern/pattern.ts';
import { Route } from '../route/route.ts';
import { limits } from '../support/limits.ts';
import { packedId, SEPARATOR, unpack } from './packed.ts';
import { readDefaults } from './page-defaults.ts';

interface PageAction {
  controller: string;
  action: string;
}

/** A row with a fixed path, a controller, perhaps an action and defaults, and nothing else. Made for one request. */
export interface Page {
  line: string;
  name: string;
  path: string;
  action: PageAction;
  params: Params;
}

const MAX_ACTIONS = 100;
/** By the text of their two cells. The same strings each time make for a quick search among the controllers. */
const actions = new Map<string, PageAction>();
let lastCells = '';
let lastAction: PageAction | undefined;

function readAction(cells: string): PageAction | undefined {
  if (cells === lastCells) return lastAction;
  const [controller, action] = cells.split(SEPARATOR) as [string, string?];
  if (controller === '' || controller.includes('@')) return undefined;
  if (actions.size === MAX_ACTIONS) actions.clear();
  if (!actions.has(cells)) actions.set(cells, { controller, action: action || 'index' });
  lastCells = cells;
  return (lastAction = actions.get(cells));
}

/** `undefined` unless the line is a sound page with just this path. A `Route` tells what else it is. */
export function readPage(line: string, path: string): Page | undefined {
  const nameAt = line.indexOf(SEPARATOR) + 1;
  const pathAt = line.indexOf(SEPARATOR, nameAt) + 1;
  const controllerAt = pathAt + path.length + 1;
  if (pathAt <= nameAt + 1 || path.length > limits.path) return undefined;
  if (line[controllerAt - 1] !== SEPARATOR || line.slice(pathAt, controllerAt - 1) !== path) return undefined;

  // Empty cells at the end of a line are cut off.
  const actionAt = line.indexOf(SEPARATOR, controllerAt) + 1;
  const defaultsAt = actionAt && line.indexOf(SEPARATOR, actionAt) + 1;
  if (defaultsAt > 0 && line.includes(SEPARATOR, defaultsAt)) return undefined;
  const action = readAction(line.slice(controllerAt, defaultsAt > 0 ? defaultsAt - 1 : undefined));
  const params = defaultsAt > 0 ? readDefaults(line, defaultsAt) : {};
  return action && params && { line, name: line.slice(nameAt, pathAt - 1), path, action, params };
}

export function routeOfPage({ line }: Page, options: RouteOptions): Route {
  return new Route(unpack(line), options, packedId(line));
}

export function idOfPage({ line }: Page): number {
  return packedId(line);
}
