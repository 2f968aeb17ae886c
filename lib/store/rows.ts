// Between definitions and the columns of the routes table.
import type { NamedDefinition, RouteDefinition } from '../route/definition.ts';

/** A definition as the store gives it back. */
export interface StoredRoute extends RouteDefinition {
  name: string;
  type: string;
  priority: number;
  active: boolean;
  /** ISO 8601, in UTC. */
  startsAt?: string;
  endsAt?: string;
  version: number;
}

export interface Row {
  id: number;
  version: number;
  definition: NamedDefinition;
}

export type Cell = string | number | boolean | null;
export type Columns = Record<string, Cell | undefined>;
type Field = keyof NamedDefinition;

const KINDS = {
  name: 'text',
  type: 'text',
  path: 'text',
  defaults: 'json',
  requirements: 'json',
  host: 'text',
  methods: 'json',
  query: 'json',
  variant: 'text',
  module: 'text',
  controller: 'text',
  action: 'text',
  redirect: 'text',
  rewrite: 'text',
  status: 'number',
  keepQuery: 'flag',
  reverse: 'text',
  priority: 'number',
  active: 'flag',
  startsAt: 'number',
  endsAt: 'number',
  note: 'text',
} as const satisfies Record<Field, string>;

const FIELDS = Object.keys(KINDS) as Field[];
const COLUMN = Object.fromEntries(
  FIELDS.map((field) => [field, field.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`)]),
);
/** What a column holds where the definition is silent; null for the others. */
const DEFAULTS: Columns = { type: 'segment', keep_query: true, priority: 0, active: true };

export const DEFINITION_COLUMNS = Object.values(COLUMN);

export function columnOf(field: Field): { column: string; kind: (typeof KINDS)[Field] } {
  return { column: COLUMN[field]!, kind: KINDS[field] };
}

export function columnDefault(column: string): Cell {
  return DEFAULTS[column] ?? null;
}

/** Only the columns that the definition speaks of. */
export function toColumns(definition: NamedDefinition): Columns {
  const columns: Columns = {};
  for (const field in definition) {
    const value = definition[field as Field];
    if (value !== undefined) columns[COLUMN[field]!] = typeof value === 'object' ? JSON.stringify(value) : value;
  }
  return columns;
}

/** A value that cannot be read stays as it is, so that a broken row can be seen, mended and exported. */
function readCell(kind: string, cell: Cell): unknown {
  if (kind === 'text') return String(cell);
  if (kind === 'flag') return Number(cell) !== 0;
  if (kind === 'number') return Number.isFinite(Number(cell)) ? Number(cell) : cell;
  try {
    return cell === '{}' ? undefined : (JSON.parse(String(cell)) ?? undefined);
  } catch {
    return cell;
  }
}

export function toRow(columns: Columns): Row {
  const definition: Record<string, unknown> = { name: '', path: '' };
  for (const field of FIELDS) {
    // An application's postProcessResponse may have turned the columns' names into camel case.
    const cell = columns[COLUMN[field]!] ?? columns[field];
    const value = cell == null || cell === '' ? undefined : readCell(KINDS[field], cell);
    if (value !== undefined && value !== DEFAULTS[COLUMN[field]!]) definition[field] = value;
  }
  return {
    id: Number(columns.id),
    version: Number(columns.version),
    definition: definition as unknown as NamedDefinition,
  };
}

export function sameDefinition(a: NamedDefinition, b: NamedDefinition): boolean {
  return FIELDS.every((field) => a[field] === b[field] || JSON.stringify(a[field]) === JSON.stringify(b[field]));
}

export function toStored({ version, definition }: Pick<Row, 'version' | 'definition'>): StoredRoute {
  const filled: Record<string, unknown> = { type: 'segment', priority: 0, active: true, ...definition };
  const stored: Record<string, unknown> = {};
  for (const field of FIELDS) {
    const value = filled[field];
    const isTime = (field === 'startsAt' || field === 'endsAt') && typeof value === 'number';
    if (value !== undefined) stored[field] = isTime ? (new Date(value).toJSON() ?? value) : value;
  }
  stored.version = version;
  return stored as unknown as StoredRoute;
}
