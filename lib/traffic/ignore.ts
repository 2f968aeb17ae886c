import { invalid, quote } from '../support/errors.ts';
import { decodePath, fold } from '../url/encoding.ts';

const MAX_PATTERNS = 200;
const MAX_LENGTH = 200;

export function checkPatterns(patterns: readonly string[]): void {
  if (patterns.length > MAX_PATTERNS)
    throw invalid('patterns', `There are more than the limit of ${MAX_PATTERNS} patterns`);
  const wrong = patterns.find((pattern) => !/^[/*]\P{Cc}*$/u.test(pattern) || pattern.length > MAX_LENGTH);
  if (wrong !== undefined) {
    throw invalid('patterns', `${quote(wrong)} must start with / or *, and have at most ${MAX_LENGTH} characters`);
  }
}

/** Each piece is taken at its first place, which is right for `*` and needs no backtracking. */
function fits(text: string, [first, ...pieces]: string[]): boolean {
  const last = pieces.pop();
  if (last === undefined) return text === first;
  let at = text.startsWith(first!) ? first!.length : -1;
  for (const piece of pieces) {
    const found = at < 0 ? -1 : text.indexOf(piece, at);
    at = found < 0 ? -1 : found + piece.length;
  }
  return at >= 0 && text.length - last.length >= at && text.endsWith(last);
}

/** A test for paths that fit any of the patterns, in which `*` is any text, `%2A` is a star, and case is ignored. */
export function ignoring(patterns: readonly string[]): (path: string) => boolean {
  const split = patterns.map((pattern) => pattern.split('*').map((piece) => fold(decodePath(piece))));
  return (path) => {
    const text = fold(decodePath(path));
    return split.some((pieces) => fits(text, pieces));
  };
}
