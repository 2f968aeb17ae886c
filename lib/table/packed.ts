// A row as one line of text: what the database sends for a load, and what the table keeps until the row is needed.
import type { Definition, NamedDefinition, Params } from '../route/definition.ts';
import { FIELD_NAMES, FIELDS, type Field, type FieldKind } from '../route/fields.ts';
import { invalid, quote } from '../support/errors.ts';
import { JSON_TOO_DEEP, JSON_TOO_LARGE, limits } from '../support/limits.ts';

/** No valid field holds this control character. */
export const SEPARATOR = '\x1f';

/** Stands for a flag that is the opposite of its default. */
export const FLIPPED = '!';

/** All that a plain page or redirect has. */
const COMMON: readonly Field[] = ['name', 'path', 'controller', 'action', 'defaults', 'redirect', 'status'];

/** A line is the row's id, then these. Common fields come first, because empty ones at the end are cut off. */
export const PACKED_FIELDS: readonly Field[] = [...new Set<Field>([...COMMON, 'type', ...FIELD_NAMES])].filter(
  (field) => FIELDS[field].part !== 'note',
);

function toCell(value: NonNullable<Definition[Field]>): string {
  if (typeof value === 'object') return JSON.stringify(value);
  return typeof value === 'boolean' ? FLIPPED : String(value);
}

export function pack(definition: NamedDefinition, id: number): string {
  let count = 0;
  for (const field in definition) count = Math.max(count, PACKED_FIELDS.indexOf(field as Field) + 1);
  let line = String(id);
  for (let index = 0; index < count; index++) {
    const field = PACKED_FIELDS[index]!;
    const value = definition[field];
    line += value == null || value === FIELDS[field].default ? SEPARATOR : SEPARATOR + toCell(value);
  }
  return trimLine(line);
}

export function trimLine(line: string): string {
  let end = line.length;
  while (line.charCodeAt(end - 1) === 0x1f) end--;
  return line.slice(0, end);
}

export function packedId(line: string): number {
  return parseInt(line, 10);
}

export function packedName(line: string): string {
  return new Cells(line).text() ?? '';
}

function parseJson(field: string, text: string): unknown {
  if (text.length > limits.jsonBytes) throw invalid(field, JSON_TOO_LARGE);
  try {
    return JSON.parse(text);
  } catch {
    throw invalid(field, `${quote(text)} is not JSON`);
  }
}

function depthOf(value: unknown, room: number): number {
  if (typeof value !== 'object' || value === null || room < 0) return 0;
  return 1 + Object.values(value).reduce((most: number, inner) => Math.max(most, depthOf(inner, room - 1)), 0);
}

export function parseObject<T>(field: string, text: string): T | undefined {
  const value = parseJson(field, text);
  if (value === null || text === '{}') return undefined;
  if (typeof value !== 'object' || Array.isArray(value)) throw invalid(field, `${quote(text)} is not a JSON object`);
  // Each level takes two characters, so short text needs no counting.
  if (text.length > 2 * limits.jsonDepth && depthOf(value, limits.jsonDepth) > limits.jsonDepth) {
    throw invalid(field, JSON_TOO_DEEP);
  }
  return value as T;
}

function parseMethods(field: string, text: string): string[] | undefined {
  const value = parseJson(field, text) ?? [];
  if (!Array.isArray(value) || !value.every((each) => typeof each === 'string')) {
    throw invalid(field, `${quote(text)} is not a JSON list, such as ["GET"]`);
  }
  return value.length > 0 ? value.map((method) => method.toUpperCase()) : undefined;
}

function parseWhole(field: Field, text: string): number {
  const value = Number(text);
  if (Number.isInteger(value)) return value;
  throw invalid(
    field,
    `${quote(text)} is not a whole number${FIELDS[field].kind === 'time' ? ' of epoch milliseconds' : ''}`,
  );
}

/** Reads a line's fields in turn, in a third of the time of `split`. An empty field is `undefined`. */
class Cells {
  readonly #line: string;
  #at: number;

  constructor(line: string) {
    this.#line = line;
    this.#at = line.indexOf(SEPARATOR) + 1;
  }

  get done(): boolean {
    return this.#at === 0;
  }

  text(): string | undefined {
    const start = this.#at;
    if (start === 0) return undefined;
    this.#at = this.#line.indexOf(SEPARATOR, start) + 1;
    return this.#line.slice(start, this.#at === 0 ? undefined : this.#at - 1) || undefined;
  }

  parsed<T>(field: Field, parse: (field: Field, text: string) => T): T | undefined {
    const text = this.text();
    return text === undefined ? undefined : parse(field, text);
  }
}

const PARSERS: Record<FieldKind, (field: Field, text: string) => unknown> = {
  text: (_field, text) => text,
  number: parseWhole,
  time: parseWhole,
  flag: (field) => !FIELDS[field].default,
  object: parseObject,
  list: parseMethods,
};

/** The definition in a line. The common fields are a literal, which gives nearly all rows one shape, and quickly. */
export function unpack(line: string): NamedDefinition {
  const cells = new Cells(line);
  const definition: NamedDefinition = {
    name: cells.text() ?? '',
    path: cells.text() ?? '',
    controller: cells.text(),
    action: cells.text(),
    defaults: cells.parsed('defaults', parseObject<Params>),
    redirect: cells.text(),
    status: cells.parsed('status', parseWhole),
  };
  for (let index = COMMON.length; !cells.done; index++) {
    const field = PACKED_FIELDS[index];
    if (field === undefined) throw invalid('', 'A field holds the control character \\x1f');
    const value = cells.parsed(field, PARSERS[FIELDS[field].kind]);
    if (value !== undefined) (definition as Record<Field, unknown>)[field] = value;
  }
  return definition;
}

/**
 * The name and path of a line, and whether that is all that decides where the index files it.
 * A load calls this for every row, so it parses no JSON and splits nothing.
 */
export function peek(line: string): { name: string; path: string; type: string | undefined; simple: boolean } {
  const nameAt = line.indexOf(SEPARATOR) + 1;
  const pathAt = line.indexOf(SEPARATOR, nameAt) + 1;
  if (pathAt === 0) return { name: packedName(line), path: '', type: undefined, simple: false };
  let next = line.indexOf(SEPARATOR, pathAt) + 1;
  const path = line.slice(pathAt, next === 0 ? undefined : next - 1);
  for (let field = 2; field < COMMON.length && next > 0; field++) next = line.indexOf(SEPARATOR, next) + 1;
  const name = line.slice(nameAt, pathAt - 1);
  if (next === 0) return { name, path, type: undefined, simple: true };
  const typeEnd = line.indexOf(SEPARATOR, next);
  const type = line.slice(next, typeEnd < 0 ? undefined : typeEnd) || undefined;
  return { name, path, type, simple: typeEnd < 0 && type === 'literal' };
}
