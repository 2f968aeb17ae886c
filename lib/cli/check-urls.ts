import { readUrlList } from '../formats/url-list.ts';
import type { UrlCheck } from '../inspect/check-urls.ts';
import { editingOf } from '../router/editing.ts';
import { EXIT, type GlobalOptions } from './command.ts';
import { withRouter } from './connection.ts';
import { columns, print } from './output.ts';
import { readSource } from './source.ts';

const ONLY_ROUTES = 'Only the routes were asked: a file, or code after the router, may answer an unmatched URL.';

function describeFailure({ url, end, hops, final, suggestion }: UrlCheck): string[] {
  const notes = [hops > 0 && `ends at ${final}`, suggestion && `nearest page: ${suggestion.path}`];
  return [end, url, notes.filter(Boolean).join('; ')];
}

function summary(results: UrlCheck[]): string[] {
  const count = (test: (result: UrlCheck) => unknown): number => results.filter(test).length;
  const [live, doubtful] = [count(({ ok }) => ok), count(({ ok, doubt }) => ok && doubt)];
  const ways = [
    `${count(({ ok, hops }) => ok && hops === 0)} directly`,
    `${count(({ ok, hops }) => ok && hops === 1)} by one redirect`,
    `${count(({ ok, hops }) => ok && hops > 1)} by more`,
  ];
  return [
    `${live} of ${results.length} URLs reach a page: ${ways.join(', ')}.`,
    ...(doubtful > 0 ? [`Of those, ${doubtful} end at a pattern or on another site, and may still find nothing.`] : []),
    ...(count(({ end }) => end === 'unmatched') > 0 ? [ONLY_ROUTES] : []),
  ];
}

export async function checkUrlsIn(file: string, globals: GlobalOptions, caveats: string[]): Promise<void> {
  const urls = await readUrlList(await readSource(file, 'routes'));
  const results = await withRouter(globals, 'existing', (router) => editingOf(router).checkUrls(urls));
  const failed = results.filter(({ ok }) => !ok);
  print(globals, { results }, () => [...columns(failed.map(describeFailure)), ...summary(results), ...caveats]);
  if (failed.length > 0) process.exitCode = EXIT.refused;
}
