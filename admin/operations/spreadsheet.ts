import { csvLines } from '../../lib/formats/writers/csv.ts';
import { chunks, inSlices } from '../../lib/support/slices.ts';
import { attachment, type Reply } from '../exchange.ts';

export async function spreadsheet<T>(
  file: string,
  header: string[],
  items: readonly T[],
  rowOf: (item: T) => unknown[],
): Promise<Reply> {
  const pieces = [csvLines([header])];
  await inSlices(chunks(items, 50), (chunk) => pieces.push(csvLines(chunk.map(rowOf))));
  const text = pieces.join('');
  // Excel reads a file without this mark in a legacy code page.
  return attachment(file, 'text/csv', /[\x80-\uffff]/.test(text) ? `\ufeff${text}` : text);
}
