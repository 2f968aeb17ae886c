// Regexes from stored text. All of them run in time linear in the URL.
import { LRUCache } from 'lru-cache';
import { invalid, messageOf, quote } from '../../support/errors.ts';
import { limits } from '../../support/limits.ts';
import { loadRe2 } from '../libraries.cjs';

export interface Regex {
  /** The name of each group in order, or its number where it has none. */
  readonly groups: readonly string[];
  /** Whether the whole text matches. */
  test(text: string): boolean;
  /** The groups of a match of the whole text. */
  exec(text: string): (string | undefined)[] | undefined;
}

const ATOM = String.raw`(?:\\[dw.]|\[\^?(?:[\w./-]|\\[dw.-])+\]|[\w.-])`;
/**
 * Sources that mean the same to JavaScript and that it cannot backtrack far in: a choice of words, or atoms of fixed
 * count of which only the last may repeat. The native engine runs them about ten times as fast.
 */
const NATIVE = new RegExp(
  String.raw`^(?:[\w-]+(?:\|[\w-]+)*|(?:${ATOM}(?:\{\d\d?\})?)*${ATOM}(?:[+*?]|\{\d\d?(?:,\d{0,2})?\})?)$`,
);

const LONG_TEXT = 200;

// Many routes share a few requirements, and a route that the route cache evicts should not cost a new compilation.
const compiled = new LRUCache<string, Regex>({ max: 2000 });

function nativeRegex(source: string, sensitive: boolean): Regex | undefined {
  try {
    const regex = new RegExp(`^(?:${source})$`, sensitive ? 'su' : 'isu');
    return { groups: [], test: (text) => regex.test(text), exec: (text) => (regex.test(text) ? [] : undefined) };
  } catch {
    return undefined; // RE2 either accepts it or words the refusal.
  }
}

function linearRegex(source: string, sensitive: boolean, field: string): Regex {
  const { RE2JS } = loadRe2();
  let program: ReturnType<typeof RE2JS.compile>;
  try {
    program = RE2JS.compile(source, RE2JS.DOTALL | (sensitive ? 0 : RE2JS.CASE_INSENSITIVE));
  } catch (error) {
    const reason = /\(\?<?[=!]|\\[1-9k]/.test(source)
      ? 'look-around and back-references cannot run in linear time; write it without them'
      : messageOf(error).replace('error parsing regexp: ', '').slice(0, 120);
    throw invalid(field, `${quote(source)} is not a usable regex: ${reason}`);
  }
  if (program.programSize() > limits.regexSize) {
    throw invalid(field, `${quote(source)} expands past the limit of ${limits.regexSize} steps; use smaller counts`);
  }
  const groups = Array.from({ length: program.groupCount() }, (_, index) => String(index + 1));
  for (const [name, number] of Object.entries(program.namedGroups())) groups[number - 1] = name;
  return {
    groups,
    test: (text) => program.testExact(text),
    exec(text) {
      // Telling that there is no match is many times as fast as looking for groups.
      if (text.length > LONG_TEXT && !program.testExact(text)) return undefined;
      const matcher = program.matcher(text);
      return matcher.matches() ? groups.map((_, index) => matcher.group(index + 1) ?? undefined) : undefined;
    },
  };
}

/** Compiles a source that was put together from checked parts, and so may be longer than one regex. */
export function compileJoined(source: string, sensitive: boolean, field: string): Regex {
  const key = `${sensitive ? 's' : 'i'}${source}`;
  let regex = compiled.get(key);
  if (!regex) {
    regex = (NATIVE.test(source) && nativeRegex(source, sensitive)) || linearRegex(source, sensitive, field);
    compiled.set(key, regex);
  }
  return regex;
}

export function compileRegex(source: string, sensitive: boolean, field: string): Regex {
  if (source.length > limits.regex) {
    throw invalid(field, `${quote(source)} is longer than the limit of ${limits.regex} characters for a regex`);
  }
  return compileJoined(source.normalize('NFC'), sensitive, field);
}

/**
 * A test of a whole text against many sources in one pass. It gives the places of those that match, and of any that
 * could not be compiled.
 */
export function compileSet(sources: readonly string[], sensitive: boolean): (text: string) => number[] {
  const { RE2JS, RE2Set } = loadRe2();
  const set = new RE2Set(RE2Set.ANCHOR_BOTH, RE2JS.DOTALL | (sensitive ? 0 : RE2JS.CASE_INSENSITIVE));
  const added: number[] = [];
  const refused: number[] = [];
  sources.forEach((source, place) => {
    try {
      added[set.add(source)] = place;
    } catch {
      refused.push(place);
    }
  });
  try {
    set.compile();
  } catch {
    return () => [...sources.keys()];
  }
  return (text) => [...set.match(text).map((index) => added[index]!), ...refused];
}
