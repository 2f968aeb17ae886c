// What would happen to a URL if the route were saved as it is typed.
import type { VNode } from 'preact';
import { RouteError, type Preview, type RouteDefinition, type Router } from '../../../lib/index.ts';
import { fieldsOfPart } from '../../../lib/route/fields.ts';
import { asUrl } from '../../../lib/url/typed.ts';
import { Parameters, Way } from '../explanation.tsx';
import { Issues, Message, Notice, Time } from '../parts.tsx';
import type { Draft } from './draft.ts';
import { Reading } from './reading.tsx';

const ANY_TARGET = {
  ...Object.fromEntries(fieldsOfPart('target').map((field) => [field, null])),
  status: 410,
  active: true,
};

export function wins({ winner, name }: Preview): boolean {
  return winner?.source === 'database' && winner.name === name;
}

async function preview(
  router: Router,
  definition: RouteDefinition,
  replaces?: string,
  url?: string,
): Promise<Preview | RouteError | null> {
  return router.preview(definition, { url, replaces }).catch((error: unknown) => {
    if (error instanceof RouteError) return error;
    throw error;
  });
}

/** The router makes up URLs with "zq", which no real page has. A word reads better, where it fits too. */
async function example(
  router: Router,
  definition: RouteDefinition,
  replaces?: string,
): Promise<Preview | RouteError | null> {
  const madeUp = await preview(router, definition, replaces);
  if (!madeUp || madeUp instanceof RouteError || definition.path.includes('zq') || !madeUp.url.includes('zq'))
    return madeUp;
  const worded = await preview(router, definition, replaces, madeUp.url.replaceAll('zq', 'anything'));
  return worded && !(worded instanceof RouteError) && wins(worded) ? worded : madeUp;
}

function Outcome({ draft: { definition }, tried }: { draft: Draft; tried: Preview | RouteError | null }): VNode {
  if (tried instanceof RouteError)
    return (
      <div class="muted">
        <Issues issues={tried.issues} />
      </div>
    );
  if (!tried)
    return (
      <p class="muted">{definition.active ? 'Type an address above to try this route.' : 'The route is disabled.'}</p>
    );
  const { candidates, name, winner } = tried;
  const own = candidates.find((each) => each.source === 'database' && each.name === name);
  const start = new Date(definition.startsAt ?? NaN);
  return (
    <>
      {start.getTime() > Date.now() && (
        <Notice tone="warn">
          <strong>
            Not live until <Time at={start.toJSON()} />.
          </strong>
        </Notice>
      )}
      {!wins(tried) && (
        <Notice tone="warn">
          <strong>{winner ? 'Another route would win.' : 'This route would not answer.'}</strong>{' '}
          <Message text={`${own?.reason ?? 'Its path does not match'}.`} />
        </Notice>
      )}
      <Way explanation={tried} unsaved={name} />
      {winner && <Parameters params={winner.params} />}
    </>
  );
}

/** `reading` stands under the address, and `panel` beside the form. */
export async function trial(router: Router, draft: Draft): Promise<{ reading: VNode | null; panel: VNode }> {
  const { state, issues, notes } = draft;
  const waiting = <p class="muted">Fill in the form to see what visitors will get.</p>;
  const fault = issues.find(({ field }) => field === 'path');
  if (state.path.trim() === '' || fault)
    return { reading: fault ? <Message text={`${fault.message}.`} /> : null, panel: waiting };

  const definition = draft.definition as RouteDefinition;
  const replaces = state.original || undefined;
  const own = issues.length > 0 ? null : await example(router, definition, replaces);
  const hasTarget = own !== null && !(own instanceof RouteError);
  const shown = hasTarget ? own : await example(router, { ...definition, ...ANY_TARGET }, replaces);
  const reading =
    shown instanceof RouteError ? null : (
      <Reading definition={definition} notes={notes} example={shown} hasTarget={hasTarget} />
    );
  if (issues.length > 0) return { reading, panel: waiting };
  const tried = state.sample.trim() === '' ? own : await preview(router, definition, replaces, asUrl(state.sample));
  return { reading, panel: <Outcome draft={draft} tried={tried} /> };
}
