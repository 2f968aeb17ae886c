// A route's path as a regex that matches at least what the route does. The index sifts crowds of routes by it.
import { limits } from '../../support/limits.ts';
import { own } from '../../support/values.ts';
import { decodePath } from '../../url/encoding.ts';
import type { Definition } from '../definition.ts';
import { embeddable, escapeRegex } from './regex-syntax.ts';
import { parseSegments, requiredCount } from './segment-syntax.ts';
import type { Sequence } from './tokens.ts';

/** Whole parameters between plain text. The trie knows all that there is to know of such a path. */
const PLAIN = /^(?:\/(?::\w+|[^/:*{]*))+$/;

export function isWorthSifting({ type = 'segment', path, requirements }: Definition): boolean {
  return type === 'regex' || (type === 'segment' && (requirements !== undefined || !PLAIN.test(path)));
}

/** `undefined` for a custom type, whose code may match anything. A trailing slash is left to the caller. */
export function looseRegexOf({ type = 'segment', path, requirements, defaults }: Definition): string | undefined {
  if (type === 'regex') return path.length > limits.regex ? undefined : embeddable(path);
  if (type !== 'segment') return undefined;
  const sourceOf = (token: Sequence[number]): string => {
    if (typeof token === 'string') return escapeRegex(decodePath(token));
    const requirement = own(requirements, token.name);
    const isUsable =
      typeof requirement === 'string' && requirement.length <= limits.regex && !requirement.includes('\\Q');
    return isUsable ? `(?:${embeddable(requirement)})` : '.*';
  };
  const { choices, pairs } = parseSegments(path, 'path');
  const sources = choices.map(({ segments }) => {
    const required = requiredCount(segments, (name) => own(defaults, name) !== undefined);
    const fixed = segments.slice(0, required).map((segment) => `/${segment.map(sourceOf).join('')}`);
    return fixed.join('') + (pairs || required < segments.length ? '.*' : '');
  });
  return sources.join('|');
}
