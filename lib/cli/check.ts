import type { Command } from 'commander';
import { checkUrlsIn } from './check-urls.ts';
import { declare, EXIT, globalsOf, type GlobalOptions } from './command.ts';
import { withRouter } from './connection.ts';
import { columns, print } from './output.ts';

const UNCHECKED = 'Controllers, static routes, custom types and schemes are known only with --config.';

function checkRoutes(globals: GlobalOptions, caveats: string[]): Promise<void> {
  return withRouter(globals, 'existing', async (router) => {
    const problems = await router.problems();
    const faults = problems.filter(({ doubt }) => !doubt).length;
    print(globals, problems, () => [
      ...columns(problems.map(({ kind, name, message, doubt }) => [doubt ? 'doubt' : kind, name, message])),
      `${faults === 1 ? '1 problem' : `${faults || 'No'} problems`} in ${router.status().rows} stored routes.`,
      ...caveats,
    ]);
    if (faults > 0) process.exitCode = EXIT.refused;
  });
}

export function check(program: Command): void {
  declare(
    program,
    'check',
    'find broken routes, loops, chains, dead ends and routes that can never win; exit 1 if any',
    'check --config router-options.js',
    'check --urls sitemap.xml',
  )
    .option('--urls <file>', 'instead, check that each URL of a list or sitemap reaches a page (- for standard input)')
    .action(({ urls }: { urls?: string }) => {
      const globals = globalsOf(program);
      const caveats = globals.config ? [] : [UNCHECKED];
      return urls === undefined ? checkRoutes(globals, caveats) : checkUrlsIn(urls, globals, caveats);
    });
}
