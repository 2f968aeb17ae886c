// Enabling, disabling and deleting: the routes that were ticked, or all that a filter finds.
import { z } from 'zod';
import type { NamedDefinition } from '../../../lib/route/definition.ts';
import { ROUTE_SCHEME } from '../../../lib/route/target/reference.ts';
import { editingOf } from '../../../lib/router/editing.ts';
import { seeOther, type AdminRequest, type Reply } from '../../exchange.ts';
import { bulk, BULK_ACTIONS, MAX_BULK, type BulkAction } from '../../operations/bulk.ts';
import { namesFound } from '../../operations/routes.ts';
import { filterQuery, readQuery, validate } from '../../queries.ts';
import { addressNamed, plural } from '../../words.ts';
import { backOr, done } from '../done.tsx';
import { Notice, Some } from '../parts.tsx';
import { ask } from '../question.tsx';
import { refusedPage } from '../refused.tsx';
import { Referrers } from '../route-parts.tsx';

interface Job {
  action: BulkAction;
  names: string[];
  referrers: NamedDefinition[];
  back: string;
}

function askFirst(request: AdminRequest, sent: URLSearchParams, { action, names, referrers, back }: Job): Reply {
  const addressOf = (name: string): string => addressNamed(request.router, name) ?? name;
  const verb = action[0]!.toUpperCase() + action.slice(1);
  const subject = names.length === 1 ? addressOf(names[0]!) : plural(names.length, 'route');
  // The store keeps a redirect by name from being left with nothing.
  const mayStay = action !== 'delete' || !referrers.some(({ redirect }) => redirect?.startsWith(ROUTE_SCHEME));
  const style = action === 'delete' ? 'outline danger' : undefined;
  const answers = (
    <>
      {mayStay && (
        <button class={style} name="sure" value="alone">
          {verb} {referrers.length > 0 ? 'anyway' : plural(names.length, 'route')}
        </button>
      )}
      {action === 'delete' && referrers.length > 0 && (
        <button class={style} name="sure" value="together">
          Delete the redirects too
        </button>
      )}
    </>
  );
  const form = new URLSearchParams(sent);
  form.delete('sure');
  form.set('expected', `${names.length} ${referrers.length}`);
  return ask(
    request,
    { title: `${verb} ${subject}?`, section: '/', path: '/bulk', form, answers, cancel: [back, 'Keep everything'] },
    <>
      {sent.has('sure') && (
        <Notice tone="warn">The routes have changed since you were asked. Please look again.</Notice>
      )}
      <Referrers referrers={referrers} />
      {names.length > 1 && <Some items={names} show={(name) => <span class="path">{addressOf(name)}</span>} />}
      <p class="muted">History can undo it.</p>
    </>,
  );
}

export async function applyBulk(request: AdminRequest): Promise<Reply> {
  const { base, router } = request;
  const form = await request.body.form();
  const action = validate(z.enum(BULK_ACTIONS), form.get('action'));
  const back = backOr(form.get('back'), '/');
  const filter = form.get('filter');
  const names =
    filter === null
      ? validate(z.array(z.string()).max(MAX_BULK), form.getAll('name'))
      : await namesFound(router, readQuery(filterQuery, new URLSearchParams(filter)));
  if (names.length === 0) return seeOther(base + back);

  const referrers = action === 'enable' ? [] : await editingOf(router).leadingTo(names);
  const isConfirmed = form.has('sure') && form.get('expected') === `${names.length} ${referrers.length}`;
  if (!isConfirmed && (filter !== null || referrers.length > 0))
    return askFirst(request, form, { action, names, referrers, back });

  const together = form.get('sure') === 'together' && action === 'delete';
  const report = await bulk(
    request,
    action,
    together ? names.concat(referrers.map(({ name }) => name)) : names,
    together,
  );
  if (report.refused.length > 0) return refusedPage(request, back, `${action}d`, report);
  return done(base, back, action, { count: report.done.length });
}
