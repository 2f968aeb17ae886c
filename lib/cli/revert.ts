import type { Command } from 'commander';
import { actor, declare, globalsOf, wholeNumber } from './command.ts';
import { withRouter } from './connection.ts';
import { describeWrite, print } from './output.ts';

export function revert(program: Command): void {
  declare(program, 'revert', 'undo a change, or the whole import that it was part of', 'revert 42')
    .argument('<id>', 'an id from "routebook history"', wholeNumber)
    .option('--skip-refused', 'undo the rest, where some of its routes have changed since')
    .action((id: number, { skipRefused }: { skipRefused?: boolean }) =>
      withRouter(globalsOf(program), 'existing', async ({ store }) => {
        const report = await store.revert(id, { actor: actor(), skipRefused });
        const skipped = report.skipped?.map(({ error, ...route }) => ({ ...route, reason: error.message }));
        print(globalsOf(program), { ...report, skipped }, () => [
          ...(skipped ?? []).map(({ path, reason }) => `${path} left as it is: ${reason}`),
          `Reverted: ${describeWrite(report)}`,
        ]);
      }),
    );
}
