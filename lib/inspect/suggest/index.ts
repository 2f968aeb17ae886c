// The nearest existing page for a dead path.
import { inSlices } from '../../support/slices.ts';
import type { RouteTable } from '../../table/table.ts';
import { essence, lastSegment, likeness, MIN_LIKENESS, RUN_BITS, runAt, type Wanted } from './likeness.ts';
import { PageIndex } from './page-index.ts';
import { mayServe, openPage, type Suggestion } from './pages.ts';

/** One pass over the table serves this many paths, as each has one bit of an integer. For more, an index pays. */
const PER_PASS = 31;

async function byScan(tables: RouteTable[], wanted: Wanted[]): Promise<Suggestion[]> {
  const owners = new Int32Array(1 << RUN_BITS);
  wanted.forEach(({ text }, bit) => {
    for (let at = 0; at + 2 < text.length; at++) owners[runAt(text, at)]! |= 1 << bit;
  });
  const best = wanted.map(() => ({ score: MIN_LIKENESS, suggestion: null as Suggestion }));
  const shared = new Int32Array(wanted.length);

  for (const table of tables) {
    await inSlices(table.rows(), (row) => {
      const path = row.exactPath;
      if (path === undefined) return;
      const text = essence(path);
      shared.fill(0);
      for (let at = 0; at + 2 < text.length; at++) {
        for (let bits = owners[runAt(text, at)]!; bits !== 0; bits &= bits - 1)
          shared[31 - Math.clz32(bits & -bits)]!++;
      }
      for (let bit = 0; bit < wanted.length; bit++) {
        const score = likeness(text, wanted[bit]!, shared[bit]!);
        const page = score > best[bit]!.score && openPage(row);
        if (page && mayServe(page, wanted[bit]!)) best[bit] = { score, suggestion: { name: page.name, path } };
      }
    });
  }
  return best.map(({ suggestion }) => suggestion);
}

/** Each `path` is percent-encoded, and below the router's prefix. */
export async function suggestPages(
  tables: RouteTable[],
  dead: readonly { path: string; host: string }[],
): Promise<Suggestion[]> {
  const wanted: Wanted[] = [];
  await inSlices(dead, ({ path, host }) => {
    const text = essence(path);
    wanted.push({ path, host, text, ending: lastSegment(text) });
  });
  if (wanted.length === 0) return [];
  if (wanted.length <= PER_PASS) return byScan(tables, wanted);
  const index = await PageIndex.of(tables);
  const suggestions: Suggestion[] = [];
  await inSlices(wanted, (each) => suggestions.push(index.nearest(each)));
  return suggestions;
}
