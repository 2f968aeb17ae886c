import { stringify } from 'csv-stringify/sync';
import { FIELDS, type Field, type RouteDefinition } from '../../route/fields.ts';
import { chunks } from '../../support/slices.ts';
import { CSV_COLUMNS, FORMULA, HIT_COLUMNS } from '../readers/csv.ts';

function writeCell(value: unknown): string {
  if (typeof value === 'string') return FORMULA.test(value) ? `'${value}` : value;
  if (value === null) return '';
  return value instanceof Date ? value.toISOString() : (JSON.stringify(value) ?? '');
}

/** Lines in which text stays text when a spreadsheet opens them. */
export function csvLines(rows: unknown[][]): string {
  const cells = rows.map((row) => row.map(writeCell));
  // Quotes keep outer spaces, and the delimiters that a spreadsheet of another locale would split a formula off at.
  return stringify(cells, { quoted_match: /^\s|\s$|[;\t|\r]/ });
}

export function* writeCsv(routes: readonly RouteDefinition[]): Generator<string> {
  // Excel reads a file without this mark in a legacy code page.
  if (routes.some((route) => /[\x80-\uffff]/.test(JSON.stringify(route)))) yield '\ufeff';
  // A newer column is there only if it is used, so that whatever read the file before still can.
  const fields = CSV_COLUMNS.filter((field) => !FIELDS[field].format || routes.some((route) => field in route));
  const columns = routes.some((route) => 'hits' in route) ? [...fields, ...HIT_COLUMNS] : fields;
  yield `${columns.join(',')}\n`;
  for (const chunk of chunks(routes, 100))
    yield csvLines(chunk.map((route) => columns.map((field) => route[field as Field])));
}
