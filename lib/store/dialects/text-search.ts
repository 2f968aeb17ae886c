// Finding text in a column in any case and any encoding, where LIKE would know only ASCII.
import { encodeValue } from '../../url/encoding.ts';

/** Text to find. It may have to reach the start or the end of the column. */
export interface Needle {
  text: string;
  atStart?: boolean;
  atEnd?: boolean;
}

/** SQL for whether a column holds the text, in any case, and with or without percent-encoding. */
export type Holds = (column: string, needle: Needle) => [sql: string, bindings: string[]];

/** A URL has no other way to write these. */
const PLAIN = /^[\w\-.~/]*$/;

/** `LIKE` text that stands for itself. */
export const escapeLike = (text: string): string => text.replace(/[!%_]/g, '!$&');

function likePattern({ text, atStart, atEnd }: Needle): string {
  return `${atStart ? '' : '%'}${escapeLike(text.toLowerCase())}${atEnd ? '' : '%'}`;
}

/**
 * `like` is SQL that compares a column with a pattern in lower case. It is enough for plain text. For any other, it
 * looks for the longest plain part, and leaves few rows for `exactly`, which is much slower.
 */
export function holding(like: string, exactly: Holds): Holds {
  return (column, needle) => {
    const sql = `${like} escape '!'`;
    if (PLAIN.test(needle.text)) return [sql, [column, likePattern(needle)]];
    const [longest = ''] = needle.text.match(/[\w\-.~/]+/g)?.sort((a, b) => b.length - a.length) ?? [];
    const [exact, bindings] = exactly(column, needle);
    return [`(${sql} and (${exact}))`, [column, likePattern({ text: longest }), ...bindings]];
  };
}

function casesOf(letter: string): string[] {
  const cases = new Set([letter, letter.toLowerCase(), letter.toUpperCase(), letter.toUpperCase().toLowerCase()]);
  return [...cases].filter((each) => [...each].length === 1);
}

/** Unlike a URL's own encoding, it spares only what `PLAIN` has. */
function escapesOf(letter: string): string {
  return encodeValue(letter).replace(/[!'()*]/, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
}

function anyOf(letters: string[]): string {
  const all = [...new Set(letters.flatMap(casesOf))];
  return all.length > 1 || /[*?[]/.test(all[0]!) ? `[${all.join('')}]` : all[0]!;
}

/** `è` as `(è|È|%[cC]3%[aA]8|%[cC]3%88)`, for a server's regexes. */
export function regexPattern({ text, atStart, atEnd }: Needle): string {
  const groups = [...text].map((letter) => {
    const cases = casesOf(letter);
    const raw = cases.map((each) => each.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'));
    const escaped = PLAIN.test(letter)
      ? []
      : cases.map((each) => escapesOf(each).replace(/[a-f]/gi, (hex) => anyOf([hex])));
    return `(${[...raw, ...escaped].join('|')})`;
  });
  return `${atStart ? '^' : ''}${groups.join('')}${atEnd ? '$' : ''}`;
}

function escapedGlob(letter: string): string {
  const spellings = casesOf(letter).map(escapesOf);
  const alike = spellings.filter(({ length }) => length === spellings[0]!.length);
  return [...alike[0]!].map((_sign, at) => anyOf(alike.map((each) => each[at]!))).join('');
}

/** What is escaped in each way of writing a URL: nothing, spaces, all that a browser would, and everything. */
const ESCAPED = [/(?!)/, / /, /[^!-~]/, /[^\w\-.~/]/];

/** GLOB has classes but no alternatives, so there is a pattern for each way of writing the text. */
export function globPatterns({ text, atStart, atEnd }: Needle): string[] {
  const patterns = ESCAPED.map((escaped) => {
    const pieces = [...text].map((letter) => (escaped.test(letter) ? escapedGlob(letter) : anyOf([letter])));
    return `${atStart ? '' : '*'}${pieces.join('')}${atEnd ? '' : '*'}`;
  });
  return [...new Set(patterns)];
}
