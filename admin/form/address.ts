// What an editor means by the address that they typed or pasted.
import { decodeRegex } from '../../lib/formats/readers/address.ts';
import { handwritten } from '../../lib/formats/readers/sheet/regex.ts';
import { fixedQueryValue } from '../../lib/route/conditions/query.ts';
import { escapeRegex } from '../../lib/route/pattern/regex-syntax.ts';
import { exactPath } from '../../lib/route/pattern/segment-syntax.ts';
import { attempt, RouteError } from '../../lib/support/errors.ts';
import { decodePath } from '../../lib/url/encoding.ts';
import { isUnder, parseQuery } from '../../lib/url/request.ts';
import { readTypedUrl, startsWithHost } from '../../lib/url/typed.ts';
import type { FormState } from './state.ts';

export interface Reading {
  state: FormState;
  /** What was left out of the address, in sentences. */
  notes: string[];
  /** Why it cannot be read. */
  fault?: string;
}

/** Anchors, `.*`, `\d` and repeated classes. No real address has them. */
const REGEX = /^\^|[^\\]\$$|[/(]\.[*+]|\\[dw]|\][*+]/;
/** A star that is neither a named parameter nor the final `/*`, as in `/old-*` and `/docs/*.html`. */
const GLOB_STAR = /(?<!\/)\*$|\*(?=[/.-])/g;
const SIGN = /[:*](?:[$_\p{ID_Start}][$\p{ID_Continue}]*|"[^"]+")?|[{}()[\]+!]/gu;
const PARAMETER = /^:[$_\p{ID_Start}][$\p{ID_Continue}]*$/u;

export function readTarget(typed: string): string {
  const target = typed.trim();
  return startsWithHost(target) ? `https://${target}` : target;
}

/** In `/wiki/Category:Tea` the colon is text. In `/item-:id`, or where the rest of the form uses the name, it is not. */
function asPattern(path: string, isUsed: (name: string) => boolean): Pick<FormState, 'type' | 'path'> {
  if (path.includes('\\')) return { type: 'segment', path };
  const hasGroups = /\{[/.:-]/.test(path);
  let hasSyntax = false;
  const escaped = path.replace(SIGN, (sign: string, at: number) => {
    const name = sign.slice(1);
    const isWildcard = sign === '*' && path.endsWith('/*') && at === path.length - 1;
    const isParameter = name !== '' && (/[/.{-]/.test(path[at - 1] ?? '') || isUsed(name));
    const isSyntax = isWildcard || isParameter || (hasGroups && (sign === '{' || sign === '}'));
    hasSyntax ||= isSyntax;
    return isSyntax ? sign : `\\${sign}`;
  });
  return hasSyntax ? { type: 'segment', path: escaped } : { type: exactPath(path).type ?? 'segment', path };
}

/** Editors mirror the source in the target: each `*` or `(.*)` there stands for what the next group took. */
function withRegex(state: FormState, path: string, adjust = (target: string): string => target): FormState {
  const numbered = (target: string): string => {
    let count = 0;
    return adjust(target).replace(/\(\.[*+]\)|\.?\*(?!\w)/g, () => `$${++count}`);
  };
  return { ...state, type: 'regex', path, redirect: numbered(state.redirect), rewrite: numbered(state.rewrite) };
}

function readRegex(state: FormState, typed: string): Reading {
  const source = startsWithHost(typed) ? `https://${typed}` : typed;
  const read = attempt(() => handwritten(source, ''));
  if (read instanceof RouteError) return { state, notes: [], fault: read.issues[0]!.message };
  const [{ path, host = state.host }] = read;
  return {
    state: withRegex({ ...state, host }, decodeRegex(path), (target) => handwritten(source, target)[1]),
    notes: [],
  };
}

function readPath(state: FormState, path: string): FormState {
  const texts = path.replace(/\/\*$/, '/\0').split(GLOB_STAR);
  if (texts.length > 1) {
    const pieces = texts.flatMap((text) => text.split('\0')).map((text) => escapeRegex(decodePath(text)));
    return withRegex(state, pieces.join('(.*)'));
  }
  const target = `${state.redirect} ${state.rewrite}`;
  const keys = [...state.requirements, ...state.defaults].map(([key]) => key.trim());
  const isUsed = (name: string): boolean =>
    keys.includes(name) || new RegExp(`[/=#.-][:*]${escapeRegex(name)}(?!\\w)`).test(target);
  // Other routers write /blog/{slug}.
  const withColons = (text: string): string => text.replace(/(?<=\/)\{([a-z_]\w*)\}(?=\/|$)/gi, ':$1');
  if (withColons(path) === path) return { ...state, ...asPattern(path, isUsed) };
  return {
    ...state,
    ...asPattern(withColons(path), isUsed),
    redirect: withColons(state.redirect),
    rewrite: withColons(state.rewrite),
  };
}

/**
 * Takes a pasted URL apart. Unless a type is chosen, it also tells text from a pattern and from a regex.
 * `prefix` is the router's, which a full URL has before the route's own path.
 */
export function readAddress(state: FormState, prefix = ''): Reading {
  const typed = state.path.trim();
  if (typed === '' || !['', 'segment', 'literal'].includes(state.type)) return { state, notes: [] };
  if (state.type === '' && REGEX.test(typed.replace(/\?[\w%[\]-]+=.*/, ''))) return readRegex(state, typed);

  const url = readTypedUrl(typed, state.type === 'literal');
  let path = typed[0] === '{' ? url.path.slice(1) : url.path;
  if (url.host !== undefined && prefix !== '' && isUnder(path, prefix)) path = path.slice(prefix.length) || '/';
  const conditions = [...parseQuery(url.search)].map(([key, value]): [string, string] => [
    key,
    PARAMETER.test(value) ? value : fixedQueryValue(value),
  ]);
  const kept = state.query.filter(([key]) => !conditions.some(([other]) => other === key.trim()));
  const split = { ...state, path, host: url.host ?? state.host, query: [...kept, ...conditions] };

  const notes: string[] = [];
  if (url.tracking.length > 0) notes.push(`Left out, as it only tracks a campaign: ${url.tracking.join(', ')}.`);
  if (url.fragment !== '') notes.push(`Left out, as browsers never send it: ${url.fragment}.`);
  return { state: state.type === '' ? readPath(split, path) : split, notes };
}
