import { isDeepStrictEqual } from 'node:util';
import type { Knex } from 'knex';
import type { Definition, JsonValue, Params, TargetKind } from '../../route/definition.ts';
import { Section } from '../../route/section.ts';
import { invalid, quote } from '../../support/errors.ts';
import { checkCount, isRecord, own } from '../../support/values.ts';
import type { Database } from '../database.ts';
import { escapeLike } from '../dialects/text-search.ts';
import { joinHits, unusedFor, writtenBy, type Narrowing } from './past.ts';
import { whereFound } from './search.ts';

export interface RouteFilter {
  /** A URL, or text in the name, path, host, target or note. Case and percent-encoding do not count. */
  search?: string;
  target?: TargetKind;
  type?: string;
  active?: boolean;
  host?: string;
  variant?: string;
  controller?: string;
  action?: string;
  /** Each of these keys must have this value, of the same type. */
  defaults?: Params;
  /** A path: the route's own is that, or lies under it. */
  under?: string;
  /** Whether the route is enabled and inside its window. */
  live?: boolean;
  /** The `batch` of a write in the history: the routes that it added or changed. */
  batch?: number;
  /** Not hit for this many days. One that was never hit counts if it was not added or changed in that time. */
  unusedDays?: number;
}

/** SQL for the rows with each kind of target. */
function targetConditions({ lacking }: Database): Record<TargetKind, string> {
  const passes = lacking.has('pass') ? '1 = 0' : 'coalesce(pass, false)';
  const noLink = "coalesce(redirect, '') = '' and coalesce(rewrite, '') = ''";
  return {
    redirect: "redirect <> ''",
    rewrite: "rewrite <> ''",
    status: `${noLink} and not (${passes}) and status is not null`,
    controller: `${noLink} and not (${passes}) and status is null`,
    pass: `${noLink} and ${passes}`,
  };
}

export function choose<T>(field: string, choices: Record<string, T>, choice: string): T {
  if (Object.hasOwn(choices, choice)) return choices[choice]!;
  throw invalid(field, `${quote(String(choice))} is not one of ${Object.keys(choices).join(', ')}`);
}

const PLAIN_TEXT = /^[\w/.:-]*$/;

/** Narrows the rows to those whose JSON may have the value. Plain SQL may have written it with spaces or escapes. */
function whereMayHave(query: Knex.QueryBuilder, key: string, value: JsonValue): void {
  const isPlain = typeof value === 'string' ? PLAIN_TEXT.test(value) : Number.isSafeInteger(value);
  if (!isPlain || !PLAIN_TEXT.test(key)) return void query.whereNotNull('defaults');
  const pair = escapeLike(JSON.stringify({ [key]: value }).slice(1, -1));
  const compact = "replace(replace(replace(replace(defaults, ' ', ''), ?, ''), ?, ''), ?, '')";
  query.where((any) => {
    for (const end of [',', '}', '.'])
      any.orWhereRaw(`${compact} like ? escape '!'`, ['\n', '\r', '\t', `%${pair}${end}%`]);
    any.orWhereRaw("defaults like ? escape '!'", ['%\\%']);
  });
}

/** The same for a path, which may be spelled with escapes or be a regex. */
function whereMayBeUnder(query: Knex.QueryBuilder, under: string): void {
  const start = escapeLike(/^[\w/-]*/.exec(under)![0].replace(/\/+$/, '').toLowerCase());
  query.whereRaw("(lower(path) like ? escape '!' or path like '%!%%' escape '!' or type = 'regex')", [`${start}%`]);
}

/** The test for what SQL can only narrow down, or `undefined` if the filter has nothing of that kind. */
export function exactTest(
  { defaults, under }: RouteFilter,
  sensitive: boolean,
): ((definition: Definition) => boolean) | undefined {
  if (defaults === undefined && under === undefined) return undefined;
  if (defaults !== undefined && !isRecord(defaults))
    throw invalid('defaults', 'must be an object, such as {"pageId": 7}');
  const section = under === undefined ? undefined : new Section(under, 'under', sensitive);
  const wanted = Object.entries(defaults ?? {});
  return ({ type, path, defaults: stored }) =>
    (!section || section.restOfPath(type, path) !== undefined) &&
    wanted.every(([key, value]) => isRecord(stored) && isDeepStrictEqual(own(stored, key), value));
}

function narrow(query: Knex.QueryBuilder, database: Database, filter: RouteFilter): void {
  const { search, target, type, active, host, variant, controller, action, defaults, under, live } = filter;
  if ([search, type, host, variant, controller, action].some((text) => text?.includes('\0')))
    return void query.whereRaw('1 = 0');
  if (controller) query.where({ controller });
  if (action)
    query.whereRaw(`coalesce(nullif(action, ''), 'index') = ? and ${targetConditions(database).controller}`, [action]);
  for (const [key, value] of Object.entries(defaults ?? {})) whereMayHave(query, key, value);
  if (under !== undefined) whereMayBeUnder(query, under);
  if (live !== undefined) {
    const isLive =
      'coalesce(active, true) and (starts_at is null or starts_at <= ?) and (ends_at is null or ends_at > ?)';
    query.whereRaw(live ? `(${isLive})` : `not (${isLive})`, [Date.now(), Date.now()]);
  }
  if (target) query.whereRaw(choose('target', targetConditions(database), target));
  if (type) query.whereRaw("coalesce(nullif(type, ''), 'segment') = ?", [type]);
  if (active !== undefined) query.whereRaw('coalesce(active, ?) = ?', [true, active]);
  if (host) query.whereRaw('lower(host) = lower(?)', [host]);
  if (variant) query.where({ variant });
  if (search) whereFound(query, database, search);
}

/** Makes a new query for the rows that SQL can tell to fit a filter. SQLite tests `cheap` before the filter. */
export type Selection = (cheap?: Narrowing) => Knex.QueryBuilder;

export async function select(database: Database, filter: RouteFilter, sortsByHits = false): Promise<Selection> {
  const { batch, unusedDays } = filter;
  checkCount('batch', batch);
  checkCount('unusedDays', unusedDays);
  const written = batch === undefined ? undefined : await writtenBy(database, batch);
  const unused = unusedDays === undefined ? undefined : await unusedFor(database, unusedDays);
  return (cheap) => {
    const query = database.knex(database.routes);
    if (sortsByHits || unused) joinHits(query, database);
    cheap?.(query);
    narrow(query, database, filter);
    written?.(query);
    unused?.(query);
    return query;
  };
}
