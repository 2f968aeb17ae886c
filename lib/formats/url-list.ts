// The URLs of a site, from a sitemap, a crawler's table or a plain list.
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { inSlices } from '../support/slices.ts';
import { startsWithHost } from '../url/typed.ts';
import { malformed } from './rule.ts';
import { findDelimiter, readTable } from './text/delimited.ts';
import { decodeText } from './text/encoding.ts';
import { isZip, xlsxToCsv } from './text/xlsx/index.ts';

/** The protocol allows a sitemap 50 MiB. */
const MAX_UNPACKED = 64 * 2 ** 20;
const PIECE = 1 << 14;

function isAddress(cell: string): boolean {
  return /^(?:\/|https?:\/\/)/i.test(cell) || startsWithHost(cell);
}

async function readSitemap(text: string): Promise<string[]> {
  const parser = new SaxesParser();
  const open: string[] = [];
  const urls: string[] = [];
  // An image or a video has a `loc` too, but deeper down.
  const isInLocation = (): boolean => open.length === 3 && open[2] === 'loc';
  const addText = (more: string): void => void (isInLocation() && (urls[urls.length - 1] += more.trim()));
  parser.on('opentag', ({ name }) => {
    open.push(name.slice(name.indexOf(':') + 1));
    if (open[0] === 'sitemapindex')
      throw malformed(undefined, 'This is an index of sitemaps, which are not fetched. Download each, and check that');
    if (open[0] !== 'urlset') throw malformed(undefined, 'This is HTML or XML, but no sitemap');
    if (isInLocation()) urls.push('');
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw malformed(parser.line, `The sitemap is not valid XML: ${message.replace(/^\d+:\d+: /, '')}`);
  });
  // Many sitemaps leave the & of a query bare.
  const xml = text
    .trimStart()
    .replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!#?\w{1,8};)/g, (found) => (found === '&' ? '&amp;' : found));
  for (let at = 0; at < xml.length; at += PIECE) {
    parser.write(xml.slice(at, at + PIECE));
    await setImmediate();
  }
  parser.close();
  return urls;
}

/** A URL may hold a comma, so lines are split only where a header, a tab, a quote or a second URL shows a table. */
function isTable(text: string): boolean {
  const first = /^ *[^\s#][^\r\n]*/m.exec(text)?.[0].trim() ?? '';
  if (/^"/m.test(text) || /\t|[,;] ?(?:https?:\/)?\//.test(first)) return true;
  return !isAddress(first) && findDelimiter(first) !== undefined;
}

/** The first column that holds addresses. What stands above its first one is a title or a header. */
async function readColumn(text: string, delimiter?: string): Promise<string[]> {
  const rows: string[][] = [];
  if (delimiter ?? isTable(text)) await inSlices(await readTable(text, delimiter), ({ cells }) => rows.push(cells));
  else await inSlices(text.matchAll(/[^\r\n]+/g), ([line]) => rows.push([line.trim()]));
  const column = rows.find((cells) => cells.some(isAddress))?.findIndex(isAddress);
  if (column === undefined) return [];
  const start = rows.findIndex(
    (cells) => isAddress(cells[column] ?? '') || /^[^\s=]+[./][^\s=]/.test(cells[column] ?? ''),
  );
  const urls: string[] = [];
  await inSlices(rows, (cells, index) => {
    const cell = cells[column] ?? '';
    if (index >= start && cell !== '' && !/^(?:#|(?:grand )?totals?:?$)/i.test(cell)) urls.push(cell);
  });
  return urls;
}

async function unpacked(content: Uint8Array | string): Promise<Uint8Array | string> {
  if (content[0] !== 0x1f || content[1] !== 0x8b) return content;
  return promisify(gunzip)(content, { maxOutputLength: MAX_UNPACKED }).catch(() => {
    throw malformed(undefined, 'The file is damaged, or unpacks to more than the limit of 64 MiB');
  });
}

export async function readUrlList(packed: Uint8Array | string): Promise<string[]> {
  const content = await unpacked(packed);
  const note = (): void => {};
  const isWorkbook = typeof content !== 'string' && isZip(content);
  const text = isWorkbook
    ? await xlsxToCsv(content, { note, section: undefined })
    : await decodeText(content, undefined, note);
  const unfenced = text.replace(/^```.*$/gm, '');
  const urls = await (/^\s*</.test(unfenced)
    ? readSitemap(unfenced)
    : readColumn(unfenced, isWorkbook ? ',' : undefined));
  if (urls.length === 0)
    throw malformed(
      undefined,
      'There is no URL in it. Give one on each line, such as /about or https://example.com/about',
    );
  return urls;
}
