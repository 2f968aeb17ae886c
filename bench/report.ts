// What the parts of a run share: a temporary folder with the stored tables, and the printing.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inChild } from './support.ts';

export const folder = mkdtempSync(join(tmpdir(), 'routebook-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const prepared = new Set<string | number>();

export async function fileOf(table: string | number): Promise<string> {
  const file = join(folder, `${table}.sqlite`);
  if (!prepared.has(table)) await inChild('prepare.ts', [table, file]);
  prepared.add(table);
  return file;
}

export function round(value: number | undefined, unit = 1): string {
  return value === undefined ? '–' : (value / unit).toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function print(title: string, header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
