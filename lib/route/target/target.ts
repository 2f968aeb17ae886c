// The target of a definition, checked and prepared. resolve/outcome.ts turns it into the answer to one request.
import { invalid, quote } from '../../support/errors.ts';
import { targetKind, type Definition, type TargetKind } from '../definition.ts';
import { fieldsOfPart, type Field } from '../fields.ts';
import { splitOrigin } from './origin.ts';
import type { Placeholders } from './placeholders.ts';
import { referencesIn, ROUTE_SCHEME } from './reference.ts';
import { LocationTemplate } from './template.ts';

export type PreparedTarget =
  /** `controller` is absent if a parameter has a say in the target. */
  | { kind: 'controller'; module: string | undefined; controller: string | undefined; action: string }
  | { kind: 'status'; status: number }
  | { kind: 'redirect'; status: number; template: LocationTemplate }
  | { kind: 'pass' }
  | { kind: 'reference'; status: number; readings: { name: string; suffix: LocationTemplate | undefined }[] }
  | { kind: 'rewrite'; status: number | undefined; template: LocationTemplate };

export const STATUSES = {
  redirect: [301, 302, 303, 307, 308],
  rewrite: [200, 404, 410, 451],
  status: [404, 410, 451],
};

/** An action that no parameter and no module has a say in. */
export type FixedAction = PreparedTarget & { kind: 'controller'; controller: string };

const SHARED_ACTIONS = 8;
const lastActions: FixedAction[] = [];
export const ACTION_FIELDS = ['module', 'controller', 'action'] as const;

const TARGET_FIELDS = fieldsOfPart('target');

function checkStatus(status: number | undefined, kind: keyof typeof STATUSES): void {
  if (status === undefined || STATUSES[kind].includes(status)) return;
  const subject = kind === 'status' ? 'a route with no other target' : `a ${kind}`;
  throw invalid('status', `${status} is no status for ${subject}; use ${STATUSES[kind].join(', ')}`);
}

/** Thousands of pages name a few actions. One object for each stays in the CPU's cache, and its strings stay hashed. */
export function sharedAction(controller: string, action: string): FixedAction {
  const known = lastActions.find((each) => each.controller === controller && each.action === action);
  if (known) return known;
  const target = { kind: 'controller', module: undefined, controller, action } as const;
  if (lastActions.unshift(target) > SHARED_ACTIONS) lastActions.pop();
  return target;
}

function prepareAction(definition: Definition, placeholders: Placeholders): PreparedTarget {
  if (definition.controller === undefined && !placeholders.has('controller')) {
    throw invalid(
      'controller',
      'The route has no target; give it a controller, a redirect, a rewrite, a status or pass',
    );
  }
  if (definition.controller?.includes('@')) {
    throw invalid(
      'controller',
      `${quote(definition.controller)} names a variant; drop the @, as each request brings its own`,
    );
  }
  const { module, controller, action = 'index' } = definition;
  const isFixed = !placeholders.has('controller') && !placeholders.has('action') && !placeholders.has('module');
  if (!isFixed || module !== undefined)
    return { kind: 'controller', module, controller: isFixed ? controller : undefined, action };
  return sharedAction(controller!, action);
}

function prepareReference(redirect: string, status: number, route: Placeholders): PreparedTarget {
  const readings = referencesIn(redirect).map(({ name, suffix }) => ({
    name,
    suffix: suffix === '' ? undefined : new LocationTemplate('', suffix, route),
  }));
  if (readings.length === 0)
    throw invalid('redirect', `${quote(redirect)} does not name a route; write it like route:about`);
  return { kind: 'reference', status, readings };
}

function prepareRewrite(rewrite: string, status: number | undefined, route: Placeholders): PreparedTarget {
  const template = new LocationTemplate(...splitOrigin(rewrite, 'rewrite', route), route);
  if (template.climbs > 0)
    throw invalid('rewrite', `${quote(rewrite)} holds a .. segment; write the path that it stands for`);
  return { kind: 'rewrite', status, template };
}

function checkOneTarget(definition: Definition, kind: Exclude<TargetKind, 'controller'>): void {
  const isRival = (field: Field): boolean =>
    field !== kind && !!definition[field] && (field !== 'status' || kind === 'pass');
  const rival = TARGET_FIELDS.find(isRival);
  if (rival) throw invalid(kind, `A route has one target, and this has both "${rival}" and "${kind}"; remove one`);
}

export function prepareTarget(
  definition: Definition,
  route: Placeholders,
  schemes?: readonly string[],
): PreparedTarget {
  const { redirect = '', rewrite = '', status } = definition;
  const kind = targetKind(definition);
  if (kind === 'controller') return prepareAction(definition, route);
  checkOneTarget(definition, kind);
  if (kind === 'pass') return { kind };
  checkStatus(status, kind);
  if (kind === 'status') return { kind, status: status! };
  if (kind === 'rewrite') return prepareRewrite(rewrite, status, route);
  if (redirect.startsWith(ROUTE_SCHEME)) return prepareReference(redirect, status ?? 301, route);
  const template = new LocationTemplate(...splitOrigin(redirect, kind, route, schemes), route);
  return { kind, status: status ?? 301, template };
}
