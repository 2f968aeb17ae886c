// The inputs of the route form, each with its label, its help and its error.
import type { ComponentChildren, VNode } from 'preact';
import type { RouteIssue } from '../../lib/index.ts';
import { Message } from '../pages/parts.tsx';
import type { FormState, PairField, TextField } from './state.ts';

export interface Form {
  state: FormState;
  issues: RouteIssue[];
}

interface FieldProps {
  form: Form;
  name: TextField;
  label: string;
  help?: ComponentChildren;
  /** The field that the store's errors name, if it is not `name`. */
  reportedAs?: string;
}

interface SharedAttributes {
  id: string;
  name: string;
  autofocus: boolean;
  'aria-invalid': 'true' | undefined;
  'aria-describedby': string | undefined;
}

function errorOf({ issues }: Form, field: string): string | undefined {
  const message = issues
    .filter((issue) => issue.field === field)
    .map((issue) => issue.message)
    .join('. ');
  return message === '' ? undefined : message.replace(/^(?=is |must |may )/, 'This ');
}

function Field({
  form,
  name,
  label,
  help,
  reportedAs = name,
  input,
}: FieldProps & { input: (shared: SharedAttributes) => VNode }): VNode {
  const error = errorOf(form, reportedAs);
  const hint = error ?? help;
  const isFirstError = form.issues[0]?.field === reportedAs;
  return (
    <div class="field">
      <label for={name}>{label}</label>
      {input({
        id: name,
        name,
        autofocus: isFirstError,
        'aria-invalid': error ? 'true' : undefined,
        'aria-describedby': hint ? `${name}-hint` : undefined,
      })}
      {hint && (
        <small id={`${name}-hint`} class={error && 'error'}>
          {error ? <Message text={error} /> : help}
        </small>
      )}
    </div>
  );
}

export function Text({ placeholder, list, ...props }: FieldProps & { placeholder?: string; list?: string }): VNode {
  const value = props.form.state[props.name];
  return (
    <Field
      {...props}
      input={(shared) => (
        <input
          {...shared}
          type="text"
          value={value}
          placeholder={placeholder}
          list={list}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
        />
      )}
    />
  );
}

export function Time(props: FieldProps): VNode {
  const value = props.form.state[props.name];
  return (
    <Field
      {...props}
      input={(shared) => (
        <input {...shared} type="datetime-local" value={value} step={value.length > 16 ? 'any' : undefined} />
      )}
    />
  );
}

/** A browser drops the first line break of a text area, so one is put there to be dropped. */
export function Area(props: FieldProps): VNode {
  return (
    <Field
      {...props}
      input={(shared) => <textarea {...shared} rows={2} value={`\n${props.form.state[props.name]}`} />}
    />
  );
}

/** A stored value that is none of the choices is offered too, so that saving does not change it unasked. */
export function Choice({ choices, ...props }: FieldProps & { choices: [value: string, label: string][] }): VNode {
  const value = props.form.state[props.name];
  const all = value === '' || choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];
  return (
    <Field
      {...props}
      input={(shared) => (
        <select {...shared}>
          {all.map(([each, label]) => (
            <option value={each} selected={each === value}>
              {label}
            </option>
          ))}
        </select>
      )}
    />
  );
}

export function Switch({
  form,
  name,
  children,
}: {
  form: Form;
  name: 'active' | 'keepQuery' | 'redirectOld';
  children: ComponentChildren;
}): VNode {
  return (
    <label class="switch" id={`${name}-switch`}>
      <input type="checkbox" name={name} checked={form.state[name]} /> {children}
    </label>
  );
}

interface PairsProps {
  form: Form;
  name: PairField;
  legend: string;
  help: ComponentChildren;
  example: [key: string, value: string];
}

/** There is always an empty row. The script adds another whenever that one is typed in. */
export function Pairs({ form, name, legend, help, example }: PairsProps): VNode {
  const error = errorOf(form, name);
  return (
    <fieldset class="pairs" id={name} aria-describedby={`${name}-hint`}>
      <legend>{legend}</legend>
      {[...form.state[name], ['', '']].map((pair) => (
        <div class="pair">
          {['Key', 'Value'].map((side, at) => (
            <input
              type="text"
              name={`${name}${side}`}
              value={pair[at]}
              aria-label={`${legend}: ${side.toLowerCase()}`}
              placeholder={example[at]}
              autocapitalize="off"
              spellcheck={false}
            />
          ))}
        </div>
      ))}
      <small id={`${name}-hint`} class={error && 'error'}>
        {error ?? help}
      </small>
    </fieldset>
  );
}
