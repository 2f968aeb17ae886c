// How alike two paths are: by the share of three-letter runs that they have in common.
import { decodePath, fold } from '../../url/encoding.ts';

export const RUN_BITS = 16;
export const MIN_LIKENESS = 0.4;

/** What tells pages apart: no case, extension or trailing slash. */
export function essence(path: string): string {
  return `${fold(decodePath(path)).replace(/(?:\/index)?\.(?:html?|php|aspx?)$|\/$/, '')}/`;
}

/** A hash of the three letters that start here. */
export function runAt(text: string, at: number): number {
  const run = (text.charCodeAt(at) * 257 + text.charCodeAt(at + 1)) * 257 + text.charCodeAt(at + 2);
  return Math.imul(run, 0x9e3779b1) >>> (32 - RUN_BITS);
}

export function lastSegment(text: string): string {
  return text.slice(text.lastIndexOf('/', text.length - 2));
}

/** A dead path, ready to be compared. */
export interface Wanted {
  /** Percent-encoded, below the router's prefix. */
  path: string;
  host: string;
  text: string;
  ending: string;
}

/** `shared` counts the runs of the page's text that the wanted one has too. */
export function likeness(page: string, { text, ending }: Wanted, shared: number): number {
  const dice = (2 * Math.min(shared, text.length - 2)) / (page.length + text.length - 4);
  // A page that moved usually keeps its last segment.
  return dice > 0 && page.endsWith(ending) ? dice + 0.3 : dice;
}
