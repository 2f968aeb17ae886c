import type { Knex } from 'knex';
import type { RouteDefinition } from '../route/fields.ts';
import { IMPORTING, type Importing } from '../route/importing.ts';
import { listFirst, quote, RouteError } from '../support/errors.ts';
import { limits } from '../support/limits.ts';
import { mentionedIn } from './left-out.ts';
import type { RouteFile } from './read.ts';
import { malformed, type SkippedRule } from './rule.ts';

export interface ImportOptions {
  dryRun?: boolean;
  /** Also remove every stored route that the file does not have, except where its rule was left out. */
  replace?: boolean;
  /** Fail, changing nothing, if any rule would be left out. */
  strict?: boolean;
  actor?: string;
  /** The file's name, for the history. */
  file?: string;
  /** A transaction of the application's, as for the store. */
  transaction?: Knex;
  onProgress?: (saved: number, total: number) => void;
}

interface Counts {
  added: string[];
  changed: string[];
  removed: string[];
  unchanged: number;
}

export interface ImportReport extends Counts, Pick<RouteFile, 'format' | 'skipped' | 'notes'> {}

/** The part of `router.store` that an import uses. */
interface Store {
  apply(
    definitions: RouteDefinition[],
    options: Omit<ImportOptions, 'strict' | 'file'> & { skipRefused: boolean },
  ): Promise<Counts & { skipped: { index: number; error: Error }[]; warnings: { index: number; message: string }[] }>;
}

const PATHS_SHOWN = 20;

function refuseAll(skipped: SkippedRule[]): RouteError {
  return new RouteError(
    'invalid',
    skipped.slice(0, 1000).map(({ line, reason }) => ({ field: `line ${line}`, message: reason })),
  );
}

/** An empty file would remove everything, and only our own export can be taken to mean that. */
function refuseEmpty({ format, routes, skipped: [first] }: RouteFile): void {
  if (routes.length > 0) return;
  if (first)
    throw malformed(
      first.line,
      `No rule of the file can be imported, so it replaces nothing. This one: ${first.reason}`,
    );
  if (format !== 'json' && format !== 'csv')
    throw malformed(undefined, `The file (${format}) has no rules, so it replaces nothing`);
}

function storableName(name: string): string {
  return [
    ...String(name)
      .toWellFormed()
      .replace(/\p{Cc}/gu, ''),
  ]
    .slice(-limits.name)
    .join('');
}

function describeKept(kept: Set<string>): string[] {
  if (kept.size === 0) return [];
  return [`Kept, since a rule that was left out may be theirs: ${listFirst([...kept], PATHS_SHOWN, quote)}.`];
}

/** Saves what `readRoutes` gave in one transaction, and lists by line what the store leaves out too. */
export function importRoutes(store: Store, file: RouteFile, options: ImportOptions = {}): Promise<ImportReport> {
  return importWatched(store, file, options);
}

export async function importWatched(
  store: Store,
  file: RouteFile,
  { strict, file: fileName, ...options }: ImportOptions,
  onWritten?: Importing['onWritten'],
): Promise<ImportReport> {
  if (options.replace) refuseEmpty(file);
  const isMentioned = await mentionedIn(options.replace ? file.skipped : [], file.format === 'apache');
  const run = async (settings: typeof options, skipRefused: boolean): Promise<ImportReport> => {
    const kept = new Set<string>();
    const importing: Importing = {
      file: fileName === undefined ? undefined : storableName(fileName),
      onWritten,
      spares(route) {
        const isKept = isMentioned(route);
        if (isKept) kept.add(route.path);
        return isKept;
      },
    };
    const applying = { ...settings, skipRefused, [IMPORTING]: importing };
    const { skipped: refused, warnings, ...counts } = await store.apply(file.routes, applying);
    const skipped = file.skipped.concat(
      refused.map(({ index, error }) => ({ line: file.lines[index]!, reason: error.message })),
    );
    const notes = file.notes.concat(
      describeKept(kept),
      warnings.map(({ index, message }) => `Line ${file.lines[index]}: ${message}`),
    );
    return { format: file.format, ...counts, skipped: skipped.sort((a, b) => a.line - b.line), notes };
  };
  if (!strict) return run(options, true);
  const trial = await run({ ...options, dryRun: true }, true);
  if (trial.skipped.length > 0) throw refuseAll(trial.skipped);
  return options.dryRun ? trial : run(options, false);
}
