import { domainToASCII } from 'node:url';
import { hashLetter, hashStart, hashText } from '../support/hash.ts';
import { limits } from '../support/limits.ts';
import { decodePath, decodeQueryPart, fold } from './encoding.ts';

/** What, beside its URL, decides where a request goes. */
export interface RequestOptions {
  /** Default GET. */
  method?: string;
  host?: string;
  /** Most specific first. */
  variants?: readonly string[];
}

export interface MatchingOptions {
  sensitive: boolean;
  strict: boolean;
}

export interface Origin {
  readonly host?: string;
  readonly protocol?: string;
}

const NO_ORIGIN: Origin = {};
const NO_VARIANTS: readonly string[] = [];
const SLASH = 47;
/** Most paths have no escape, capital or odd sign, and so are their own decoded and folded form. */
const IS_PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[a-z\d/._~-]/.test(String.fromCharCode(code))));
const ORIGIN = /^(https?):\/\/(?:[^/?#]*@)?([^/?#]*)/i;

const NON_ASCII = /[\x80-\uffff]/;

/** The port of a host as sent, with its colon. Empty for none, and for the usual ones. */
export function portOf(authority: string): string {
  return /:(?!(?:80|443)$)\d+$/.exec(authority)?.[0] ?? '';
}

/** A host as a browser sends it, in ASCII and lower case, without its port and final dot. */
export function hostName(host: string): string {
  const colon = host.indexOf(':', host[0] === '[' ? host.indexOf(']') : 0);
  const name = colon < 0 ? host : host.slice(0, colon);
  if (name.length > limits.host) return '';
  const ascii = NON_ASCII.test(name) ? domainToASCII(name) || name : name;
  return (ascii.endsWith('.') ? ascii.slice(0, -1) : ascii).toLowerCase();
}

/** One request, parsed once for every route that looks at it. What few routes need is worked out on first use. */
export class RouteRequest {
  /** The path as sent, and the query as sent without its `?`. */
  readonly rawPath: string;
  readonly search: string = '';
  /** Whether the path has only small letters, digits and `/._~-`. */
  readonly isPlain: boolean;
  /** The decoded path below the router's prefix, and the same as routes compare it. */
  text: string;
  key: string;
  /** Where `text` ends once one trailing slash is dropped; 0 for the root. */
  end = 0;
  /** Where koa-mount has mounted the application; and that with the router's prefix, which is all before `text`. */
  mountPath = '';
  base = '';
  /** `undefined` asks for routes of any method. */
  method: string | undefined;
  readonly variants: readonly string[];
  /** Whether the application made this URL, by a rewrite or otherwise, so that no visitor sees it. */
  isInternal = false;
  /** Read only when a route asks, as Koa works a host and a protocol out anew each time. */
  #origin: Origin;
  /** The hash of the first `#hashed` letters of `key`. */
  #hash = 0;
  #hashed = -1;
  #host: string | undefined;
  #query: Map<string, string> | undefined;
  #now: number | undefined;

  constructor(url: string, options: (RequestOptions & Origin) | undefined, sensitive: boolean) {
    const method = options?.method;
    this.method = method === undefined || method === 'GET' ? 'GET' : method.toUpperCase();
    this.variants = options?.variants ?? NO_VARIANTS;
    this.#origin = options ?? NO_ORIGIN;
    const origin = url.charCodeAt(0) === SLASH ? null : ORIGIN.exec(url);
    if (origin) {
      this.#origin = { protocol: origin[1]!.toLowerCase(), host: options?.host ?? origin[2]! };
      url = url.slice(origin[0].length);
      if (url.charCodeAt(0) !== SLASH) url = `/${url}`;
    }
    const plainLetters = this.#readPlainLetters(url);
    if (plainLetters < url.length) {
      const fragment = url.indexOf('#');
      if (fragment >= 0) url = url.slice(0, fragment);
      const mark = url.indexOf('?');
      if (mark >= 0) {
        this.search = url.slice(mark + 1);
        url = url.slice(0, mark);
      }
    }
    this.isPlain = plainLetters === url.length;
    this.#hashed = this.isPlain ? plainLetters : -1;
    this.rawPath = url;
    this.text = this.isPlain ? url : decodePath(url);
    this.key = this.isPlain || sensitive ? this.text : fold(this.text);
    this.#findEnd();
  }

  /** Counts the plain letters at the start, and hashes them in the same pass. */
  #readPlainLetters(url: string): number {
    let hash = hashStart(0);
    let at = 0;
    for (let code; at < url.length && (code = url.charCodeAt(at)) < 128 && IS_PLAIN[code] === 1; at++) {
      hash = hashLetter(hash, code);
    }
    this.#hash = hash;
    return at;
  }

  #findEnd(): void {
    const { length } = this.key;
    this.end = this.key.charCodeAt(length - 1) === SLASH ? length - 1 : length;
  }

  /** Drops a prefix, given as a key. False if the path does not lie under it; '' asks only that it is a path. */
  enter(prefix: string): boolean {
    if (prefix === '') return this.key.charCodeAt(0) === SLASH;
    if (!isUnder(this.key, prefix)) return false;
    this.text = this.text.slice(prefix.length) || '/';
    this.key = this.key.slice(prefix.length) || '/';
    this.#hashed = -1;
    this.#findEnd();
    return true;
  }

  /** Of `key` up to `end`. */
  get hash(): number {
    return this.#hashed === this.end ? this.#hash : hashText(0, this.key, 0, this.end);
  }

  get trailingSlash(): boolean {
    return this.end > 0 && this.end < this.key.length;
  }

  /** The host as sent, with any port. */
  get authority(): string {
    return this.#origin.host ?? '';
  }

  get protocol(): string {
    return this.#origin.protocol ?? 'http';
  }

  get host(): string {
    return (this.#host ??= hostName(this.authority));
  }

  /** The first value of each key. */
  get query(): Map<string, string> {
    return (this.#query ??= parseQuery(this.search));
  }

  get now(): number {
    return (this.#now ??= Date.now());
  }

  set now(time: number) {
    this.#now = time;
  }
}

/** The path and the query as they were sent. */
export function urlOf({ rawPath, search }: RouteRequest): string {
  return `${rawPath}${search && `?${search}`}`;
}

export function isUnder(path: string, prefix: string): boolean {
  return path.startsWith(prefix) && (path.length === prefix.length || path.charCodeAt(prefix.length) === SLASH);
}

/** The decoded key of one `key=value` pair as sent. */
export function queryKey(pair: string): string {
  return decodeQueryPart(pair.split('=', 1)[0]!);
}

export function parseQuery(search: string): Map<string, string> {
  const query = new Map<string, string>();
  for (const pair of search.split('&')) {
    const key = queryKey(pair);
    const equals = pair.indexOf('=');
    if (pair !== '' && !query.has(key)) query.set(key, equals < 0 ? '' : decodeQueryPart(pair.slice(equals + 1)));
  }
  return query;
}
