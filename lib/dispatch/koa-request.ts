import { isUtf8 } from 'node:buffer';
import type { Context } from 'koa';
import type { RouteRequest } from '../route/request.ts';
import type { Tiers } from '../table/tiers.ts';

const RAW_BYTES = /[\x80-\xff]+/g;

/** Node reads the bytes of a request line as Latin-1, so UTF-8 that a client did not escape arrives garbled. */
function escapeRawBytes(url: string): string {
  return url.replace(RAW_BYTES, (run) => {
    const bytes = Buffer.from(run, 'latin1');
    return isUtf8(bytes) ? encodeURIComponent(bytes.toString()) : run;
  });
}

/** koa-mount names only the innermost mount, and leaves the name set downstream, so the URL is the better witness. */
export function mountPathOf(ctx: Context): string {
  const innermost = (ctx as { mountPath?: string }).mountPath?.replace(/\/$/, '');
  if (!innermost) return '';
  const original = ctx.originalUrl.replace(/^https?:\/\/[^/]*|\?.*/gis, '');
  if (original === ctx.path) return '';
  const own = ctx.path[0] === '/' ? ctx.path : `/${ctx.path}`;
  const before = original.endsWith(own) ? original.slice(0, -own.length) : own === '/' ? original : '';
  return before.endsWith(innermost) && !before.startsWith('//') ? before : innermost;
}

/** `undefined` for a URL that is not the router's, or that Koa cannot parse. */
export function parseRequest(
  tiers: Tiers,
  ctx: Context,
  variants: readonly string[] | undefined,
  mountPath: string,
): RouteRequest | undefined {
  let url: string;
  try {
    const { path, querystring } = ctx;
    // Mounted at a path that ends in a slash, koa-mount takes that slash too.
    url = `${mountPath !== '' && path[0] !== '/' ? '/' : ''}${path}${querystring && `?${querystring}`}`;
  } catch {
    return undefined;
  }
  const request = tiers.parse(escapeRawBytes(url), { method: ctx.method, host: ctx.host, variants }, mountPath);
  if (request) request.protocol = ctx.protocol;
  return request;
}
