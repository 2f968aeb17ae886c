// Sources and targets as other tools write them.
import { fixedQueryValue } from '../../route/conditions/query.ts';
import type { RouteDefinition } from '../../route/fields.ts';
import { escapeRegex } from '../../route/pattern/regex-syntax.ts';
import { exactPath } from '../../route/pattern/segment-syntax.ts';
import { STATUSES } from '../../route/target/target.ts';
import { quote } from '../../support/errors.ts';
import { decodePath } from '../../url/encoding.ts';
import { parseQuery } from '../../url/request.ts';
import { startsWithHost, takeHost } from '../../url/typed.ts';
import { cannot } from '../rule.ts';

type Target = Pick<RouteDefinition, 'redirect' | 'rewrite' | 'status'>;

const ORIGIN = /^(?:https?:)?\/\/([^/?#]+)/i;

/** A source's host, if it names one, and the rest with a leading slash. */
export function splitHost(source: string): [host: string | undefined, rest: string] {
  const parts = takeHost(source);
  const hasOtherScheme = parts[0] === undefined && /^[a-z]+:\/\//i.test(source);
  return hasOtherScheme ? cannot(`The source ${quote(source)} is not an http(s) address`) : parts;
}

export function fixedQuery(search: string): Record<string, string> {
  return Object.fromEntries([...parseQuery(search)].map(([key, value]) => [key, fixedQueryValue(value)]));
}

/** A route for exactly this URL, which may have a host and a query. */
export function exactSource(source: string): RouteDefinition {
  if (source === '') cannot('The source is empty');
  if (source.includes('#')) cannot(`The source ${quote(source)} has a #fragment, which browsers never send`);
  const [host, rest] = splitHost(source);
  const mark = rest.indexOf('?');
  const definition = exactPath(mark < 0 ? rest : rest.slice(0, mark));
  if (host !== undefined) definition.host = host;
  if (mark >= 0) definition.query = fixedQuery(rest.slice(mark + 1));
  return definition;
}

/** A target with the slash or scheme that spreadsheets and Drupal leave out. */
export function completeTarget(target: string): string {
  if (target.startsWith('//')) return `https:${target}`;
  if (target[0] === '/') return target;
  if (target === '<front>') return '/';
  const path = target.replace(/^(?:internal|entity|base):/, '');
  if (startsWithHost(path)) return `https://${path}`;
  return path[0] === '/' || /^[a-z][a-z+.-]*:/i.test(path) ? path : `/${path}`;
}

export function redirectTo(target: string, status: number | undefined): Target {
  if (status !== undefined && !STATUSES.redirect.includes(status)) cannot(`The status ${status} is no redirect`);
  if (target === '') cannot('The target is empty');
  return status === undefined || status === 301 ? { redirect: target } : { redirect: target, status };
}

export function rewriteTo(target: string, status?: number): Target {
  if (ORIGIN.test(target)) cannot(`It proxies to ${quote(target)}, and a route can only serve this application`);
  return status === undefined || status === 200 ? { rewrite: target } : { rewrite: target, status };
}

/** A parameter as a path or target names it, whatever text follows. */
export function parameter(name: string, following = '', mark = ':'): string {
  const isBare = /^[A-Za-z_]\w*$/.test(name) && !/^[$\p{ID_Continue}]/u.test(following);
  return isBare ? `${mark}${name}` : `${mark}"${name}"`;
}

/** A regex that was written for the URL as sent, as one for the decoded path that a route sees. */
export function decodeRegex(source: string): string {
  return source.replace(/(?:%[\da-f]{2})+/gi, (escapes) => escapeRegex(decodePath(escapes)));
}
