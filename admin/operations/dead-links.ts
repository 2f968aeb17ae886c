// Mending dead addresses, whether visitors found them or a check did.
import { fixedQuery } from '../../lib/formats/readers/address.ts';
import type { RouteDefinition } from '../../lib/index.ts';
import type { UrlCheck } from '../../lib/inspect/check-urls.ts';
import { addressKey } from '../../lib/route/identity.ts';
import type { Definition } from '../../lib/route/definition.ts';
import { exactPath } from '../../lib/route/pattern/segment-syntax.ts';
import { attempt, type RouteError } from '../../lib/support/errors.ts';
import { inSlices } from '../../lib/support/slices.ts';
import { asUrl, readTypedUrl } from '../../lib/url/typed.ts';
import type { AdminRequest, Reply } from '../exchange.ts';
import { spreadsheet } from './spreadsheet.ts';

export interface Mend {
  /** A path with any query, never read as a pattern. */
  from: string;
  /** Any target of a redirect. */
  to: string;
  /** Default: every host. */
  host?: string;
}

export interface MendReport {
  added: string[];
  refused: { from: string; message: string }[];
}

const TAKEN = 'A stored route already has this address; it may be disabled or out of its time';

function definitionOf({ from, to, host }: Mend): Definition {
  const { path, search, host: named } = readTypedUrl(from, true);
  const query = search === '' ? undefined : fixedQuery(search);
  return { ...exactPath(path), host: host || named, query, redirect: to };
}

/** One write. An address that a route already has is left alone. */
export async function mendAll({ router, user }: AdminRequest, mends: readonly Mend[]): Promise<MendReport> {
  const byAddress = new Map<unknown, { from: string; definition: RouteDefinition }>();
  await inSlices(mends, (mend) => {
    const definition = definitionOf(mend);
    const key = attempt(() => addressKey(definition));
    if (!byAddress.has(key)) byAddress.set(key, { from: mend.from, definition });
  });
  const wanted = [...byAddress.values()];
  const definitions = wanted.map(({ definition }) => definition);
  const report = await router.store.apply(definitions, { actor: user.name, existing: 'keep', skipRefused: true });
  const errors = new Map<number, RouteError>(report.skipped.map(({ index, error }) => [index, error]));
  const { prefix } = router.application();
  const refused: MendReport['refused'] = [];
  await inSlices(wanted, ({ from, definition: { host } }, index) => {
    const error = errors.get(index);
    const isIdle = report.unchanged > 0 && !router.match(from[0] === '/' ? prefix + from : asUrl(from), { host });
    if (error ?? isIdle) refused.push({ from, message: error?.issues[0]?.message ?? TAKEN });
  });
  return { added: report.added, refused };
}

export function downloadCheck(results: readonly UrlCheck[]): Promise<Reply> {
  const header = ['url', 'ok', 'end', 'hops', 'final', 'suggestion', 'doubt'];
  return spreadsheet('check.csv', header, results, ({ url, ok, end, hops, final, suggestion, doubt }) => [
    url,
    ok,
    end,
    hops,
    final,
    suggestion?.path,
    doubt,
  ]);
}
