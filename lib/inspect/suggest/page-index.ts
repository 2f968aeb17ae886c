// Finds the nearest page without looking at them all.
//
// For /shop/sencha.html, the runs "/sh" and "hop" are in thousands of pages and tell little, while "nch" and "cha" are
// in few. So the pages of the rarest runs are tallied until a budget is spent. Those met most often, and those that end
// in /sencha too, are then compared in full.
import { inSlices } from '../../support/slices.ts';
import type { RouteTable } from '../../table/table.ts';
import { essence, lastSegment, likeness, MIN_LIKENESS, RUN_BITS, runAt, type Wanted } from './likeness.ts';
import { mayServe, openPage, type Page, type Suggestion } from './pages.ts';

const TALLIED = 1500;
const COMPARED = 16;

export class PageIndex {
  readonly #pages: Page[] = [];
  readonly #texts: string[] = [];
  readonly #byEnding = new Map<string, number[]>();
  /** The pages that have run `r` are `#holders` from `#starts[r]` up to `#starts[r + 1]`. */
  readonly #starts = new Int32Array((1 << RUN_BITS) + 1);
  #holders = new Int32Array(0);
  /** These two are all zeros between searches. */
  #tally = new Uint16Array(0);
  readonly #isWanted = new Uint8Array(1 << RUN_BITS);

  static async of(tables: RouteTable[]): Promise<PageIndex> {
    const index = new PageIndex();
    for (const table of tables) await inSlices(table.rows(), (row) => index.#add(openPage(row)));
    await index.#fileRuns();
    return index;
  }

  #add(page: Page | undefined): void {
    if (!page) return;
    const text = essence(page.path);
    const alike = this.#byEnding.get(lastSegment(text));
    if (!alike) this.#byEnding.set(lastSegment(text), [this.#pages.length]);
    else if (alike.length < COMPARED) alike.push(this.#pages.length);
    this.#pages.push(page);
    this.#texts.push(text);
    for (let at = 0; at + 2 < text.length; at++) this.#starts[runAt(text, at) + 1]!++;
  }

  async #fileRuns(): Promise<void> {
    const starts = this.#starts;
    for (let run = 1; run < starts.length; run++) starts[run]! += starts[run - 1]!;
    const next = starts.slice();
    this.#holders = new Int32Array(starts.at(-1)!);
    this.#tally = new Uint16Array(this.#pages.length);
    await inSlices(this.#texts, (text, page) => {
      for (let at = 0; at + 2 < text.length; at++) this.#holders[next[runAt(text, at)]!++] = page;
    });
  }

  nearest(wanted: Wanted): Suggestion {
    const runs: number[] = [];
    for (let at = 0; at + 2 < wanted.text.length; at++) {
      const run = runAt(wanted.text, at);
      if (this.#isWanted[run] === 0) runs.push(run);
      this.#isWanted[run] = 1;
    }
    let best: Page | undefined;
    let bestScore = MIN_LIKENESS;
    for (const index of [...(this.#byEnding.get(wanted.ending) ?? []), ...this.#mostMet(runs)]) {
      const text = this.#texts[index]!;
      let shared = 0;
      for (let at = 0; at + 2 < text.length; at++) shared += this.#isWanted[runAt(text, at)]!;
      const score = likeness(text, wanted, shared);
      if (score > bestScore && mayServe(this.#pages[index]!, wanted)) [best, bestScore] = [this.#pages[index], score];
    }
    for (const run of runs) this.#isWanted[run] = 0;
    return best ? { name: best.name, path: best.path } : null;
  }

  #mostMet(runs: number[]): number[] {
    const [starts, holders, tally] = [this.#starts, this.#holders, this.#tally];
    const sizeOf = (run: number): number => starts[run + 1]! - starts[run]!;
    const met: number[] = [];
    let budget = TALLIED;
    for (const run of runs.sort((a, b) => sizeOf(a) - sizeOf(b))) {
      const end = starts[run]! + Math.min(sizeOf(run), budget);
      for (let at = starts[run]!; at < end; at++) if (tally[holders[at]!]!++ === 0) met.push(holders[at]!);
      budget -= end - starts[run]!;
    }
    // Kept in order by insertion, as nearly every page fails the first test.
    const most: number[] = [];
    for (const page of met) {
      if (most.length === COMPARED && tally[page]! <= tally[most[COMPARED - 1]!]!) continue;
      let at = Math.min(most.length, COMPARED - 1);
      for (; at > 0 && tally[most[at - 1]!]! < tally[page]!; at--) most[at] = most[at - 1]!;
      most[at] = page;
    }
    for (const page of met) tally[page] = 0;
    return most;
  }
}
