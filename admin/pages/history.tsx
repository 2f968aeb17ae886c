import type { VNode } from 'preact';
import { z } from 'zod';
import type { HistoryEntry, RouteStore } from '../../lib/index.ts';
import { writtenTarget } from '../../lib/inspect/summary.ts';
import { link, type AdminRequest, type Reply } from '../exchange.ts';
import { count, readQuery } from '../queries.ts';
import { plural, writtenAddress } from '../words.ts';
import { Diff } from './diff.tsx';
import { here } from './done.tsx';
import { page } from './layout.tsx';
import { Ago, Empty, Pager, PostButton, Tag } from './parts.tsx';
import { TargetOf } from './route-parts.tsx';

const WRITES = 20;
const ENTRIES_OF_A_WRITE = 5;
const ENTRIES = 100;
const ACTIONS = { create: ['good', 'added'], update: ['redirect', 'changed'], remove: ['bad', 'removed'] };

const historyQuery = z.object({ name: z.string().optional(), batch: count.optional(), before: count.optional() });

/** The latest writes with a few entries of each, stepping over the rest of a large import. */
async function latestWrites(store: RouteStore, beforeBatch: number | undefined): Promise<HistoryEntry[][]> {
  const writes: HistoryEntry[][] = [];
  while (writes.length <= WRITES) {
    const entries = await store.history({
      beforeBatch: writes.at(-1)?.[0]!.batch ?? beforeBatch,
      limit: ENTRIES_OF_A_WRITE,
    });
    if (entries.length === 0) break;
    writes.push(entries.filter(({ batch }) => batch === entries[0]!.batch).reverse());
  }
  return writes;
}

function Entry({ base, entry: { action, name, before, after } }: { base: string; entry: HistoryEntry }): VNode {
  const route = (after ?? before)!;
  const path = writtenAddress(route);
  return (
    <li>
      <Tag tone={ACTIONS[action][0]}>{ACTIONS[action][1]}</Tag>{' '}
      {after ? (
        <a class="path" href={link(base, '/edit', { name })}>
          {path}
        </a>
      ) : (
        <span class="path">{path}</span>
      )}{' '}
      {before && after ? (
        <Diff left={before} right={after} titles={['Before', 'After']} />
      ) : (
        <TargetOf target={writtenTarget(route)} />
      )}
    </li>
  );
}

function Write({ request: { base, user, query }, entries }: { request: AdminRequest; entries: HistoryEntry[] }): VNode {
  const { id, batch, batchSize, actor, at, file } = entries[0]!;
  return (
    <section class="card write">
      <div class="heading">
        <h2>
          {actor ?? 'The application'}
          {file !== undefined && ` imported ${file}`}{' '}
          <span class="muted">
            <Ago at={at} />
            {batchSize > 1 && ` · ${plural(batchSize, 'route')}`}
          </span>
        </h2>
        {!user.readOnly && (
          <PostButton quiet action={`${base}/revert`} fields={{ id, back: here('/history', query) }}>
            {batchSize > 1 ? `Undo all ${batchSize.toLocaleString('en')}` : 'Undo'}
          </PostButton>
        )}
      </div>
      <ul>
        {entries.map((entry) => (
          <Entry base={base} entry={entry} />
        ))}
      </ul>
      {batchSize > 1 && (
        <div class="actions">
          {batchSize > entries.length && !query.has('batch') && (
            <a href={link(base, '/history', { batch })}>Show all {plural(batchSize, 'change')}</a>
          )}
          <a href={link(base, '/', { batch })}>List these routes</a>
        </div>
      )}
    </section>
  );
}

export async function showHistory(request: AdminRequest): Promise<Reply> {
  const {
    base,
    query,
    router: { store },
  } = request;
  const { name, batch, before } = readQuery(historyQuery, query);
  let writes: HistoryEntry[][];
  let next: number | undefined;
  if (name === undefined && batch === undefined) {
    writes = await latestWrites(store, before);
    next = writes.splice(WRITES).length > 0 ? writes.at(-1)![0]!.batch : undefined;
  } else {
    const entries = await store.history({ name, batch, beforeId: before, limit: ENTRIES + 1 });
    next = entries.splice(ENTRIES).length > 0 ? entries.at(-1)!.id : undefined;
    writes = [...new Set(entries.map((entry) => entry.batch))].map((each) =>
      entries.filter((entry) => entry.batch === each),
    );
  }
  const latest = writes[0]?.[0];
  const subject = latest ? writtenAddress((latest.after ?? latest.before)!) : name;
  const lead =
    name === undefined ? 'Every change, by anyone, newest first.' : `The changes to ${subject}, newest first.`;
  return page(
    request,
    { title: 'History', section: '/history', lead },
    <>
      {writes.length === 0 && <Empty title="No changes yet" />}
      {writes.map((entries) => (
        <Write request={request} entries={entries} />
      ))}
      <Pager previous={false} next={next !== undefined && link(base, '/history', { name, batch, before: next })} />
    </>,
  );
}
