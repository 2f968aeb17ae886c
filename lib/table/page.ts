// The short way through a large table. Nearly every row there is a plain page, and its line says all that a request
// needs. Reading it touches two places in memory. A cached route is a dozen objects, and on a busy server each of them
// has long left the processor's cache.
import type { Params } from '../route/definition.ts';
import { sharedAction, type FixedAction } from '../route/target/target.ts';
import { limits } from '../support/limits.ts';
import { SEPARATOR } from './packed.ts';
import { readDefaults } from './page-defaults.ts';

/** A row with a fixed path, a controller, perhaps an action and defaults, and nothing else. Made for one request. */
export interface Page {
  line: string;
  name: string;
  path: string;
  action: FixedAction;
  params: Params;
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
  const controller = line.slice(controllerAt, actionAt > 0 ? actionAt - 1 : undefined);
  if (controller === '' || controller.includes('@')) return undefined;
  const actionName = actionAt > 0 ? line.slice(actionAt, defaultsAt > 0 ? defaultsAt - 1 : undefined) : '';
  const action = sharedAction(controller, actionName || 'index');
  const params = defaultsAt > 0 ? readDefaults(line, defaultsAt) : {};
  return params && { line, name: line.slice(nameAt, pathAt - 1), path, action, params };
}
