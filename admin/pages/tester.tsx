import type { VNode } from 'preact';
import type { Explanation } from '../../lib/index.ts';
import { link, type AdminRequest, type Reply } from '../exchange.ts';
import { explainQuery, readQuery } from '../queries.ts';
import { Parameters, Way } from './explanation.tsx';
import { page } from './layout.tsx';
import { Empty, RouteName, Select, Tag } from './parts.tsx';

const METHODS = Object.fromEntries(
  ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'].map((method) => [method, method]),
);

function Result({ request: { base, user }, explanation }: { request: AdminRequest; explanation: Explanation }): VNode {
  const { winner, candidates, url } = explanation;
  return (
    <>
      <section class="card">
        <h2>Where it goes</h2>
        <Way base={base} explanation={explanation} />
        {winner && <Parameters params={winner.params} />}
        {!winner && !user.readOnly && (
          <a class="button small" href={link(base, '/new', { path: url })}>
            Add a route for it
          </a>
        )}
      </section>
      <h2>Routes considered</h2>
      {candidates.length === 0 ? (
        <Empty title="No route comes near this address" />
      ) : (
        <table class="list">
          <thead>
            <tr>
              <th scope="col">Route</th>
              <th scope="col">Address</th>
              <th scope="col">Outcome</th>
            </tr>
          </thead>
          <tbody>
            {candidates.slice(0, 200).map(({ name, source, path, reason }) => (
              <tr>
                <th scope="row">
                  <RouteName base={base} name={name} source={source} />
                </th>
                <td class="path">{path}</td>
                <td>{reason ?? <Tag tone="good">wins</Tag>}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

export function asUrl(typed: string): string {
  return /^(?:\/|https?:\/\/)/i.test(typed) ? typed : `/${typed}`;
}

export async function showTester(request: AdminRequest): Promise<Reply> {
  const { base, query, router } = request;
  const { url, ...conditions } = readQuery(explainQuery.partial(), query);
  const explanation = url === undefined ? undefined : await router.explain(asUrl(url.trim()), conditions);
  return page(
    request,
    { title: 'Test a URL', section: '/test', lead: 'See where an address goes, and why.' },
    <>
      <form class="filters" method="get" action={`${base}/test`}>
        <input
          name="url"
          value={url}
          placeholder="/about, or a full URL with its host"
          aria-label="URL"
          required
          autofocus={!url}
          autocapitalize="off"
          spellcheck={false}
        />
        <Select name="method" label="Method" value={query.get('method')} choices={METHODS} />
        <input
          name="variants"
          value={query.get('variants') ?? ''}
          placeholder="Variants"
          aria-label="Variants, most specific first"
          autocapitalize="off"
        />
        <button>Test</button>
      </form>
      {explanation ? (
        <Result request={request} explanation={explanation} />
      ) : (
        <Empty title="Nothing is sent to the site">The test only asks the routes, so it counts as no visit.</Empty>
      )}
    </>,
  );
}
