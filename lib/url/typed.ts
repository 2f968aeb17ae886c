// Addresses as people type and paste them.
import { queryKey } from './request.ts';

const ORIGIN = /^(?:https?:)?\/\/(?:[^/?#]*@)?([^/?#]+)/i;
/** `example.com/page` and `www.example.com`, but not `index.php/page` or `about.html`. */
const BARE_HOST =
  /^(?:www\.[\w.-]{1,250}(?=[/?]|$)|[\p{L}\d-][\p{L}\d.-]{0,250}\.(?!php|html?\/|aspx?|jsp|cgi|cfm|do\/)[a-z]{2,24}(?::\d+)?(?=\/))/iu;
/** What campaigns and advertisers add to a link. No page depends on it. */
const TRACKING =
  /^(?:utm_\w+|[gd]clid|[gw]braid|gad_\w+|fbclid|msclkid|ttclid|twclid|yclid|igshid|srsltid|mc_[ce]id|_ga|_gl|_hs\w+)$/i;

export interface TypedUrl {
  host: string | undefined;
  /** With a leading slash, and otherwise as typed. */
  path: string;
  /** Without its `?`, and without the keys in `tracking`. */
  search: string;
  tracking: string[];
  /** With its `#`. */
  fragment: string;
}

export function isTrackingKey(key: string): boolean {
  return TRACKING.test(key);
}

export function startsWithHost(text: string): boolean {
  return BARE_HOST.test(text);
}

/** The host, if the text names one, and the rest with a leading slash. */
export function takeHost(text: string): [host: string | undefined, rest: string] {
  if (text[0] === '/' && text[1] !== '/') return [undefined, text];
  const found = ORIGIN.exec(text) ?? BARE_HOST.exec(text);
  const rest = text.slice(found?.[0].length);
  return [found ? (found[1] ?? found[0]) : undefined, rest[0] === '/' ? rest : `/${rest}`];
}

/** With `slashIsPath`, `//a/b` is a path, and not `/b` on the host `a`. */
export function readTypedUrl(text: string, slashIsPath = false): TypedUrl {
  const typed = text.trim();
  const [host, rest] = slashIsPath && typed[0] === '/' ? [undefined, typed] : takeHost(typed);
  const [, path = '', search = '', fragment = ''] = /^([^?#]*)(?:\?([^#]*))?(#.*)?/s.exec(rest)!;
  const pairs = search.split('&').filter(Boolean);
  const isTracking = (pair: string): boolean => TRACKING.test(queryKey(pair));
  return {
    host,
    path,
    search: pairs.filter((pair) => !isTracking(pair)).join('&'),
    tracking: pairs.filter(isTracking).map(queryKey),
    fragment,
  };
}

/** Typed text as a URL that a router takes: a path, or one with a scheme. */
export function asUrl(text: string): string {
  const typed = text.trim();
  if (/^(?:\/|https?:\/\/)/i.test(typed)) return typed;
  return startsWithHost(typed) ? `https://${typed}` : `/${typed}`;
}
