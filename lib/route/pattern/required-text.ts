// The text that a path must have for a regex to match it.
//
// For `/(?:en|fr)/tea-(\d+)\.html`, reading from the left gives the few texts that the start can be, "/en/tea-" and
// "/fr/tea-", until `\d+` makes them too many to list. A path must have one of those two, and also ".html".
// Whatever is not understood counts as any text, so the result may ask for too little, but never for too much.
import { fold, plainText } from '../../url/encoding.ts';
import { CLASS } from './regex-syntax.ts';

/** A match has at least one of these texts. They are folded, with an encoded slash as a plain one. */
export type Need = string[];

/** What is known of a part of a regex: every text that it matches, or else what each of them needs. */
type Known = { exact: string[] } | { needs: Need[] };

const ANYTHING: Known = { needs: [] };
const EMPTY: Known = { exact: [''] };
/** Joining two lists multiplies them. */
const MAX_JOINED = 16;

const ESCAPE = String.raw`\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\\d{1,3}|\\.`;
const GROUP = String.raw`\(\?P?<\w+>|\(\?[a-zA-Z-]*[:)]`;
const REPEAT = String.raw`(?:[*+?]|\{(?:0|[1-9]\d*)(?:,(?:0|[1-9]\d*)?)?\})\??`;
const TOKEN = new RegExp([CLASS, ESCAPE, GROUP, REPEAT, '.'].join('|'), 'gsu');
const IS_REPEAT = new RegExp(`^${REPEAT}$`);

function needsOf(known: Known): Need[] {
  if ('needs' in known) return known.needs;
  return known.exact.includes('') ? [] : [known.exact];
}

export function shortestOf(need: Need): number {
  return need.reduce((shortest, text) => Math.min(shortest, text.length), Infinity);
}

function letters(all: string[]): Known {
  // The engine and `fold` may disagree on a letter whose capital is two letters.
  if (all.some((letter) => letter.toUpperCase().length !== letter.length)) return ANYTHING;
  return { exact: [...new Set(all.map((letter) => plainText(fold(letter))))] };
}

function readAtom(token: string): Known {
  if (/^(?:[$^]|\\[AzbB])$/.test(token)) return EMPTY;
  if (/^\[(?:[\w./]{1,4}-?|-[\w./]{1,3})\]$/.test(token)) return letters([...token.slice(1, -1)]);
  if (/^(?:\\[^\p{L}\d]|[^\\.[])$/u.test(token)) return letters([token.replace(/^\\/, '')]);
  return ANYTHING;
}

function repeated(known: Known, repeat: string): Known {
  if (repeat[0] === '?' && 'exact' in known) return { exact: [...known.exact, ''] };
  return /^(?:\+|\{[1-9])/.test(repeat) ? { needs: needsOf(known) } : ANYTHING;
}

function oneAfterAnother(parts: Known[]): Known {
  const needs: Need[] = [];
  let run = [''];
  let isWhole = true;
  for (const part of parts) {
    if (
      'exact' in part &&
      (run.length * part.exact.length <= MAX_JOINED || run.length === 1 || part.exact.length === 1)
    ) {
      run = run.flatMap((start) => part.exact.map((end) => start + end));
      continue;
    }
    isWhole = false;
    needs.push(...needsOf({ exact: run }), ...('needs' in part ? part.needs : []));
    run = 'exact' in part ? part.exact : [''];
  }
  return isWhole ? { exact: run } : { needs: [...needs, ...needsOf({ exact: run })] };
}

function oneOf(choices: Known[]): Known {
  if (choices.length === 1) return choices[0]!;
  if (choices.every((choice) => 'exact' in choice)) return { exact: choices.flatMap(({ exact }) => exact) };
  const each = choices.map(needsOf);
  if (each.some((needs) => needs.length === 0)) return ANYTHING;
  // One need of each choice makes a need of the whole. Which tells most is unknown, so there are three tries.
  const longest = each.flatMap((needs) => needs.reduce((a, b) => (shortestOf(b) > shortestOf(a) ? b : a)));
  return { needs: [longest, each.flatMap((needs) => needs[0]!), each.flatMap((needs) => needs.at(-1)!)] };
}

/** Takes tokens off the end of the list, up to the `)` that closes the group. */
function readGroup(tokens: string[]): Known {
  const choices: Known[][] = [[]];
  for (let token = tokens.pop(); token !== undefined && token !== ')'; token = tokens.pop()) {
    const parts = choices.at(-1)!;
    if (token === '|') choices.push([]);
    else if (IS_REPEAT.test(token)) parts.push(repeated(parts.pop() ?? ANYTHING, token));
    else if (token[0] !== '(') parts.push(readAtom(token));
    // A change of flags, such as (?i), stands for no text, and a repeat after it binds to what came before.
    else if (!token.endsWith(')')) parts.push(readGroup(tokens));
  }
  return oneOf(choices.map(oneAfterAnother));
}

/** Every need holds for each path that the regex matches, in any case. */
export function requiredText(source: string): Need[] {
  const unquoted = source.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : quoted.replace(/[^\p{L}\d]/gu, '\\$&'),
  );
  const tokens = unquoted.match(TOKEN) ?? [];
  return needsOf(readGroup(tokens.reverse())).map((need) => [...new Set(need)]);
}
