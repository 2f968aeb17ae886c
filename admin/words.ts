// Editors think in addresses. These put an address wherever the router speaks of a name that nobody chose.
import type { Router } from '../lib/index.ts';
import type { Address } from '../lib/inspect/addresses.ts';
import { describeQuery } from '../lib/inspect/summary.ts';
import { isGeneratedName } from '../lib/route/identity.ts';
import { referencesIn } from '../lib/route/target/reference.ts';
import { editingOf } from '../lib/router/editing.ts';

/** Escapes are shown as letters, except those for characters that are invisible or would change the path's meaning. */
export function readable(path: string): string {
  return path.replace(/(?:%[89a-f][\da-f])+/gi, (escapes) => {
    try {
      const text = decodeURIComponent(escapes);
      return /^[\p{L}\p{N}\p{M}]+$/u.test(text) ? text : escapes;
    } catch {
      return escapes;
    }
  });
}

/** A route's host, path and query, written as one URL. */
export function writtenAddress({ host = '', path, query }: Address): string {
  const search = typeof query === 'object' ? describeQuery(query) : '';
  return host + readable(path) + (search && `?${search}`);
}

export function addressNamed(router: Router, name: string): string | undefined {
  const address = editingOf(router).addressNamed(name);
  return address && writtenAddress(address);
}

/** The address that `route:NAME` leads to. `undefined` for any other target, and for a name that no route has. */
export function referredAddress(router: Router, redirect: string): string | undefined {
  for (const { name, suffix } of referencesIn(redirect)) {
    const address = addressNamed(router, name);
    if (address === undefined) continue;
    return address + (address.includes('?') ? suffix.replace(/^\?/, '&') : suffix);
  }
}

/** All that a generated name tells of a route that is not there: the words of its path. */
function fromName(name: string): string {
  return isGeneratedName(name) ? name.replace(/-[\da-f]{8}(?:-\d+)?$/, '') : name;
}

export function targetInWords(router: Router, redirect: string): string {
  const missing = referencesIn(redirect).at(-1);
  if (!missing) return readable(redirect);
  return referredAddress(router, redirect) ?? `a page that is gone (${fromName(missing.name)})`;
}

/** `"name" (/path)`, `"name"`, ` (name)` and `route:name`, as the router's messages write them. */
const MENTION = /"([\p{L}\p{N}-]+)"( \(\/)?| \(([\p{L}\p{N}-]+)\)|route:[^\s"]*[^\s".,:;]/gu;

export function messageInWords(router: Router, message: string): string {
  return message.replace(MENTION, (whole, quoted?: string, pathStart?: string, bracketed?: string) => {
    const name = quoted ?? bracketed;
    if (name === undefined) return referredAddress(router, whole) ?? whole;
    if (!isGeneratedName(name)) return whole;
    if (bracketed) return '';
    return pathStart ? `the route${pathStart}` : `"${addressNamed(router, name) ?? fromName(name)}"`;
  });
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
