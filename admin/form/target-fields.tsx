import type { VNode } from 'preact';
import { TARGET_KINDS, type TargetKind } from '../../lib/route/definition.ts';
import { Choice, Pairs, Switch, Text, type Form } from './fields.tsx';

const KIND_TEXTS: Record<TargetKind, [title: string, help: string]> = {
  redirect: ['Redirect', 'Send visitors to another address'],
  controller: ['Page', 'Run an action of the site'],
  rewrite: ['Rewrite', 'Show another page at this address'],
  status: ['Gone', 'Say that there is nothing here'],
  pass: ['Exception', 'Keep wider routes off this address'],
};
const REDIRECTS: [string, string][] = [
  ['', '301, or 302 if it ends'],
  ['301', 'Moved for good (301)'],
  ['302', 'Moved for now (302)'],
  ['303', 'See other (303)'],
  ['307', 'Moved for now, same method (307)'],
  ['308', 'Moved for good, same method (308)'],
];
const ABSENT: [string, string][] = [
  ['410', 'Gone for good (410)'],
  ['404', 'Not found (404)'],
  ['451', 'Unavailable for legal reasons (451)'],
];

/** The style sheet shows only the part whose `data-for` names the chosen kind. */
export function Target({ form }: { form: Form }): VNode {
  const { state } = form;
  const statusField = (kind: TargetKind): string | undefined => (state.kind === kind ? 'status' : undefined);
  return (
    <>
      <fieldset class="kinds">
        <legend>What happens</legend>
        {TARGET_KINDS.map((kind) => (
          <label>
            <input type="radio" name="kind" value={kind} checked={state.kind === kind} />
            <strong>{KIND_TEXTS[kind][0]}</strong>
            <small>{KIND_TEXTS[kind][1]}</small>
          </label>
        ))}
      </fieldset>
      <div data-for="redirect" class="row wide-first">
        <Text
          form={form}
          name="redirect"
          label="Redirect to"
          placeholder="/new-page"
          list="targets"
          help={
            <>
              {state.reference !== '' && 'It follows that page when it moves. '}A path or a full URL.{' '}
              <code>/new/*</code> keeps the rest of the address.
            </>
          }
        />
        <Choice
          form={form}
          name="redirectStatus"
          reportedAs={statusField('redirect')}
          label="Kind of redirect"
          choices={REDIRECTS}
        />
      </div>
      <div data-for="controller" class="row">
        <Text form={form} name="controller" label="Controller" list="controllers" />
        <Text form={form} name="action" label="Action" list="actions" placeholder="index" />
        <Text form={form} name="module" label="Module (optional)" />
      </div>
      <div data-for="rewrite" class="row wide-first">
        <Text
          form={form}
          name="rewrite"
          label="Show the page at"
          placeholder="/other-page"
          list="targets"
          help="The visitor's address stays as it is."
        />
        <Choice
          form={form}
          name="rewriteStatus"
          reportedAs={statusField('rewrite')}
          label="With the status"
          choices={[['', "That page's own"], ...ABSENT]}
        />
      </div>
      <div data-for="status">
        <Choice form={form} name="statusStatus" reportedAs={statusField('status')} label="Answer" choices={ABSENT} />
      </div>
      <div data-for="redirect rewrite">
        <Switch form={form} name="keepQuery">
          Pass on the visitor's query, such as <code>?ref=mail</code>
        </Switch>
      </div>
      <div data-for={state.defaults.length > 0 ? undefined : 'controller'}>
        <Pairs
          form={form}
          name="defaults"
          legend="Defaults"
          example={['key', 'value']}
          help={
            <>
              Values that the action is given, such as <code>pageId</code>. JSON keeps its type: 7 is a number, "7" is
              text.
            </>
          }
        />
      </div>
    </>
  );
}
