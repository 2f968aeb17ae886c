// The route form as text, exactly as typed, and its way from and to a definition.
import type { JsonValue, RoutePatch, StoredRoute } from '../../lib/index.ts';
import { TARGET_KINDS, targetKind } from '../../lib/route/definition.ts';
import { fieldsOfKind } from '../../lib/route/fields.ts';
import { readTarget } from './address.ts';

const TEXT_FIELDS = fieldsOfKind('text');
const OTHER_FIELDS = [
  'kind',
  'methods',
  'priority',
  'startsAt',
  'endsAt',
  'redirectStatus',
  'rewriteStatus',
  'statusStatus',
  'original',
  'version',
  'sample',
  'back',
  // A stored `route:NAME`, and the address that the form shows in its place.
  'reference',
  'referenceShown',
] as const;
const SWITCHES = ['active', 'keepQuery', 'redirectOld'] as const;
const PAIR_FIELDS = fieldsOfKind('object');

export type TextField = (typeof TEXT_FIELDS)[number] | (typeof OTHER_FIELDS)[number];
export type PairField = (typeof PAIR_FIELDS)[number];
export type FormState = Record<TextField, string> &
  Record<(typeof SWITCHES)[number], boolean> &
  Record<PairField, [string, string][]>;

function build<K extends string, V>(keys: readonly K[], valueOf: (key: K) => V): Record<K, V> {
  return Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<K, V>;
}

export function fromFields(fields: URLSearchParams): FormState {
  const pairs = (field: PairField): [string, string][] => {
    const values = fields.getAll(`${field}Value`);
    return fields
      .getAll(`${field}Key`)
      .map((key, index): [string, string] => [key, values[index] ?? ''])
      .filter((pair) => pair.join('') !== '');
  };
  return {
    ...build([...TEXT_FIELDS, ...OTHER_FIELDS], (field) => (fields.get(field) ?? '').replaceAll('\r\n', '\n')),
    ...build(SWITCHES, (field) => fields.has(field)),
    ...build(PAIR_FIELDS, pairs),
  };
}

/** A default is JSON if it reads as JSON, and text otherwise. So text that would read as JSON is shown in quotes. */
function readValue(text: string): JsonValue {
  try {
    return JSON.parse(text) as JsonValue;
  } catch {
    return text;
  }
}

function showValue(value: unknown): string {
  return typeof value === 'string' && readValue(value) === value && !/[\r\n]/.test(value)
    ? value
    : JSON.stringify(value);
}

export function fromRoute(route: Partial<StoredRoute>): FormState {
  const kind = targetKind(route);
  const time = (iso: unknown): string => (typeof iso === 'string' ? iso.replace(/(?::00)?(?:\.000)?Z$/, '') : '');
  const pairs = (field: PairField): [string, string][] => {
    const value: unknown = route[field] ?? {};
    // A broken row holds text here. It is shown, with no key, so that it is mended and not lost.
    if (typeof value !== 'object' || Array.isArray(value)) return [['', showValue(value)]];
    return Object.entries(value as object).map(([key, each]) => [
      key,
      field !== 'defaults' && typeof each === 'string' ? each : showValue(each),
    ]);
  };
  return {
    ...fromFields(new URLSearchParams()),
    ...build(TEXT_FIELDS, (field) => route[field] ?? ''),
    ...build(PAIR_FIELDS, pairs),
    kind,
    [`${kind}Status`]: String(route.status ?? (kind === 'redirect' && route.endsAt ? 301 : '')),
    methods: [route.methods ?? []].flat().join(', '),
    priority: String(route.priority || ''),
    startsAt: time(route.startsAt),
    endsAt: time(route.endsAt),
    original: route.version === undefined ? '' : route.name!,
    version: String(route.version ?? ''),
    active: route.active !== false,
    keepQuery: route.keepQuery !== false,
    redirectOld: kind === 'controller' || kind === 'rewrite',
  };
}

/** What is not a number stays text, for the store to refuse by name. */
function toNumber(text: string): number | null {
  return text.trim() === '' ? null : ((Number.isNaN(Number(text)) ? text : Number(text)) as number);
}

function redirectOf({ redirect, reference, referenceShown }: FormState): string | null {
  return reference !== '' && redirect.trim() === referenceShown ? reference : readTarget(redirect) || null;
}

/** Browsers and search engines keep a permanent redirect past its end. */
function usualStatus({ kind, endsAt }: FormState): number | null {
  return kind === 'redirect' && endsAt.trim() !== '' ? 302 : null;
}

/** Every field is given, as null if it is empty or belongs to another kind of target, so it serves as a patch too. */
export function toDefinition(state: FormState): RoutePatch & { path: string } {
  const kind = TARGET_KINDS.find((each) => each === state.kind) ?? 'redirect';
  const text = (field: TextField, applies = true): string | null => (applies && state[field].trim()) || null;
  const time = (field: TextField): string | null => text(field)?.replace(/T[\d:.]+$/, '$&Z') ?? null;
  const pairs = (field: PairField): [string, string][] => state[field].map(([key, value]) => [key.trim(), value]);
  return {
    ...build(['name', 'type', 'host', 'variant'], (field) => text(field)),
    ...build(['module', 'controller', 'action'], (field) => text(field, kind === 'controller')),
    path: state.path,
    note: state.note || null,
    redirect: kind === 'redirect' ? redirectOf(state) : null,
    rewrite: text('rewrite', kind === 'rewrite'),
    reverse: text('reverse', state.type === 'regex'),
    pass: kind === 'pass',
    status: kind === 'controller' || kind === 'pass' ? null : (toNumber(state[`${kind}Status`]) ?? usualStatus(state)),
    keepQuery: state.keepQuery || (kind !== 'redirect' && kind !== 'rewrite'),
    methods:
      text('methods')
        ?.split(/[\s,]+/)
        .filter(Boolean) ?? null,
    priority: toNumber(state.priority),
    active: state.active,
    startsAt: time('startsAt'),
    endsAt: time('endsAt'),
    defaults: Object.fromEntries(pairs('defaults').map(([key, value]) => [key, readValue(value)])),
    requirements: Object.fromEntries(pairs('requirements')),
    query: Object.fromEntries(pairs('query')),
  };
}

/** Faults that a definition cannot show, because making one hides them. */
export function formIssues(state: FormState): { field: string; message: string }[] {
  const issues = PAIR_FIELDS.flatMap((field) => {
    const keys = state[field].map(([key]) => key.trim());
    if (keys.includes('')) return { field, message: 'A value has no key. Give it one, or empty the row' };
    const twice = keys.find((key, index) => keys.indexOf(key) < index);
    return twice === undefined ? [] : { field, message: `"${twice}" is there twice. Remove one` };
  });
  const lacksTarget = (state.kind === 'redirect' || state.kind === 'rewrite') && state[state.kind].trim() === '';
  return lacksTarget ? [...issues, { field: state.kind, message: 'Say where it leads, such as /new-page' }] : issues;
}
