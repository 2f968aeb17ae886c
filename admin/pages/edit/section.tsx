// A page that moves may have pages under it.
import type { VNode } from 'preact';
import { RouteError, type StoredRoute } from '../../../lib/index.ts';
import { showsContent, type Definition, type Edit } from '../../../lib/route/definition.ts';
import { isExact } from '../../../lib/route/pattern/segment-syntax.ts';
import { editingOf } from '../../../lib/router/editing.ts';
import type { AdminRequest, Reply } from '../../exchange.ts';
import { plural, readable, writtenAddress } from '../../words.ts';
import { Issues, Notice, Some } from '../parts.tsx';
import { ask } from '../question.tsx';
import type { Draft } from './draft.ts';

export function movedPages(edits: Edit[]): Required<Edit>[] {
  return edits.filter(
    (edit): edit is Required<Edit> => !!edit.before && !!edit.after && edit.before.definition.path !== edit.after.path,
  );
}

/** Everything lies under the home page, so that is no section. */
function movesSection(current: StoredRoute, { type, path }: Draft['definition']): boolean {
  const isFixed = isExact(current.type, current.path) && isExact(type ?? undefined, path);
  return isFixed && showsContent(current as Definition) && current.path !== '/' && current.path !== path;
}

function Preview({ edits, leavesRedirects }: { edits: Edit[]; leavesRedirects: boolean }): VNode {
  const show = ({ before, after }: Required<Edit>): VNode => (
    <span class="path">
      {writtenAddress(before.definition)} → {writtenAddress(after)}
    </span>
  );
  return (
    <>
      <p>
        {leavesRedirects ? 'Each old address will redirect to the new one.' : 'The old addresses will not redirect.'}{' '}
        History can undo it in one step.
      </p>
      <Some items={movedPages(edits)} show={show} />
    </>
  );
}

/** The question whether to take the pages under it along, or `undefined` if there are none. */
export async function askAboutSection(
  request: AdminRequest,
  form: URLSearchParams,
  { current, definition, state }: Draft,
): Promise<Reply | undefined> {
  if (!current || !movesSection(current, definition)) return undefined;
  const editing = editingOf(request.router);
  const children = await editing.countPagesUnder(current);
  if (children === 0) return undefined;
  const options = { version: Number(state.version), redirectOld: state.redirectOld, dryRun: true };
  const trial = await editing.updateWithSection(current.name, definition, options).catch((error: unknown) => {
    if (error instanceof RouteError && error.code !== 'conflict') return error;
    throw error;
  });
  const answers = (
    <>
      {!(trial instanceof RouteError) && (
        <button name="section" value="all">
          Move all {plural(movedPages(trial).length, 'page')}
        </button>
      )}
      <button class="outline" name="section" value="alone">
        Move only this page
      </button>
      <button class="quiet" name="review" value="on">
        Back to the form
      </button>
    </>
  );
  const title = `Take along the ${plural(children, 'page')} under ${readable(current.path)}?`;
  return ask(
    request,
    { title, section: '/', path: '/save', form, answers },
    trial instanceof RouteError ? (
      <Notice tone="bad">
        <p>
          <strong>They cannot move there.</strong>
        </p>
        <Issues issues={trial.issues} />
      </Notice>
    ) : (
      <Preview edits={trial} leavesRedirects={state.redirectOld} />
    ),
  );
}
