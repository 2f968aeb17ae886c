import type { Command } from 'commander';
import { declare, globalsOf, toRequest, withRequestFlags, type RequestFlags } from './command.ts';
import { withRouter } from './connection.ts';
import { describeMatch } from './match.ts';
import { columns, print } from './output.ts';

const ENDS = {
  answered: [],
  unmatched: [],
  external: ['  It leaves this site.'],
  loop: ['  It never ends: this is a loop.'],
};

export function explain(program: Command): void {
  const command = declare(
    program,
    'explain <url>',
    'show every route considered for a URL, and where it ends',
    "explain '/old?x=1' --host example.com",
  );
  withRequestFlags(command).action((url: string, flags: RequestFlags) =>
    withRouter(globalsOf(program), 'existing', async (router) => {
      const explanation = await router.explain(url, toRequest(flags));
      const { candidates, chain, end } = explanation;
      print(globalsOf(program), explanation, () => [
        candidates.length > 0 ? 'Considered:' : 'No route comes near this URL.',
        ...columns(
          candidates.map(({ name, source, path, reason }) => [
            '',
            name ?? '(unnamed)',
            source,
            path ?? '',
            reason ?? 'wins',
          ]),
        ),
        'The way of the request:',
        ...columns(chain.map((step) => ['', step.url, describeMatch(step.match)])),
        ...ENDS[end],
      ]);
    }),
  );
}
