// The `search` filter: words, or an address as it was copied from a browser.
import type { Knex } from 'knex';
import { ROUTE_SCHEME } from '../../route/target/reference.ts';
import { decodePath, plainText } from '../../url/encoding.ts';
import { hostName, parseQuery } from '../../url/request.ts';
import { readTypedUrl, type TypedUrl } from '../../url/typed.ts';
import type { Database } from '../database.ts';
import { escapeLike, type Needle } from '../dialects/text-search.ts';

const ADDRESSES = ['path', 'redirect', 'rewrite'];
const SEARCHED = [...ADDRESSES, 'name', 'host', 'controller', 'action', 'note'];
/** Databases limit the size of a pattern, and this much of a text tells it from any other. */
const MAX_LETTERS = 300;

/** `/blog/` finds `/blog` and `/blog/tea`, but not `/blogger`. */
function needlesOf(typed: string, isWhole = false): Needle[] {
  const letters = [...plainText(decodePath(typed)).replaceAll('\0', '%00')];
  const text = letters.slice(0, MAX_LETTERS).join('');
  if (letters.length > MAX_LETTERS) return [{ text }];
  const bare = text.replace(/(?<=.)\/$/, '');
  if (isWhole) return [bare, `${bare}/`].map((each) => ({ text: each, atStart: true, atEnd: true }));
  return bare === text ? [{ text }] : [{ text }, { text: bare, atEnd: true }];
}

function orHolding(query: Knex.QueryBuilder, { dialect }: Database, columns: string[], needles: Needle[]): void {
  for (const needle of needles) for (const column of columns) query.orWhereRaw(...dialect.holds(column, needle));
}

/** A redirect to `route:NAME` is shown as that page's address, so it is found by it. */
function orReferring(query: Knex.QueryBuilder, database: Database, needles: Needle[]): void {
  const { knex, routes, name, dialect } = database;
  const named = `substr(??, ${ROUTE_SCHEME.length + 1})`;
  const pages = knex(`${routes} as page`)
    .select('page.name')
    .where((any) => orHolding(any, database, ['page.path'], needles));
  // SQLite would find the pages anew for each stretch. PostgreSQL overrates a lookup for each row, and compiles it first.
  if (dialect.scanRows) pages.whereRaw(`page.name = ${named}`, [`${name}.redirect`]);
  query.orWhereRaw(`(${dialect.isReference} and ${named} in ?)`, [`${name}.redirect`, pages]);
}

/** The URL meets all of the route's conditions, or the route has all that was typed. */
function whereQueryFits(query: Knex.QueryBuilder, search: string): void {
  const entries = [...parseQuery(search)].slice(0, 20);
  const pairs = entries.map(([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value)}`);
  const stored = `replace(coalesce(query, ''), '": "', '":"')`;
  const rest = pairs.reduce((sql) => `replace(${sql}, ?, '')`, stored);
  const has = `${stored} like ? escape '!'`;
  query.where((any) => {
    any.orWhereRaw(`${rest} not like '%"%'`, pairs);
    any.orWhere((all) => pairs.forEach((pair) => void all.whereRaw(has, [`%${escapeLike(pair)}%`])));
    // A parameter takes any value.
    for (const [key] of entries) any.orWhereRaw(has, [`%${escapeLike(JSON.stringify(key))}:":%`]);
  });
}

function whereAtUrl(query: Knex.QueryBuilder, database: Database, { host, path, search }: TypedUrl): void {
  const needles = needlesOf(path, path === '/' || search !== '');
  query.where((any) => {
    orHolding(any, database, search === '' ? ADDRESSES : ['path'], needles);
    if (search === '') orReferring(any, database, needles);
  });
  if (search !== '') whereQueryFits(query, search);
  if (host === undefined) return;
  const isPattern = "host like '%:%' or host like '%*%' or host like '%{%'";
  query.whereRaw(`(coalesce(lower(host), '') in ('', ?, ?) or ${isPattern})`, [host.toLowerCase(), hostName(host)]);
}

export function whereFound(query: Knex.QueryBuilder, database: Database, search: string): void {
  const typed = search.trim();
  if (typed === '') return;
  const url = readTypedUrl(typed);
  const isUrl = url.host !== undefined || /^[^?#\s][^?#]*[?#]./.test(typed);
  const needles = needlesOf(typed);
  query.where((any) => {
    orHolding(any, database, url.host === undefined ? SEARCHED : ['redirect', 'note', 'host', 'path'], needles);
    if (isUrl) any.orWhere((all) => whereAtUrl(all, database, url));
    else orReferring(any, database, needles);
  });
}
