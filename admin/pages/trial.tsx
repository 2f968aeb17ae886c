// The panel beside the form: what would happen to a URL if the route were saved as it is typed.
import type { VNode } from 'preact';
import type { Preview, RouteDefinition } from '../../lib/index.ts';
import type { AdminRequest } from '../exchange.ts';
import { toFailure } from '../failure.ts';
import { formIssues, toDefinition, type FormState } from '../form/state.ts';
import { Parameters, Way } from './explanation.tsx';
import { Notice } from './layout.tsx';
import { Issues } from './parts.tsx';
import { asUrl } from './tester.tsx';

export function wins({ winner, name }: Preview): boolean {
  return winner?.source === 'database' && winner.name === name;
}

export async function trial({ router, base }: AdminRequest, state: FormState): Promise<VNode> {
  if (state.path === '' || formIssues(state).length > 0)
    return <p class="muted">Fill in the form to see what visitors will get.</p>;
  let preview: Preview | null;
  try {
    const url = state.sample.trim() === '' ? undefined : asUrl(state.sample.trim());
    preview = await router.preview(toDefinition(state) as RouteDefinition, {
      url,
      replaces: state.original || undefined,
    });
  } catch (error) {
    return (
      <div class="muted">
        <Issues issues={toFailure(error).issues} />
      </div>
    );
  }
  if (!preview)
    return <p class="muted">{state.active ? 'Type an address above to try this route.' : 'The route is disabled.'}</p>;
  const { candidates, name, winner } = preview;
  const reason =
    candidates.find((each) => each.source === 'database' && each.name === name)?.reason ?? 'Its path does not match';
  return (
    <>
      {!wins(preview) && (
        <Notice tone="warn">
          <strong>{winner ? 'Another route would win.' : 'This route would not answer.'}</strong> {reason}.
        </Notice>
      )}
      <Way base={base} explanation={preview} unsaved={name} />
      {winner && <Parameters params={winner.params} />}
    </>
  );
}
