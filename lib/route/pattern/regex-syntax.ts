// What can be told from the source of a regex without compiling it.

/** The source of a regex for one character class. */
export const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]`;
/** One piece of regex syntax: quoted text, an escape, a class, the start of a named group, or a character. */
const PIECE = new RegExp(String.raw`\\Q.*?(?:\\E|$)|\\.|${CLASS}|\(\?P?<\w+>|.`, 'gsu');

export function regexPieces(source: string): string[] {
  return source.match(PIECE) ?? [];
}

export function hasTopLevelChoice(pieces: readonly string[]): boolean {
  let depth = 0;
  return pieces.some((piece) => {
    if (piece[0] === '(') depth++;
    else if (piece === ')') depth--;
    return piece === '|' && depth === 0;
  });
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&');
}

/** A requirement as a piece of a larger regex: no anchors and no groups of its own. */
export function embeddable(source: string): string {
  return source.normalize('NFC').replace(PIECE, (piece: string, at: number, whole: string) => {
    // A repeat after an anchor must not come to bind to what stood before it.
    if (/^(?:[$^]|\\[Az])$/.test(piece)) return /[*+?{]/.test(whole[at + piece.length] ?? '') ? '(?:)' : '';
    return piece.startsWith('(?') || (piece === '(' && whole[at + 1] !== '?') ? '(?:' : piece;
  });
}

/** The character that a piece stands for, if it is no syntax. */
export function characterOf(piece: string): string | undefined {
  return /^(?:[^\\.+*?()|[\]{}^$]|\\[^\p{L}\d])$/u.test(piece) ? piece.replace(/^\\/, '') : undefined;
}

/** The stretches of plain text in a regex, whether or not a match must have them. */
export function literalRuns(source: string): string[] {
  const pieces = regexPieces(source.normalize('NFC').replace(/(?<!\\)\(\?[a-zA-Z-]*:/g, '('));
  const characters = pieces.map((piece) => characterOf(piece) ?? '\0');
  return characters.join('').split('\0').filter(Boolean);
}

/** The text that every match of the regex starts with. */
export function literalPrefix(source: string): string {
  const pieces = regexPieces(source.normalize('NFC'));
  if (hasTopLevelChoice(pieces)) return '';
  let prefix = '';
  for (let at = pieces[0] === '^' || pieces[0] === '\\A' ? 1 : 0; at < pieces.length; at++) {
    const char = characterOf(pieces[at]!);
    // A repeat binds to the last character even across an empty quotation or a change of flags.
    const next = pieces.slice(at + 1, at + 4).join('');
    if (char === undefined || /^(?:[*?{]|\\Q|\(\?[a-zA-Z-])/.test(next)) break;
    prefix += char;
  }
  return prefix;
}
