import type { VNode } from 'preact';
import { editingOf } from '../../../lib/router/editing.ts';
import { link, type AdminRequest } from '../../exchange.ts';
import { FILTERS } from '../../queries.ts';
import { plural } from '../../words.ts';
import { here } from '../done.tsx';
import { Hidden, Select } from '../parts.tsx';

const TARGETS = {
  '': 'Any target',
  controller: 'Pages',
  redirect: 'Redirects',
  rewrite: 'Rewrites',
  status: 'Gone',
  pass: 'Exceptions',
};
const STATES = { '': 'Any state', true: 'Enabled', false: 'Disabled' };

/** The parameters of the list's query that have these names and a value. */
export function given(query: URLSearchParams, keys: readonly string[]): Record<string, string> {
  return Object.fromEntries([...query].filter(([key, value]) => keys.includes(key) && value !== ''));
}

export function Filters({ request: { base, query, router } }: { request: AdminRequest }): VNode {
  const hasVariants = editingOf(router).hasVariants || !!query.get('variant');
  const inputs = ['search', 'target', 'active', 'variant', 'unusedDays'];
  const others = [...FILTERS, 'sort', 'descending'].filter((key) => !inputs.includes(key));
  return (
    <form class="filters" method="get" action={`${base}/`}>
      <input
        type="search"
        name="search"
        value={query.get('search') ?? ''}
        placeholder="Search, or paste a URL"
        aria-label="Search"
      />
      <Select name="target" label="Target" value={query.get('target')} choices={Object.entries(TARGETS)} />
      <Select name="active" label="State" value={query.get('active')} choices={Object.entries(STATES)} />
      {hasVariants && (
        <input name="variant" value={query.get('variant') ?? ''} placeholder="Variant" aria-label="Variant" />
      )}
      {router.traffic && (
        <input
          type="number"
          class="days"
          name="unusedDays"
          min={1}
          value={query.get('unusedDays') ?? ''}
          placeholder="Unused for … days"
          aria-label="Unused for this many days"
        />
      )}
      <Hidden fields={Object.entries(given(query, others))} />
      <button class="outline">Filter</button>
    </form>
  );
}

interface FoundProps {
  request: AdminRequest;
  total: number;
  /** The write that the list is narrowed to, in words. */
  write: string | undefined;
}

/** What can be done with all that a filter finds, on every page of it. */
export function Found({ request: { base, query, user }, total, write }: FoundProps): VNode {
  const days = query.get('unusedDays');
  const filter = new URLSearchParams(given(query, FILTERS)).toString();
  const exported = link(base, '/export', { ...given(query, [...FILTERS, 'sort', 'descending']), format: 'csv' });
  return (
    <form class="found" method="post" action={`${base}/bulk`}>
      <p>
        <strong>{plural(total, 'route')} found</strong>
        {write && ` from ${write}`}
        {days && ` with no hit counted for ${plural(Number(days), 'day')}, leaving out those that are newer`}.{' '}
        <a href={`${base}/`}>Show all</a>
      </p>
      <Hidden fields={Object.entries({ filter, back: here('/', query) })} />
      <a href={exported} download>
        Export them
      </a>
      {!user.readOnly && (
        <>
          <button class="quiet" name="action" value="enable">
            Enable all…
          </button>
          <button class="quiet" name="action" value="disable">
            Disable all…
          </button>
          <button class="quiet" name="action" value="delete">
            Delete all…
          </button>
        </>
      )}
    </form>
  );
}
