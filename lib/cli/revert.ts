import type { Command } from 'commander';
import { actor, declare, globalsOf, wholeNumber } from './command.ts';
import { withRouter } from './connection.ts';
import { describeWrite, print } from './output.ts';

export function revert(program: Command): void {
  declare(program, 'revert', 'undo a change, or the whole import that it was part of', 'revert 42')
    .argument('<id>', 'an id from "routebook history"', wholeNumber)
    .action((id: number) =>
      withRouter(globalsOf(program), 'existing', async ({ store }) => {
        const report = await store.revert(id, { actor: actor() });
        print(globalsOf(program), report, () => [`Reverted: ${describeWrite(report)}`]);
      }),
    );
}
