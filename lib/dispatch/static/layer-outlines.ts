// What a layer's regex tells of the paths that it matches. It is read from the regex and not from the layer's path,
// because prefixes, options and the router's version have all gone into that.
//
// `^(?:\/repos\/([^\/]+)\/issues)(?:\/$)?$` has the segments "repos", any, "issues", and ends there. Reading stops at
// the first thing that is not known, and the layer is then a candidate for every path that starts as far as was read.
import type { Outline, Step } from '../../route/pattern/outline.ts';
import { regexPieces } from '../../route/pattern/regex-syntax.ts';

export type LayerOutline = Pick<Outline, 'steps' | 'open'>;

const EVERY_PATH: LayerOutline[] = [{ steps: [], open: true }];
const ANY_SEGMENT: Step = { prefix: '', suffix: '' };

const raw = String.raw;
/** How path-to-regexp 8, 6 and 1 end a regex: at the end of the path, or at the end of any segment. Longest first. */
const ENDINGS: [source: string, open: boolean][] = [
  [raw`(?:[\/#\?](?=[]|$))?(?=[\/#\?]|[]|$)`, true],
  [raw`(?:\/(?=$))?(?=\/|$)`, true],
  [raw`(?=[\/#\?]|[]|$)`, true],
  [raw`(?:\/$)?(?=\/|$)`, true],
  [raw`(?:\/(?=$))?$`, false],
  [raw`[\/#\?]?$`, false],
  [raw`(?:\/$)?$`, false],
  [raw`(?=\/|$)`, true],
  [raw`(?:\/|$)`, true],
  ['$', false],
];
/** How they write a segment that is one parameter. */
const PARAMETERS = [raw`\/([^\/]+)`, raw`\/([^\/#\?]+?)`, raw`(?:\/([^\/#\?]+?))`, raw`\/((?:[^\/]+?))`];
const TEXT_SEGMENT = /^\\\/((?:[\w~@,;=%-]|\\[.-])+)/;

/** The choices at the top level of a regex. `undefined` if its brackets do not pair up. */
function choicesIn(source: string): string[] | undefined {
  const choices = [''];
  let depth = 0;
  for (const piece of regexPieces(source)) {
    if (piece[0] === '(') depth++;
    if ((piece === ')' && --depth < 0) || piece === '[' || piece === '\\') return undefined;
    if (piece === '|' && depth === 0) choices.push('');
    else choices[choices.length - 1] += piece;
  }
  return depth === 0 ? choices : undefined;
}

/** `open` is `undefined` where it is not known what follows the source. */
function outlineOf(source: string, open: boolean | undefined): LayerOutline {
  const steps: Step[] = [];
  let rest = source;
  for (;;) {
    const parameter = PARAMETERS.find((each) => rest.startsWith(each));
    const text = TEXT_SEGMENT.exec(rest);
    if (!parameter && !text) break;
    steps.push(parameter ? ANY_SEGMENT : text![1]!.replaceAll('\\', '').toLowerCase());
    rest = rest.slice((parameter ?? text![0]).length);
  }
  if (rest === '' && open !== undefined) return { steps, open };
  // What follows may go on with the last segment, or make it optional. Then the one before it need not end either.
  const isEnded = /^\\\/(?![?*{])/.test(rest);
  return { steps: isEnded ? steps : steps.slice(0, /^[?*{]/.test(rest) ? -2 : -1), open: true };
}

/** Outlines that together cover every path of printable ASCII that the regex matches. */
export function outlinesOfRegex({ source, flags }: RegExp): LayerOutline[] {
  if (source[0] !== '^' || /[^i]/.test(flags)) return EVERY_PATH;
  const [ending = '', open] = ENDINGS.find(([each]) => source.endsWith(each)) ?? [];
  const body = source.slice(1, source.length - ending.length);
  // JavaScript reads these otherwise than `regexPieces` does.
  if (/\[\^?\]|\[:|\\Q/.test(body) || choicesIn(body)?.length !== 1) return EVERY_PATH;
  const inOneGroup = body.startsWith('(?:') && body.endsWith(')') ? choicesIn(body.slice(3, -1)) : undefined;
  return (inOneGroup ?? [body]).map((choice) => outlineOf(choice, open));
}
