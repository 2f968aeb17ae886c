import type { Context, Next } from 'koa';
import type { RouteMatch } from '../resolve/match.ts';
import { pathOf, type ResolvedRoute } from '../resolve/resolved.ts';
import type { Params } from '../route/definition.ts';

/** The fields that @koa/router sets on a context, which loggers and tracers read. */
interface RouterFields {
  params: Params | undefined;
  routerName: string | undefined;
  routerPath: string | undefined;
  _matchedRoute: string | undefined;
  _matchedRouteName: string | undefined;
}

/** What a context says of the route that is answering it. */
interface Snapshot {
  match: RouteMatch | undefined;
  params: Params | undefined;
  name: string | undefined;
  path: string | undefined;
}

function read(ctx: Context): Snapshot {
  const { params, _matchedRouteName: name, _matchedRoute: path } = ctx as unknown as RouterFields;
  return { match: ctx.state.route, params, name, path };
}

/** Sets every field, so that nothing of one route is left for the next. */
function write(ctx: Context, { match, params, name, path }: Snapshot): void {
  const fields = ctx as unknown as RouterFields;
  ctx.state.route = match;
  fields.params = (ctx.request as { params?: Params }).params = params;
  fields.routerName = fields._matchedRouteName = name;
  fields.routerPath = fields._matchedRoute = path;
}

/** Keeps `ctx.params`, `ctx.state.route` and their like true while a request goes from route to route. */
export class RouteState {
  /** The route that answered, if any did. */
  answeredBy: RouteMatch | undefined;
  /** The configured or stored route whose handler is running. */
  current: ResolvedRoute | undefined;
  readonly #ctx: Context;
  readonly #prefix: string;
  /** The context as the router found it. */
  readonly #upstream: Snapshot;
  #entered = false;

  constructor(ctx: Context, prefix: string) {
    this.#ctx = ctx;
    this.#prefix = prefix;
    this.#upstream = read(ctx);
  }

  /** The name of the route whose handler is running, in any tier. */
  get name(): string | undefined {
    return this.current?.match.name ?? read(this.#ctx).name;
  }

  enter(resolved: ResolvedRoute): void {
    const { match } = resolved;
    const path = this.#prefix + pathOf(resolved);
    this.#set({ match, params: match.params, name: match.name, path }, resolved);
  }

  /** @koa/router sets the rest itself, and adds its own parameters to those that it finds. */
  enterStatic(match: RouteMatch): void {
    this.#set({ match, params: this.#upstream.params, name: undefined, path: undefined }, undefined);
  }

  /** No route answered, so the context goes downstream as it came. */
  leave(): void {
    if (this.#entered) write(this.#ctx, this.#upstream);
    this.answeredBy = this.current = undefined;
  }

  /** The `next` of a handler. When it returns, the handler has its own `ctx.params` again. */
  asNext(step: () => unknown): Next {
    let called = false;
    return async () => {
      if (called) throw new Error('next() called multiple times');
      called = true;
      const ctx = this.#ctx;
      const { baseAction } = ctx;
      const { current } = this;
      const before = read(ctx);
      await step();
      // Loggers upstream should name the route that answered, not the one that passed.
      const named = this.answeredBy ? read(ctx) : before;
      write(ctx, { ...named, params: before.params });
      this.current = current;
      ctx.baseAction = baseAction;
    };
  }

  #set(snapshot: Snapshot, current: ResolvedRoute | undefined): void {
    write(this.#ctx, snapshot);
    this.answeredBy = snapshot.match;
    this.current = current;
    this.#entered = true;
  }
}
