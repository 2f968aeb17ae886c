import type Koa from 'koa';
import type { Context, Middleware, Next } from 'koa';
import { encodePath } from '../url/encoding.ts';
import { Dispatch, type DispatchParts } from './dispatch.ts';
import { afterResponse } from './response.ts';
import { Tracer } from './tracing.ts';
import { cleanVariants } from './variants.ts';

export interface MiddlewareParts extends DispatchParts {
  /** `pending` is set while a large commit of the application's is being taken in. */
  commits: { pending: Promise<unknown> | undefined };
  /** Told of each page that ends as a 404 which no route's status asked for. */
  onMiss: ((path: string, host: string, referrer: string) => void) | undefined;
}

/** A symbol on the context costs less than a WeakMap. */
const DISPATCH = Symbol('dispatch');
type DispatchedContext = Context & { [DISPATCH]?: Dispatch };

export function wasAnswered(ctx: DispatchedContext): boolean {
  return ctx[DISPATCH]?.state.answeredBy !== undefined;
}

/** Only the response tells a 404: a handler may answer later, and middleware upstream may still do so. */
function watchForMiss({ tiers, onMiss }: MiddlewareParts, ctx: Context, { sent, state }: Dispatch): void {
  if (!sent || (sent.method !== 'GET' && sent.method !== 'HEAD')) return;
  const kind = state.answeredBy?.target.kind;
  if (kind === 'status' || kind === 'rewrite') return;
  afterResponse(ctx, () => {
    if (ctx.res.statusCode !== 404 || tiers.parts.reserved.covering(sent.text)) return;
    onMiss?.(encodePath(sent.text, sent.rawPath), sent.host, ctx.get('Referer'));
  });
}

const DONE = Promise.resolve();

export function routesMiddleware(parts: MiddlewareParts): Middleware {
  const { variants, controllers, statics, commits, onMiss } = parts;
  const mustWait = variants !== undefined || onMiss !== undefined || controllers.mustRelease;
  let app: Koa | undefined;
  let tracer: Tracer | undefined;

  async function dispatchAndWait(ctx: DispatchedContext, next: Next): Promise<void> {
    if (commits.pending) await commits.pending;
    if (variants) ctx.state.variants = cleanVariants(await variants(ctx));
    const dispatch = (ctx[DISPATCH] = new Dispatch(parts, ctx, next, tracer));
    let isAnswered = false;
    try {
      const answering = dispatch.start(dispatch.sent);
      if (answering !== undefined) await Promise.resolve(answering);
      isAnswered = ctx.res.statusCode !== 404 && ctx.respond !== false;
    } finally {
      controllers.release(ctx);
      if (onMiss && !isAnswered) watchForMiss(parts, ctx, dispatch);
    }
  }

  // Not an async function, as its promise and its wait would cost more than the lookup does.
  return function routebook(ctx: DispatchedContext, next) {
    try {
      if (ctx.app !== app) tracer = Tracer.of((app = ctx.app), statics);
      if (mustWait || commits.pending) return dispatchAndWait(ctx, next);
      const dispatch = (ctx[DISPATCH] = new Dispatch(parts, ctx, next, tracer));
      const answering = dispatch.start(dispatch.sent);
      return answering === undefined ? DONE : Promise.resolve(answering);
    } catch (error) {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is whatever a handler threw
      return Promise.reject(error);
    }
  };
}
