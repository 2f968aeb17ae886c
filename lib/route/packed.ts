// A row as one line of text: what the database sends for a load, and what the table keeps until the row is needed.
import { isRecord, type NamedDefinition } from './definition.ts';
import { invalid, quote } from './error.ts';
import { limits } from './limits.ts';

/** No valid field holds this control character. */
export const SEPARATOR = '\x1f';

/** A line is the row's id, then these. Common fields come first, because empty ones at the end are cut off. */
export const PACKED_FIELDS = [
  'name',
  'path',
  'controller',
  'action',
  'defaults',
  'redirect',
  'status',
  'type',
  'rewrite',
  'module',
  'requirements',
  'host',
  'methods',
  'query',
  'variant',
  'keepQuery',
  'reverse',
  'priority',
  'active',
  'startsAt',
  'endsAt',
] as const;

export type PackedField = (typeof PACKED_FIELDS)[number];

export function pack(definition: NamedDefinition, id: number): string {
  const count = PACKED_FIELDS.findLastIndex((field) => definition[field] !== undefined) + 1;
  let line = String(id);
  for (let index = 0; index < count; index++) {
    const value = definition[PACKED_FIELDS[index]!] ?? '';
    line += SEPARATOR + (typeof value === 'object' ? JSON.stringify(value) : value === false ? '0' : String(value));
  }
  return line;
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
  return line.split(SEPARATOR, 2)[1] ?? '';
}

function parseJson(field: string, text: string): unknown {
  if (text.length > limits.jsonBytes) throw invalid(field, 'is larger than the limit of 16 KiB');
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

function parseObject<T>(field: string, text: string): T | undefined {
  const value = parseJson(field, text);
  if (value === null || text === '{}') return undefined;
  if (!isRecord(value)) throw invalid(field, `${quote(text)} is not a JSON object`);
  // Each level takes two characters, so short text needs no counting.
  if (text.length > 2 * limits.jsonDepth && depthOf(value, limits.jsonDepth) > limits.jsonDepth) {
    throw invalid(field, `is nested deeper than the limit of ${limits.jsonDepth} levels`);
  }
  return value as T;
}

function parseMethods(text: string): string[] | undefined {
  const value = parseJson('methods', text) ?? [];
  if (!Array.isArray(value) || !value.every((each) => typeof each === 'string')) {
    throw invalid('methods', `${quote(text)} is not a JSON list, such as ["GET"]`);
  }
  return value.length > 0 ? value.map((method) => method.toUpperCase()) : undefined;
}

function parseWhole(field: string, text: string): number {
  const value = Number(text);
  if (Number.isInteger(value)) return value;
  throw invalid(field, `${quote(text)} is not a whole number${field.endsWith('At') ? ' of epoch milliseconds' : ''}`);
}

/** The definition in a line. Every field is present, so that all definitions have one shape for the engine. */
export function unpack(line: string): NamedDefinition {
  const fields = line.split(SEPARATOR);
  if (fields.length > PACKED_FIELDS.length + 1) throw invalid('', 'A field holds the control character \\x1f');
  const [
    ,
    name = '',
    path = '',
    controller,
    action,
    defaults,
    redirect,
    status,
    type,
    rewrite,
    module,
    requirements,
    host,
    methods,
    query,
    variant,
    keepQuery,
    reverse,
    priority,
    active,
    startsAt,
    endsAt,
  ] = fields;
  return {
    name,
    path,
    type: type || undefined,
    defaults: defaults ? parseObject('defaults', defaults) : undefined,
    requirements: requirements ? parseObject('requirements', requirements) : undefined,
    host: host || undefined,
    methods: methods ? parseMethods(methods) : undefined,
    query: query ? parseObject('query', query) : undefined,
    variant: variant || undefined,
    module: module || undefined,
    controller: controller || undefined,
    action: action || undefined,
    redirect: redirect || undefined,
    rewrite: rewrite || undefined,
    status: status ? parseWhole('status', status) : undefined,
    keepQuery: keepQuery ? false : undefined,
    reverse: reverse || undefined,
    priority: priority ? parseWhole('priority', priority) : undefined,
    active: active ? false : undefined,
    startsAt: startsAt ? parseWhole('startsAt', startsAt) : undefined,
    endsAt: endsAt ? parseWhole('endsAt', endsAt) : undefined,
  };
}

/** Where the fields that only an unusual row has begin: those after `status`. */
const COMMON_FIELDS = PACKED_FIELDS.indexOf('status') + 2;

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
  for (let field = 3; field < COMMON_FIELDS && next > 0; field++) next = line.indexOf(SEPARATOR, next) + 1;
  const type = next > 0 ? line.slice(next) : undefined;
  return { name: line.slice(nameAt, pathAt - 1), path, type, simple: type === undefined || type === 'literal' };
}
