import type { Command } from 'commander';
import { collectPair, declare, globalsOf } from './command.ts';
import { withRouter } from './connection.ts';
import { print } from './output.ts';

interface Flags {
  query?: Record<string, string>;
  hash?: string;
  absolute?: boolean;
}

export function url(program: Command): void {
  declare(program, 'url', "build a route's URL", 'url archive year=2026 month=04', 'url about --query ref=mail')
    .argument('<name>')
    .argument('[key=value...]', 'its parameters', collectPair)
    .option('--query <key=value>', 'add to the query; may be repeated', collectPair)
    .option('--hash <text>', 'add a fragment')
    .option('--absolute', 'start with the scheme and host')
    .action((name: string, params: Record<string, string>, flags: Flags) =>
      withRouter(globalsOf(program), 'existing', (router) => {
        const built = router.url(name, { ...params }, flags);
        print(globalsOf(program), { url: built }, () => [built]);
      }),
    );
}
