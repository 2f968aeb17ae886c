import type { Context } from 'koa';
import type { ControllerList, ControllerTarget } from '../resolve/match.ts';
import { PLAIN_NAME } from '../route/definition.ts';
import { invalid, messageOf, quote } from '../support/errors.ts';
import { own } from '../support/values.ts';
import { camelCase, findAction, listActions } from './actions.ts';
import type { Action, Controller } from './context.ts';

type Maybe<T> = T | null | undefined;

/** Gives the controller for a name such as `page`, `blog/post` or `page@mobile`, or nothing if there is none. */
export interface ControllerResolver {
  (name: string, ctx: Context): Maybe<Controller> | Promise<Maybe<Controller>>;
  /** Every name that it serves, with its actions where they are known. The admin and `problems()` use it. */
  list?: () => ControllerList;
  /** Called when the router is done with a request. Its response may still be streaming. */
  release?: (ctx: Context) => void;
}

/** An action, and what to try after it for `ctx.baseAction()`. */
export interface FoundAction {
  controller: object;
  /** A list is run as middleware, in order. */
  action: Action | Action[];
  remaining: readonly string[];
}

/** The names to look a target up under, most specific first. None if it could reach for a variant or a path. */
function namesFor({ module, controller }: ControllerTarget, variants: readonly string[]): string[] {
  const written = module === undefined ? controller : `${module}/${controller}`;
  if (!written.split('/').every((word) => PLAIN_NAME.test(word))) return [];
  const spellings = written.includes('-') ? [written, camelCase(written)] : [written];
  if (variants.length === 0) return spellings;
  return [...variants.flatMap((variant) => spellings.map((name) => `${name}@${variant}`)), ...spellings];
}

function variantsIn(list: ControllerList): string[] {
  return [...new Set(Object.keys(list).flatMap((name) => name.split('@').slice(1)))];
}

function offers(actions: string[] | null | undefined, { action }: ControllerTarget): boolean {
  return actions === null || !!actions?.some((each) => each === action || each === camelCase(action));
}

export class Controllers {
  /** What was found among `controllers` for a target with no module and no variants, by controller and action. */
  readonly #found = new Map<string, Map<string, FoundAction>>();
  readonly #given: Readonly<Record<string, Controller>>;
  readonly #resolve: ControllerResolver | undefined;

  constructor(given: Readonly<Record<string, Controller>> = {}, resolve?: ControllerResolver) {
    for (const [name, controller] of Object.entries(given)) {
      if (typeof controller === 'object' && controller !== null) continue;
      throw invalid(
        'controllers',
        `${quote(name)} is not an object; give an instance, or build it in resolveController`,
      );
    }
    this.#given = given;
    this.#resolve = resolve;
  }

  /** It gives a promise only when `resolveController` has to be asked. */
  find(
    target: ControllerTarget,
    variants: readonly string[],
    ctx: Context,
  ): FoundAction | undefined | Promise<FoundAction | undefined> {
    const { module, controller, action } = target;
    const isSimple = module === undefined && variants.length === 0;
    const known = isSimple ? this.#found.get(controller)?.get(action) : undefined;
    // An application may replace an action or a controller while it runs, as tests do.
    if (
      known &&
      this.#given[controller] === known.controller &&
      (known.controller as Record<string, unknown>)[action] === known.action
    )
      return known;
    const found = this.findAmong(namesFor(target, variants), action, ctx);
    const isDirect =
      found &&
      !(found instanceof Promise) &&
      own(this.#given, controller) === found.controller &&
      action in found.controller;
    if (isSimple && isDirect)
      this.#found.set(controller, (this.#found.get(controller) ?? new Map<string, FoundAction>()).set(action, found));
    return found;
  }

  findAmong(names: readonly string[], actionName: string, ctx: Context): ReturnType<Controllers['find']> {
    for (const [index, name] of names.entries()) {
      const controller = own(this.#given, name);
      if (!controller && this.#resolve) return this.#resolveAmong(names.slice(index), actionName, ctx);
      const action = controller && findAction(controller, actionName);
      if (action) return { controller, action, remaining: names.slice(index + 1) };
    }
  }

  async #resolveAmong(
    [name, ...remaining]: readonly string[],
    actionName: string,
    ctx: Context,
  ): Promise<FoundAction | undefined> {
    let controller: Maybe<Controller>;
    try {
      controller = await this.#resolve!(name!, ctx);
    } catch (cause) {
      // A new error, so that a status on the cause cannot turn this into a quiet 404.
      throw new Error(`The controller ${quote(name!)} could not be built: ${messageOf(cause)}`, { cause });
    }
    const action = typeof controller === 'object' && controller && findAction(controller, actionName);
    return action ? { controller: controller!, action, remaining } : this.findAmong(remaining, actionName, ctx);
  }

  get mustRelease(): boolean {
    return this.#resolve !== undefined;
  }

  release(ctx: Context): void {
    this.#resolve?.release?.(ctx);
  }

  list(): ControllerList {
    const given = Object.entries(this.#given).map(([name, controller]) => [name, listActions(controller)] as const);
    return { ...this.#resolve?.list?.(), ...Object.fromEntries(given) };
  }

  /** False only if a target is sure not to exist. It builds no controller. */
  mayHave(target: ControllerTarget, variants: readonly string[]): boolean {
    if (this.#resolve || Object.keys(this.#given).length === 0) return this.existence()(target, variants);
    return namesFor(target, variants).some((name) => findAction(own(this.#given, name) ?? {}, target.action));
  }

  /** Whether a listed variant of the controller has the action. */
  isInSomeVariant(target: ControllerTarget): boolean {
    const list = this.list();
    return namesFor(target, variantsIn(list)).some((name) => name.includes('@') && offers(own(list, name), target));
  }

  /** A test of whether a target exists, from `list` alone. Without variants, any variant's action counts. */
  existence(): (target: ControllerTarget, variants?: readonly string[]) => boolean {
    const list = this.list();
    const allVariants = variantsIn(list);
    // A router with no controllers at all, such as the CLI's, is not the one that dispatches to them.
    const isListed = this.#resolve ? this.#resolve.list !== undefined : Object.keys(list).length > 0;
    return (target, variants = allVariants) =>
      namesFor(target, variants).some((name) => (Object.hasOwn(list, name) ? offers(list[name], target) : !isListed));
  }
}
