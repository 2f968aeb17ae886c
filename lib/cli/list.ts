import type { Command } from 'commander';
import type { ListOptions, StoredRoute } from '../index.ts';
import { conditionLabels, stateLabels } from '../inspect/summary.ts';
import { declare, globalsOf, wholeNumber } from './command.ts';
import { withRouter } from './connection.ts';
import { withFilters } from './filters.ts';
import { columns, describeWritten, print } from './output.ts';

function conditionsOf(route: StoredRoute): string {
  return [...conditionLabels(route), ...stateLabels(route)].join(' ');
}

export function list(program: Command): void {
  const command = declare(
    program,
    'list [search]',
    'list the stored routes',
    'list blog --target redirect',
    'list --variant acme --json',
  );
  withFilters(command)
    .option('--limit <count>', 'at most this many', wholeNumber)
    .option('--offset <count>', 'skip this many', wholeNumber)
    .action((search: string | undefined, flags: ListOptions) =>
      withRouter(globalsOf(program), 'existing', async ({ store }) => {
        const routes = await store.list({ ...flags, search });
        print(globalsOf(program), routes, () =>
          columns(routes.map((route) => [route.name, route.path, describeWritten(route), conditionsOf(route)])),
        );
      }),
    );
}
