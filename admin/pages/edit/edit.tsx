import type { VNode } from 'preact';
import type { RouteIssue } from '../../../lib/index.ts';
import { editingOf } from '../../../lib/router/editing.ts';
import { json, link, type AdminRequest, type Reply } from '../../exchange.ts';
import { RouteFields } from '../../form/form.tsx';
import { fromFields, fromRoute, type FormState } from '../../form/state.ts';
import { storedRoute } from '../../operations/routes.ts';
import { readable, writtenAddress } from '../../words.ts';
import { backOr } from '../done.tsx';
import { fragment, page } from '../layout.tsx';
import { Issues, Notice, PostButton } from '../parts.tsx';
import { draftOf, stateOf } from './draft.ts';
import { trial } from './trial.tsx';

const TARGETS_SHOWN = 12;

interface Trouble {
  status?: number;
  issues?: RouteIssue[];
  notice?: VNode;
}

export async function formPage(
  request: AdminRequest,
  state: FormState,
  { status, issues = [], notice }: Trouble = {},
): Promise<Reply> {
  const { base, router, user } = request;
  const draft = await draftOf(router, state);
  const { current } = draft;
  const { reading, panel } = await trial(router, draft);
  const back = backOr(state.back, '/');
  const action = current && (
    <div class="actions">
      <a href={link(base, '/history', { name: current.name })}>History</a>
      {!user.readOnly && (
        <PostButton quiet action={`${base}/bulk`} fields={{ action: 'delete', name: current.name, back }}>
          Delete
        </PostButton>
      )}
    </div>
  );
  const elsewhere = issues.filter(({ field }) => !(field in state) && field !== 'status');
  const stored =
    current && JSON.stringify({ path: current.path, host: current.host ?? '', query: current.query ?? {} });
  return page(
    request,
    {
      title: state.original === '' ? 'New route' : 'Edit route',
      lead: current && writtenAddress(current),
      section: '/',
      action,
      status,
    },
    <>
      {notice}
      {issues.length > 0 && (
        <Notice tone="bad">
          <p>
            <strong>Not saved.</strong> {elsewhere.length === 0 && 'See the note beside the marked field.'}
          </p>
          <Issues issues={elsewhere} />
        </Notice>
      )}
      <form
        id="route"
        class="split"
        method="post"
        action={`${base}/save`}
        data-trial={`${base}/trial`}
        data-stored={stored}
      >
        <div class="card">
          <fieldset disabled={user.readOnly}>
            <RouteFields
              form={{ state, issues }}
              application={router.application()}
              hasVariants={editingOf(router).hasVariants}
              reading={reading}
            />
          </fieldset>
          <div class="actions">
            {!user.readOnly && <button>Save</button>}
            <a href={base + back}>Back</a>
          </div>
        </div>
        <section class="card trial" aria-labelledby="trial-title">
          <h2 id="trial-title">Try it before saving</h2>
          <input
            id="sample"
            name="sample"
            value={state.sample}
            placeholder="An address to try"
            aria-label="An address to try"
            autocapitalize="off"
            spellcheck={false}
          />
          <div id="trial" aria-live="polite">
            {panel}
          </div>
        </section>
      </form>
    </>,
  );
}

/** `exactly` is a path that a visitor asked for, which is never read as a pattern. */
export function showNew(request: AdminRequest): Promise<Reply> {
  const { query } = request;
  const exactly = query.get('exactly');
  const path = exactly === null ? (query.get('path') ?? '') : readable(exactly);
  const isPlain = exactly === null || /^(?!\/\/)[\w/.%~-]*$/.test(exactly);
  const route = {
    path,
    type: isPlain ? (query.get('type') ?? '') : 'literal',
    host: query.get('host') ?? '',
    redirect: '',
  };
  return formPage(request, { ...fromRoute(route), back: query.get('back') ?? '' });
}

export async function showEdit(request: AdminRequest): Promise<Reply> {
  const { router, query } = request;
  const route = await storedRoute(router, query.get('name') ?? '');
  return formPage(request, { ...stateOf(router, route), back: query.get('back') ?? '' });
}

export async function showTrial(request: AdminRequest): Promise<Reply> {
  const { router, body } = request;
  const { reading, panel } = await trial(router, await draftOf(router, fromFields(await body.form())));
  return fragment(
    request,
    <>
      <template data-into="reading">{reading}</template>
      {panel}
    </>,
  );
}

/** Pages for the target field, as one types. */
export async function suggestTargets({ router, query }: AdminRequest): Promise<Reply> {
  const pages = await editingOf(router).findPages(query.get('search')?.trim() ?? '', TARGETS_SHOWN);
  const isFixed = (host: string | undefined): boolean => host !== undefined && !/[:*{]/.test(host);
  return json([...new Set(pages.map(({ host, path }) => (isFixed(host) ? `https://${host}` : '') + readable(path)))]);
}
