import type { VNode } from 'preact';
import type { Application } from '../../lib/index.ts';
import { Hidden } from '../pages/parts.tsx';
import { Area, Choice, Pairs, Switch, Text, Time, type Form } from './fields.tsx';
import { Target } from './target-fields.tsx';

interface Props {
  form: Form;
  application: Application;
  hasVariants: boolean;
}

const ADVANCED = [
  'type',
  'reverse',
  'requirements',
  'host',
  'methods',
  'variant',
  'query',
  'priority',
  'startsAt',
  'endsAt',
] as const;

function variantsOf({ controllers }: Application): string[] {
  return [...new Set(Object.keys(controllers).flatMap((name) => name.split('@').slice(1)))];
}

/** Each controller's actions, with those of its variants. The script narrows the list to the chosen controller. */
function Suggestions({ application }: Pick<Props, 'application'>): VNode {
  const byName = new Map<string, Set<string>>();
  for (const [name, actions] of Object.entries(application.controllers)) {
    const base = name.split('@', 1)[0]!;
    byName.set(base, new Set([...(byName.get(base) ?? []), ...(actions ?? [])]));
  }
  const actions = new Set([...byName.values()].flatMap((each) => [...each]));
  return (
    <>
      <datalist id="controllers">
        {[...byName].map(([name, each]) => (
          <option value={name} data-actions={[...each].join(' ')} />
        ))}
      </datalist>
      <datalist id="actions">
        {[...actions].map((action) => (
          <option value={action} />
        ))}
      </datalist>
      <datalist id="targets" />
      <datalist id="variants">
        {variantsOf(application).map((variant) => (
          <option value={variant} />
        ))}
      </datalist>
    </>
  );
}

function Advanced({ form, application, hasVariants }: Props): VNode {
  const { state, issues } = form;
  const isUsed = ADVANCED.some((field) => state[field].length > 0 || issues.some((issue) => issue.field === field));
  const types: [string, string][] = [
    ['', 'What it looks like'],
    ['segment', 'Pattern, with :parameters'],
    ['literal', 'Exact text'],
    ['regex', 'Regular expression'],
    ...application.types.map((type): [string, string] => [type, type]),
  ];
  return (
    <details id="advanced" open={isUsed}>
      <summary>Conditions, patterns and timing</summary>
      <div class="row">
        <Text form={form} name="host" label="Only on the host" placeholder="any" />
        <Text form={form} name="methods" label="Only for the methods" placeholder="any" />
        {(hasVariants || state.variant !== '') && (
          <Text form={form} name="variant" label="Only for the variant" placeholder="any" list="variants" />
        )}
      </div>
      <Pairs
        form={form}
        name="query"
        legend="Only with the query"
        example={['key', 'value']}
        help={
          <>
            A value such as <code>:id</code> takes anything, as a parameter.
          </>
        }
      />
      <div class="row">
        <Choice form={form} name="type" label="Read the address as" choices={types} />
        <Text
          form={form}
          name="priority"
          label="Priority"
          placeholder="0"
          help="Higher wins. Among equals, the more specific route does."
        />
      </div>
      <div data-for-type="regex">
        <Text form={form} name="reverse" label="Build links with" placeholder="/item/:id" />
      </div>
      <Pairs
        form={form}
        name="requirements"
        legend="Requirements"
        example={['parameter', 'regex']}
        help={
          <>
            What a parameter must look like: <code>\d+</code> means digits.
          </>
        }
      />
      <div class="row">
        <Time form={form} name="startsAt" label="Starts (UTC)" />
        <Time form={form} name="endsAt" label="Ends (UTC)" />
      </div>
    </details>
  );
}

/** `reading` says what the address will match. */
export function RouteFields({ reading, ...props }: Props & { reading: VNode | null }): VNode {
  const { form, application } = props;
  const { original, version, back, reference, referenceShown } = form.state;
  return (
    <>
      <Hidden fields={Object.entries({ original, version, back, reference, referenceShown })} />
      <Text
        form={form}
        name="path"
        label="Address"
        placeholder="/old-page"
        help={
          <>
            A path, or paste a full URL. <code>/old/*</code> stands for a whole section.
          </>
        }
      />
      <p id="reading" aria-live="polite">
        {reading}
      </p>
      {original !== '' && (
        <Switch form={form} name="redirectOld">
          Redirect the old address to the new one
        </Switch>
      )}
      <Target form={form} />
      <Advanced {...props} />
      <div class="row">
        <Text
          form={form}
          name="name"
          label="Name"
          placeholder="made from the address"
          help="Links in the site's code use it."
        />
        <Area form={form} name="note" label="Note" />
      </div>
      <Switch form={form} name="active">
        Enabled
      </Switch>
      <Suggestions application={application} />
    </>
  );
}
