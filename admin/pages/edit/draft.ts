// From a stored route to the form, and from the form as it was sent to what it means.
import {
  RouteError,
  type RouteDefinition,
  type RouteIssue,
  type Router,
  type RoutePatch,
  type StoredRoute,
} from '../../../lib/index.ts';
import { isGeneratedName } from '../../../lib/route/identity.ts';
import { readAddress, type Reading } from '../../form/address.ts';
import { formIssues, fromRoute, toDefinition, type FormState } from '../../form/state.ts';
import { referredAddress } from '../../words.ts';

export interface Draft {
  /** With the address taken apart. */
  state: FormState;
  definition: RoutePatch & { path: string };
  issues: RouteIssue[];
  /** What was left out of the address. */
  notes: string[];
  /** The stored route that it edits. */
  current: StoredRoute | null;
}

/** No type is chosen where the path speaks for itself, so that a new path is read afresh. */
export function stateOf(router: Router, route: StoredRoute): FormState {
  const state = fromRoute(route);
  const read = readAddress({ ...state, type: '' }).state;
  const referenceShown = referredAddress(router, state.redirect) ?? '';
  return {
    ...state,
    name: isGeneratedName(route.name) ? '' : route.name,
    type: read.type === state.type && read.path === state.path && state.type !== 'regex' ? '' : state.type,
    ...(referenceShown !== '' && { reference: state.redirect, referenceShown, redirect: referenceShown }),
  };
}

/** The form must be shown again, with all that was typed, even while the database is away. */
export function storedIfReachable({ store }: Router, name: string): Promise<StoredRoute | null> {
  return store.get(name).catch((error: unknown) => {
    if (error instanceof RouteError) return null;
    throw error;
  });
}

export async function draftOf(router: Router, typed: FormState): Promise<Draft> {
  const current = typed.original === '' ? null : await storedIfReachable(router, typed.original);
  // A stored path may end in a space on purpose.
  const isUntouched = typed.path === current?.path && typed.type === stateOf(router, current).type;
  const reading: Reading = isUntouched
    ? { state: { ...typed, type: current.type }, notes: [] }
    : readAddress(typed, router.application().prefix);
  const { state, notes, fault } = reading;
  const definition = toDefinition(state);
  if (definition.status === 301 && current?.redirect !== undefined && current.status === undefined)
    definition.status = null;
  const issues = fault === undefined ? formIssues(state) : [{ field: 'path', message: fault }];
  return { state, definition, issues, notes, current };
}

/** Whether old links would miss the route. A condition that is only added or dropped does not move it. */
export function isMoved(current: RouteDefinition, { path, host, query }: Draft['definition']): boolean {
  const [was, now] = [Object.entries(current.query ?? {}), Object.entries(query ?? {})];
  const shared = was.filter(([key, value]) => query?.[key] === value).length;
  return path !== current.path || (host ?? undefined) !== current.host || shared < Math.min(was.length, now.length);
}
