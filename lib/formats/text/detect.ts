import { startsWithHost } from '../../url/typed.ts';
import { isApache } from '../readers/apache/index.ts';
import { isOwnHeader } from '../readers/csv.ts';
import { detectData } from '../readers/data/index.ts';
import { isNginx } from '../readers/nginx/index.ts';
import { isRedirectHeader } from '../readers/sheet/headers.ts';
import { isZendHeader } from '../readers/zf1/table.ts';
import { malformed } from '../rule.ts';
import { findDelimiter, HEADER_ROWS, readFlag } from './delimited.ts';
import { refuseForeign } from './foreign.ts';

export const IMPORT_FORMATS = [
  'json',
  'csv',
  'redirect-csv',
  'cloudflare',
  'list',
  'netlify',
  'vercel',
  'zf1-ini',
  'zf1-table',
  'apache',
  'nginx',
  'redirect-json',
  'yaml',
  'netlify-toml',
  'firebase',
] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

const STARTS_WITH_ADDRESS = /^(?:\/|https?:\/\/)/;
const NETLIFY_RULE = /^(?:\/|https?:\/\/)\S*(?:\s+[^\s=/]+=\S*)*\s+(?:\/|https?:\/\/)/;
/** What tells a _redirects that is aligned with tabs from a table. */
const NETLIFY_SYNTAX =
  /:splat|\t\t(?:\/|http)|\s200$|\S \d{3}$|^\/\S* +(?:\/|http)[^\t]*$|^\S*\/\*\s|\s\d{3}!|^\S*\/(:\w+)\S*\s\S*\1/;
/** `docs.example.com`, but not `report.pdf` or `app.js`. */
const HOST_ALONE = /^(?:[\w-]+\.)+(?:com|org|net|edu|gov|info|dev|app|test|(?!js|md|gz|p[lsy]|sh|do)[a-z]{2})$/i;

function overHalf<T>(items: T[], test: (item: T) => boolean): boolean {
  return items.filter(test).length > items.length / 2;
}

function isCloudflare([source = '', target = '', , ...flags]: string[]): boolean {
  const hasFlags =
    flags.length > 0 &&
    !flags.slice(4).some(Boolean) &&
    flags.every((flag) => flag === '' || readFlag(flag) !== undefined);
  if (!/^https?:\/\//i.test(target) || source[0] === '/') return false;
  return flags.some(Boolean) || flags.length >= 4
    ? hasFlags && source.includes('.')
    : startsWithHost(source) || HOST_ALONE.test(source);
}

/** Tells the format from the first lines that are not blank or comments. A file's name is no guide. */
export function detectFormat(text: string): ImportFormat {
  refuseForeign(text);
  const data = detectData(text);
  if (data) return data;
  const lines: string[] = [];
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    const content = line.slice(0, 8192).trim();
    if (/^#\s*FROM-URL\s+TO-URL/i.test(content) && text.includes('\t/')) return 'list';
    if (content !== '' && !/^(?:#(?![,;\t])|;)/.test(content) && lines.push(content) >= 1000) break;
  }
  if (lines.length === 0) throw malformed(undefined, 'The file has no routes in it');
  if (isApache(lines)) return 'apache';
  if (isNginx(lines)) return 'nginx';
  if (
    lines.some((line) => /^[\w.-]+\.(?:route|type|defaults\.\w+)\s*=/.test(line)) ||
    /^resources\.router\.routes\./m.test(text)
  )
    return 'zf1-ini';
  // A map with a stray line in it is still that map. Taken for anything else, its `:` or `;` would end up in a route.
  const addressLines = lines.filter((line) => STARTS_WITH_ADDRESS.test(line));
  if (overHalf(addressLines, (line) => /^[^\s,;]+:\s+["']?(?:\/|http)/.test(line))) return 'yaml';
  if (overHalf(addressLines, (line) => /^[^\s,;]+\s+(?:\/|http)[^\s,;]*;$/.test(line))) return 'nginx';

  const delimiter = findDelimiter(lines.join('\n'));
  const rows = lines.map((line) => line.split(delimiter ?? ',').map((cell) => cell.trim().replace(/^"|"$/g, '')));
  for (const cells of rows.slice(0, HEADER_ROWS)) {
    if (isZendHeader(cells)) return 'zf1-table';
    if (isOwnHeader(cells)) return 'csv';
    if (isRedirectHeader(cells)) return cells.some((cell) => /subpath/i.test(cell)) ? 'cloudflare' : 'redirect-csv';
  }
  const isNetlify = (line: string): boolean => NETLIFY_RULE.test(line) && !/^\S*[,;|]\s/.test(line);
  const tabbed = delimiter === '\t' && overHalf(lines, (line) => line.includes('\t'));
  const hasHeader = !/[/.]/.test(lines[0]!) && lines[0]!.includes('\t');
  if (tabbed && !hasHeader && lines.some((line) => NETLIFY_SYNTAX.test(line))) return 'netlify';
  if (!tabbed && lines.filter(isNetlify).length >= lines.length / 2) return 'netlify';
  if (delimiter === undefined) {
    if (lines.some(isNetlify)) return 'netlify';
    throw malformed(
      1,
      lines.every((line) => /^(?:\/|https?:\/\/)\S*$/.test(line))
        ? 'This seems to be a list of addresses with no targets. Add a second column that says where each one goes'
        : `The format of the file is not known; name it (--format) as one of ${IMPORT_FORMATS.join(', ')}`,
    );
  }
  if (
    overHalf(
      rows.filter((cells) => cells.filter(Boolean).length > 1),
      isCloudflare,
    )
  )
    return 'cloudflare';
  return tabbed && !lines.some((line) => line[0] === '"') && rows.every((cells) => cells.length <= 2)
    ? 'list'
    : 'redirect-csv';
}
