import type { Command } from 'commander';
import type { HistoryEntry } from '../index.ts';
import { declare, globalsOf, wholeNumber } from './command.ts';
import { withRouter } from './connection.ts';
import { columns, describeWritten, print } from './output.ts';

function describeChange({ before, after, batch, batchSize, file }: HistoryEntry): string {
  const origin = file === undefined ? '' : `, from ${file}`;
  const part = batchSize > 1 || origin ? ` (one of ${batchSize} in batch ${batch}${origin})` : '';
  if (!before || !after) return `${(after ?? before)!.path}  ${describeWritten((after ?? before)!)}${part}`;
  const fields = Object.keys({ ...before, ...after }).filter((field) => field !== 'version') as (keyof typeof after)[];
  const changes = fields.map((field) => [
    field,
    JSON.stringify(before[field]) ?? 'none',
    JSON.stringify(after[field]) ?? 'none',
  ]);
  return (
    changes
      .filter(([, was, now]) => was !== now)
      .map(([field, was, now]) => `${field}: ${was} → ${now}`)
      .join(', ') + part
  );
}

export function history(program: Command): void {
  declare(
    program,
    'history [name]',
    'show who changed what, newest first',
    'history about',
    'history --actor migration --limit 100',
  )
    .option('--actor <name>', "only this actor's changes")
    .option('--limit <count>', 'at most this many', wholeNumber, 20)
    .action((name: string | undefined, flags: { actor?: string; limit: number }) =>
      withRouter(globalsOf(program), 'existing', async ({ store }) => {
        const entries = await store.history({ ...flags, name });
        print(globalsOf(program), entries, () =>
          columns(
            entries.map((entry) => [
              String(entry.id),
              entry.at,
              entry.actor ?? '-',
              entry.action,
              entry.name,
              describeChange(entry),
            ]),
          ),
        );
      }),
    );
}
