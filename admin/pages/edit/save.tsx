import { RouteError, type RouteDefinition, type StoredRoute } from '../../../lib/index.ts';
import { stateLabels } from '../../../lib/inspect/summary.ts';
import type { NamedDefinition } from '../../../lib/route/definition.ts';
import { generateName } from '../../../lib/route/identity.ts';
import { parseDefinition } from '../../../lib/route/schema.ts';
import { editingOf } from '../../../lib/router/editing.ts';
import { sameDefinition } from '../../../lib/store/rows.ts';
import { attempt, refusal } from '../../../lib/support/errors.ts';
import { link, type AdminRequest, type Reply } from '../../exchange.ts';
import { toFailure } from '../../failure.ts';
import { fromFields, fromRoute, toDefinition, type FormState } from '../../form/state.ts';
import { writtenAddress } from '../../words.ts';
import { Diff } from '../diff.tsx';
import { backOr, done } from '../done.tsx';
import { Notice } from '../parts.tsx';
import { ask } from '../question.tsx';
import { Referrers } from '../route-parts.tsx';
import { draftOf, isMoved, storedIfReachable, type Draft } from './draft.ts';
import { formPage } from './edit.tsx';
import { askAboutSection, movedPages } from './section.tsx';
import { wins } from './trial.tsx';

interface Saved {
  route: StoredRoute;
  /** How many pages moved, if a section did. */
  moved?: number;
}

/** The form keeps what was typed, and takes the version that it has now been shown, so that saving again overwrites. */
async function conflictPage(request: AdminRequest, typed: FormState, { definition }: Draft): Promise<Reply> {
  const current = await request.router.store.get(typed.original);
  const notice = current ? (
    <Notice tone="warn">
      <p>
        <strong>Someone else changed this route while you were editing.</strong> Save again to keep yours, or{' '}
        <a href={link(request.base, '/edit', { name: current.name, back: typed.back })}>start again from theirs</a>.
      </p>
      <Diff
        left={toDefinition(fromRoute(current))}
        right={{ ...definition, name: definition.name ?? current.name }}
        titles={['Theirs', 'Yours']}
      />
    </Notice>
  ) : (
    <Notice tone="warn">
      <strong>Someone else deleted or renamed this route.</strong> Saving again adds yours as a new one.
    </Notice>
  );
  const state = { ...typed, original: current?.name ?? '', version: String(current?.version ?? '') };
  return formPage(request, state, { status: 409, notice });
}

/** The route that is already stored just as the form has it, as after a double click. */
async function alreadySaved({ router }: AdminRequest, { state, definition }: Draft): Promise<StoredRoute | undefined> {
  const wanted = attempt(() => parseDefinition(definition));
  if (wanted instanceof RouteError) return undefined;
  const name = wanted.name ?? (state.original || attempt(() => generateName(wanted, () => true)));
  const stored = typeof name === 'string' && (await storedIfReachable(router, name));
  const there = stored && attempt(() => parseDefinition(stored) as NamedDefinition);
  return there && !(there instanceof RouteError) && sameDefinition(there, { ...wanted, name: there.name })
    ? stored
    : undefined;
}

async function askAboutDisabling(
  request: AdminRequest,
  form: URLSearchParams,
  { current, state }: Draft,
): Promise<Reply | undefined> {
  if (!current?.active || state.active) return undefined;
  const referrers = await editingOf(request.router).leadingTo([current.name]);
  if (referrers.length === 0) return undefined;
  const answers = (
    <>
      <button name="disable" value="on">
        Disable anyway
      </button>
      <button class="quiet" name="review" value="on">
        Back to the form
      </button>
    </>
  );
  const title = `Disable ${writtenAddress(current)}?`;
  return ask(request, { title, section: '/', path: '/save', form, answers }, <Referrers referrers={referrers} />);
}

async function whyAbsent({ router }: AdminRequest, name: string): Promise<RouteError> {
  await router.store.get(name);
  return refusal('conflict', 'version', 'It was changed meanwhile');
}

async function write(
  { router, user }: AdminRequest,
  { state, definition, current }: Draft,
  withSection: boolean,
): Promise<Saved> {
  const actor = user.name;
  if (state.original === '') return { route: await router.store.create(definition as RouteDefinition, { actor }) };
  const redirectOld = state.redirectOld && current !== null && isMoved(current, definition);
  const options = { actor, version: Number(state.version), redirectOld };
  if (!withSection) return { route: await router.store.update(state.original, definition, options) };
  const edits = await editingOf(router).updateWithSection(state.original, definition, options);
  const route = await router.store.get(definition.name ?? state.original);
  return { route: route!, moved: movedPages(edits).length };
}

async function announce({ base, router }: AdminRequest, { route, moved }: Saved, from: string): Promise<Reply> {
  const back = backOr(from, '/');
  const states = stateLabels(route);
  if (states.some((each) => each !== 'scheduled')) return done(base, back, 'savedOff');
  // Where another route wins, the form stays open with its warning.
  const preview = await router.preview(route, { replaces: route.name });
  if (preview && !wins(preview)) return done(base, '/edit', 'savedIdle', { name: route.name, back: from });
  if (states.length > 0) return done(base, back, 'savedForLater', { at: Date.parse(route.startsAt!) });
  return moved === undefined ? done(base, back, 'saved') : done(base, back, 'moved', { count: moved });
}

export async function save(request: AdminRequest): Promise<Reply> {
  const form = await request.body.form();
  const typed = fromFields(form);
  if (form.has('review')) return formPage(request, typed);
  const draft = await draftOf(request.router, typed);
  const asBefore = async (): Promise<Saved | undefined> => {
    const route = draft.issues.length === 0 && (await alreadySaved(request, draft));
    return route ? { route } : undefined;
  };
  let saved = await asBefore();
  try {
    if (draft.issues.length > 0) throw new RouteError('invalid', draft.issues);
    // Either it is gone or it could not be read. Without it, nothing can be said of what the edit moves.
    if (!saved && typed.original !== '' && !draft.current) throw await whyAbsent(request, typed.original);
    let question: Reply | undefined;
    if (!saved && !form.has('disable')) question = await askAboutDisabling(request, form, draft);
    if (!saved && !form.has('section')) question ??= await askAboutSection(request, form, draft);
    if (question) return question;
    saved ??= await write(request, draft, form.get('section') === 'all');
  } catch (error) {
    const { status, code, issues } = toFailure(error);
    // The first of two clicks may have been saved only now.
    if (code !== 'database') saved = await asBefore();
    if (!saved && (code === 'conflict' || code === 'not-found')) return conflictPage(request, typed, draft);
    if (!saved) return formPage(request, typed, { status, issues });
  }
  return announce(request, saved, typed.back);
}
