// Our own CSV: a column for each field of a definition.
import { FIELD_NAMES, FIELDS, type Field, type RouteDefinition } from '../../route/fields.ts';
import { quote } from '../../support/errors.ts';
import { malformed, type Reader, type Rule } from '../rule.ts';
import { HEADER_ROWS, headerKey, readFlag, readTable, type TableRow } from '../text/delimited.ts';

export const CSV_COLUMNS = [...new Set<Field>(['name', 'path', ...FIELD_NAMES])];
/** What an export may tell of a route's use. An import passes over it. */
export const HIT_COLUMNS = ['hits', 'lastHit'];
const PASSED_OVER = ['version', 'id', ...HIT_COLUMNS];
const BY_HEADER = new Map([...CSV_COLUMNS, ...PASSED_OVER].map((field) => [headerKey(field), field]));
/** What a spreadsheet would run as a formula. It is written after an apostrophe, so text with one of its own is too. */
export const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

export function isOwnHeader(cells: string[]): boolean {
  const keys = cells.map(headerKey).filter((key) => key !== '');
  // Other tools' exports count hits too.
  const known = keys.filter((key) => BY_HEADER.has(key) && !HIT_COLUMNS.includes(BY_HEADER.get(key)!));
  const hasTarget = known.some((key) =>
    ['controller', 'redirect', 'rewrite', 'status', 'pass', 'defaults'].includes(key),
  );
  return known.includes('path') && hasTarget && (known.length === keys.length || known.length > 4);
}

function readCell(field: Field, cell: string, line: number): unknown {
  const { kind } = FIELDS[field];
  if (kind === 'flag') return readFlag(cell) ?? cell;
  if (kind === 'number' || kind === 'time') return /^[+-]?\d+(?:[.,]0)?$/.test(cell) ? parseInt(cell, 10) : cell;
  if (kind === 'list' && cell[0] !== '[') return cell.split(/[\s,;|]+/);
  if (kind === 'text') return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;
  try {
    return JSON.parse(cell);
  } catch {
    throw malformed(line, `${field}: ${quote(cell)} is not JSON`);
  }
}

function* rulesOf(fields: (string | undefined)[], rows: TableRow[]): Generator<Rule> {
  for (const { line, cells } of rows) {
    const definition: Record<string, unknown> = {};
    cells.forEach((cell, index) => {
      const field = fields[index];
      if (cell === '' || PASSED_OVER.includes(field ?? '')) return;
      if (field === undefined)
        throw malformed(line, `${quote(cell)} stands under no header; quote any cell that holds the delimiter`);
      definition[field] = readCell(field as Field, cell, line);
    });
    yield { line, definition: definition as unknown as RouteDefinition };
  }
}

export const readCsv: Reader = async (text) => {
  const rows = await readTable(text);
  const at = rows.slice(0, HEADER_ROWS).findIndex(({ cells }) => isOwnHeader(cells));
  const header = rows[at];
  if (!header) throw malformed(rows[0]?.line, 'No header with "path" and a target such as "redirect" or "controller"');
  const fields = header.cells.map((cell, index) => {
    const field = BY_HEADER.get(headerKey(cell));
    if (!field && cell !== '')
      throw malformed(
        header.line,
        `${quote(cell)} is not a field of a route; the fields are ${CSV_COLUMNS.join(', ')}`,
      );
    if (field && header.cells.findIndex((other) => headerKey(other) === headerKey(cell)) < index) {
      throw malformed(header.line, `The column ${quote(cell)} is there twice`);
    }
    return field;
  });
  return { rules: rulesOf(fields, rows.slice(at + 1)), winner: 'own' };
};
