import type { VNode } from 'preact';
import type { Explanation } from '../../lib/index.ts';
import { editingOf } from '../../lib/router/editing.ts';
import { asUrl } from '../../lib/url/typed.ts';
import { link, type AdminRequest, type Reply } from '../exchange.ts';
import { explainQuery, readQuery } from '../queries.ts';
import { Parameters, Way } from './explanation.tsx';
import { page } from './layout.tsx';
import { Empty, Message, Select, Tag } from './parts.tsx';
import { RouteName } from './route-parts.tsx';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

function Result({ request: { base, user }, explanation }: { request: AdminRequest; explanation: Explanation }): VNode {
  const { winner, candidates, url } = explanation;
  return (
    <>
      <section class="card">
        <h2>Where it goes</h2>
        <Way explanation={explanation} />
        {winner && <Parameters params={winner.params} />}
        {!winner && !user.readOnly && (
          <a class="button small" href={link(base, '/new', { path: url, back: link('', '/test', { url }) })}>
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
              <th scope="col">Outcome</th>
            </tr>
          </thead>
          <tbody>
            {candidates.slice(0, 200).map(({ name, source, reason }) => (
              <tr>
                <th scope="row">
                  <RouteName name={name} source={source} />
                </th>
                <td>{reason ? <Message text={reason} /> : <Tag tone="good">wins</Tag>}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

export async function showTester(request: AdminRequest): Promise<Reply> {
  const { base, query, router } = request;
  const { url, ...conditions } = readQuery(explainQuery.partial(), query);
  const explanation = url === undefined ? undefined : await router.explain(asUrl(url), conditions);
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
        <Select
          name="method"
          label="Method"
          value={query.get('method')}
          choices={METHODS.map((method) => [method, method])}
        />
        {editingOf(router).hasVariants && (
          <input
            name="variants"
            value={query.get('variants') ?? ''}
            placeholder="Variants"
            aria-label="Variants, most specific first"
            autocapitalize="off"
          />
        )}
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
