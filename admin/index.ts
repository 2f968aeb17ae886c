import type { Context, Middleware } from 'koa';
import { match } from 'path-to-regexp';
import { mountPathOf, pathBelow } from '../lib/dispatch/mount.ts';
import { sendStatus } from '../lib/dispatch/response.ts';
import { RouteError, type Router } from '../lib/index.ts';
import { apiEndpoints } from './api/index.ts';
import { Auth, type AuthOptions } from './auth/auth.ts';
import { isCrossSite } from './auth/cross-site.ts';
import { bodyOf } from './body.ts';
import { HttpRefusal, json, type AdminRequest, type Reply } from './exchange.ts';
import { toFailure } from './failure.ts';
import { failurePage } from './pages/failure.tsx';
import { pageEndpoints } from './pages/index.ts';
import { serveAsset } from './static.ts';

export type { AdminUser } from './exchange.ts';

export interface AdminOptions extends AuthOptions {
  /** Default `/admin`. No stored route can claim it. */
  path?: string;
}

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'X-Frame-Options': 'DENY',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
  'X-Robots-Tag': 'noindex',
};

const ENDPOINTS = [...pageEndpoints, ...apiEndpoints].map((endpoint) => ({
  ...endpoint,
  matches: match<Record<string, string>>(endpoint.path, { sensitive: true, decode: decodeSegment }),
}));

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new HttpRefusal(400, 'The path is not validly percent-encoded');
  }
}

function dispatch(method: string, path: string, request: Omit<AdminRequest, 'params'>): Reply | Promise<Reply> {
  const atPath = ENDPOINTS.filter(({ matches }) => matches(path));
  const endpoint = atPath.find((each) => each.method === method);
  if (atPath.length === 0) throw new HttpRefusal(404, 'The admin has no such page');
  if (!endpoint) return { status: 405, headers: { Allow: atPath.map((each) => each.method).join(', ') } };
  if (method !== 'GET' && !endpoint.harmless && request.user.readOnly)
    throw new HttpRefusal(403, 'You may look, but not change anything');
  const { params } = endpoint.matches(path) as { params: Record<string, string> };
  return endpoint.handle({ ...request, params });
}

function send(ctx: Context, { status = 200, type, body, headers }: Reply): void {
  ctx.status = status;
  for (const [name, value] of Object.entries(headers ?? {})) ctx.append(name, value);
  if (type) ctx.type = type;
  // Every answer sets a body, because many error handlers take its absence for a 404.
  if (body !== undefined) ctx.body = body;
  else if (status === 204) ctx.body = null;
  else sendStatus(ctx, status, headers?.Location);
  if (status === 413) ctx.set('Connection', 'close');
}

/** The admin's pages and JSON API. It throws unless it is given `authorize` or `password`. */
export function admin(router: Router, options: AdminOptions): Middleware {
  const { path: given = '/admin', ...authOptions } = options ?? {};
  const auth = new Auth(authOptions);
  if (!/^(?:\/[^/?#;\s]+)*\/?$/.test(given))
    throw new RouteError('invalid', [{ field: 'path', message: 'Write it like /admin' }]);
  const root = new URL(given, 'http://localhost').pathname.replace(/\/$/, '');
  if (root !== '') router.reserve(root);

  async function answer(ctx: Context, base: string, path: string): Promise<Reply> {
    const method = ctx.method === 'HEAD' ? 'GET' : ctx.method;
    const body = bodyOf(ctx);
    let request: Omit<AdminRequest, 'params'> | undefined;
    try {
      if (method !== 'GET' && isCrossSite(ctx))
        throw new HttpRefusal(403, 'This request may come from another site. A script should send JSON');
      const open =
        (method === 'GET' ? await serveAsset(path) : undefined) ?? (await auth.handle(ctx, base, path, body));
      if (open) return open;
      const session = await auth.identify(ctx, base, body);
      if (!session) return await auth.refuse(ctx, base, path, body);
      request = { ...session, router, base, body, query: new URLSearchParams(ctx.querystring) };
      return await dispatch(method, path, request);
    } catch (error) {
      const failure = toFailure(error);
      const { status, ...details } = failure;
      return path.startsWith('/api/') ? json(details, status) : failurePage(failure, base, request);
    }
  }

  return async function routebookAdmin(ctx, next) {
    const mountPath = mountPathOf(ctx);
    // A URL that Koa cannot parse makes `ctx.path` throw.
    const path = ctx.url[0] === '/' || mountPath !== '' ? pathBelow(ctx, mountPath) : '';
    if (path === '' || (path !== root && !path.startsWith(`${root}/`))) return next() as Promise<void>;
    const base = mountPath + root;
    ctx.set(HEADERS);
    send(ctx, await answer(ctx, base, path.slice(root.length) || '/'));
  };
}
