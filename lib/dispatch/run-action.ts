import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import type { ControllerTarget } from '../resolve/match.ts';
import type { ResolvedRoute } from '../resolve/resolved.ts';
import type { Route } from '../route/route.ts';
import { toText } from '../support/values.ts';
import type { Controllers, FoundAction } from './controllers.ts';

/** Routes whose controller was missed once. Telling a fault from a variant's action is too slow for each request. */
const lookedInto = new WeakSet<Route>();

/** A URL names one module or one controller; only a definition may write `blog/post`. */
export function reachesAcrossModules(resolved: ResolvedRoute): boolean {
  if (resolved.page || resolved.route.names.length === 0) return false;
  const { route, match } = resolved;
  const hasSlash = (name: string): boolean => route.names.includes(name) && !!toText(match.params[name])?.includes('/');
  return hasSlash('controller') || hasSlash('module');
}

/**
 * Whether an action that was not found is news. A name that came from the URL is only a wrong URL, and an action that
 * another variant has is no fault.
 */
export function isNewlyMissing(controllers: Controllers, route: Route, target: ControllerTarget): boolean {
  if (lookedInto.has(route) || route.takesActionFromUrl) return false;
  lookedInto.add(route);
  return !controllers.isInSomeVariant(target);
}

/** Calls an action, with `ctx.baseAction` set to call the one that it overrides. */
export function runAction(
  controllers: Controllers,
  found: FoundAction,
  name: string,
  ctx: Context,
  next: Next,
): unknown {
  const { controller, action, remaining } = found;
  ctx.baseAction = remaining.length === 0 ? noBaseAction : baseActionOf(controllers, found, name, ctx, next);
  if (!Array.isArray(action)) return action.call(controller, ctx, next);
  return compose(action.map((each) => each.bind(controller)))(ctx, next);
}

const noBaseAction = (): Promise<undefined> => Promise.resolve(undefined);

function baseActionOf(
  controllers: Controllers,
  found: FoundAction,
  name: string,
  ctx: Context,
  next: Next,
): Context['baseAction'] {
  return async function baseAction(): Promise<unknown> {
    const base = await controllers.findAmong(found.remaining, name, ctx);
    try {
      return base && (await runAction(controllers, base, name, ctx, next));
    } finally {
      ctx.baseAction = baseAction;
    }
  };
}
