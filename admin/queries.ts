// The input that the pages and the API both read, and its validation.
import { z } from 'zod';
import { EXPORT_FORMATS } from '../lib/formats/index.ts';
import { RouteError, type RouteFilter } from '../lib/index.ts';
import { TARGET_KINDS, type Params } from '../lib/route/definition.ts';
import { SORTS } from '../lib/store/listing/sorting.ts';

export function validate<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new RouteError(
    'invalid',
    result.error.issues.map(({ path, message }) => ({ field: path.join('.'), message })),
  );
}

/** The query's parameters that are not empty, checked against a schema. */
export function readQuery<T>(schema: z.ZodType<T>, query: URLSearchParams): T {
  return validate(schema, Object.fromEntries([...query].filter(([, value]) => value !== '')));
}

export const count = z.coerce.number().int().min(0).max(Number.MAX_SAFE_INTEGER);
export const limit = count.max(1000).default(100);
export const flag = z.stringbool();
export const optionalText = z.string().optional();

export const jsonText = z.string().transform((text, context): unknown => {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('must be JSON, such as {"pageId":7}');
    return z.NEVER;
  }
});

const trimmed = z.string().transform((text) => text.trim() || undefined);

export const filterQuery = z.object({
  search: trimmed.optional().describe('A URL, or text in the name, path, host, target or note.'),
  target: z.enum(TARGET_KINDS).optional(),
  type: optionalText,
  active: flag.optional(),
  host: optionalText,
  variant: optionalText,
  controller: optionalText,
  action: optionalText,
  defaults: jsonText
    .transform((value) => value as Params)
    .optional()
    .describe('A JSON object, whose keys must have these values.'),
  under: optionalText.describe('A path that the route is at or under.'),
  live: flag.optional(),
  batch: count.optional().describe('A write of the history: the routes that it added or changed.'),
  unusedDays: count.optional().describe('No hit for this many days.'),
});

export const FILTERS = Object.keys(filterQuery.shape) as (keyof RouteFilter)[];

export function isFiltered(filter: RouteFilter): boolean {
  return FILTERS.some((key) => filter[key] !== undefined);
}

const sortedQuery = filterQuery.extend({ sort: z.enum(SORTS).optional(), descending: flag.optional() });

export const listQuery = sortedQuery.extend({ offset: count.default(0) });

export const missQuery = z.object({ search: optionalText, host: optionalText });

export const explainQuery = z.object({
  url: z.string().max(16_384),
  method: z.string().optional(),
  host: z.string().optional(),
  variants: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .optional()
    .describe('With commas between, most specific first.'),
});

export const exportQuery = sortedQuery.extend({
  format: z.enum(EXPORT_FORMATS).default('json'),
  hits: flag
    .optional()
    .describe('Add `hits` and `lastHit`. Default: with a filter or an order, where traffic is counted.'),
});
