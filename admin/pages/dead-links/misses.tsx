import type { VNode } from 'preact';
import type { MissedPath, RouteIssue } from '../../../lib/index.ts';
import { fitting } from '../../../lib/traffic/misses.ts';
import { link, type AdminRequest, type Reply } from '../../exchange.ts';
import { downloadMisses, trafficOf } from '../../operations/traffic.ts';
import { count, missQuery, readQuery } from '../../queries.ts';
import { plural, readable } from '../../words.ts';
import { here } from '../done.tsx';
import { page } from '../layout.tsx';
import { Ago, Empty, Hidden, Issues, Notice, Pager, PickAll, Select } from '../parts.tsx';

const PAGE = 25;
const HEADING = {
  title: '404s',
  section: '/misses',
  lead: 'The addresses that visitors asked for most, and did not find. Each goes once a route answers it.',
} as const;

interface Props {
  request: AdminRequest;
  /** Whether the list has more than one. */
  hasHosts: boolean;
}

/** Any visitor can put text on this list. So a path is never read as a pattern, and a referrer is not a link. */
function Miss({ request: { base, user, query }, hasHosts, miss }: Props & { miss: MissedPath }): VNode {
  const { path, host, referrer, hits, last, suggestion } = miss;
  const value = JSON.stringify({ path, host: host ?? '', to: suggestion?.name });
  const address = (hasHosts ? (host ?? '') : '') + readable(path);
  const choose = link(base, '/new', { exactly: path, host: hasHosts ? host : undefined, back: here('/misses', query) });
  return (
    <tr>
      {!user.readOnly && (
        <td class="pick">
          <input type="checkbox" name="miss" value={value} aria-label={`Select ${address}`} />
        </td>
      )}
      <th scope="row">
        <span class="path">
          {hasHosts && <span class="muted">{host}</span>}
          {readable(path)}
        </span>
        {referrer && <small class="muted">from {referrer}</small>}
      </th>
      <td class="number" data-label="Hits">
        {hits.toLocaleString('en')}
      </td>
      <td class="muted when">
        <Ago at={last} />
      </td>
      <td data-label="Nearest page">{suggestion && <span class="path">{readable(suggestion.path)}</span>}</td>
      <td class="end">
        {!user.readOnly && (
          <div class="actions">
            {suggestion && (
              <button class="small" name="redirectOne" value={value} aria-label={`Redirect there from ${address}`}>
                Redirect there
              </button>
            )}
            <a href={choose} aria-label={`Choose a target for ${address}`}>
              Choose…
            </a>
          </div>
        )}
      </td>
    </tr>
  );
}

function MissTable({ request, hasHosts, misses }: Props & { misses: MissedPath[] }): VNode {
  const { base, user, query } = request;
  return (
    <form class="picking" method="post" action={`${base}/misses`}>
      {/* Enter presses a form's first button, which must not be that of the first row. */}
      <button hidden name="action" value="redirect" />
      <Hidden fields={[['back', here('/misses', query)]]} />
      {hasHosts && !user.readOnly && (
        <label class="switch">
          <input type="checkbox" name="byHost" checked /> Redirect each address only on its own host
        </label>
      )}
      <table class="list">
        <thead>
          <tr>
            {!user.readOnly && <PickAll />}
            <th scope="col">Address</th>
            <th scope="col" class="number">
              Hits
            </th>
            <th scope="col">Last</th>
            <th scope="col">Nearest page</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {misses.map((miss) => (
            <Miss request={request} hasHosts={hasHosts} miss={miss} />
          ))}
        </tbody>
      </table>
      {!user.readOnly && (
        <div class="bulk">
          <span>Selected:</span>
          <input
            name="to"
            list="targets"
            placeholder="each to its nearest page"
            aria-label="Redirect the selected to"
            autocomplete="off"
          />
          <datalist id="targets" />
          <button class="small" name="action" value="redirect">
            Redirect
          </button>
          <button class="small outline" name="action" value="ignore">
            Ignore for good
          </button>
          <button class="small outline" name="action" value="dismiss">
            Dismiss
          </button>
        </div>
      )}
    </form>
  );
}

type RefusedPatterns = { text: string; issues: RouteIssue[] };

function Patterns({ request: { base, user }, text, issues }: { request: AdminRequest } & RefusedPatterns): VNode {
  return (
    <form class="card" method="post" action={`${base}/misses/ignore`}>
      <h2>
        <label for="patterns">Addresses to ignore</label>
      </h2>
      {issues.length > 0 && (
        <Notice tone="bad">
          <Issues issues={issues} />
        </Notice>
      )}
      <textarea
        id="patterns"
        name="patterns"
        rows={3}
        value={text}
        readonly={user.readOnly}
        aria-describedby="patterns-hint"
        autofocus={issues.length > 0}
        spellcheck={false}
      />
      <small id="patterns-hint">
        One on each line, with * for any text: <code>/wp-*</code>, <code>*.php</code>
      </small>
      {!user.readOnly && <button class="outline">Save patterns</button>}
    </form>
  );
}

export async function showMisses(request: AdminRequest, refused?: RefusedPatterns): Promise<Reply> {
  const { base, router, query } = request;
  if (!router.traffic)
    return page(
      request,
      HEADING,
      <Empty title="Traffic is not counted">
        A developer can turn it on with the router's option <code>traffic: true</code>.
      </Empty>,
    );
  const traffic = trafficOf(router);
  const { offset: wanted, ...filter } = readQuery(missQuery.extend({ offset: count.default(0) }), query);
  const all = await traffic.allMisses();
  const found = all.filter(fitting(filter));
  const offset = wanted < found.length ? wanted : Math.max(0, Math.floor((found.length - 1) / PAGE) * PAGE);
  const misses = await traffic.withSuggestions(found.slice(offset, offset + PAGE));
  const hosts = [...new Set([filter.host, ...all.map(({ host }) => host)])]
    .filter((host) => host != null)
    .slice(0, 100);
  const patterns = refused ?? { text: (await traffic.ignored()).join('\n'), issues: [] };
  const at = (start: number): string => base + here('/misses', query, { offset: start });
  const action = found.length > 0 && (
    <a href={link(base, '/misses/export', filter)} download>
      Export
    </a>
  );
  return page(
    request,
    { ...HEADING, action, status: refused && 422 },
    <>
      {all.length > 0 && (
        <form class="filters" method="get" action={`${base}/misses`}>
          <input
            type="search"
            name="search"
            value={filter.search}
            placeholder="Search addresses and referrers"
            aria-label="Search"
          />
          {hosts.length > 1 && (
            <Select
              name="host"
              label="Host"
              value={filter.host ?? ''}
              choices={[['', 'Any host'], ...hosts.map((host): [string, string] => [host, host])]}
            />
          )}
          <button class="outline">Filter</button>
        </form>
      )}
      {all.length === 0 && <Empty title="No dead links seen">They appear here as visitors run into them.</Empty>}
      {all.length > 0 && found.length === 0 && <Empty title="No dead link fits" />}
      {misses.length > 0 && <MissTable request={request} hasHosts={hosts.length > 1} misses={misses} />}
      <Pager
        previous={offset > 0 && at(Math.max(0, offset - PAGE))}
        next={offset + PAGE < found.length && at(offset + PAGE)}
      >
        {found.length > 0 && plural(found.length, 'dead link')}
      </Pager>
      <Patterns request={request} {...patterns} />
    </>,
  );
}

export function exportMisses({ router, query }: AdminRequest): Promise<Reply> {
  return downloadMisses(router, readQuery(missQuery, query));
}
