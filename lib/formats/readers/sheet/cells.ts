// What one cell of a table seems to hold.
import { startsWithHost } from '../../../url/typed.ts';

const ADDRESS = /^(?:[/^]|https?:\/\/|<front>$|[^\s/@]+\/|(?:[\w-]+\.)+(?:[a-z]{2,4}|[sx]html|php\d)(?:$|\?))/i;
const ROOTED = /^(?:[/^]|https?:\/\/)/i;
/** A number, price, date or time. */
const FIGURE = /^[\d\s.,:/+%\p{Sc}-]+$/u;
/** Words with a space before any slash, unless they name a file. */
const PROSE = /^[^/\s]+\s(?!.*\.[a-z]{2,4}$)/is;
/** What stands for "nothing yet", and a formula's error such as `#REF!`. */
const BLANK =
  /^(?:#?n[/.]a\.?|#[\p{L}/\d]+[!?]|#n\/?[vdb]|tb[acd]\.?|to-?do|null|\\N|k\.a\.|未定|待定|미정|[^\p{L}\d/*^$.]+|\.+)$/iu;
/** Remarks that could also be the name of a page. */
const REMARK =
  /^(?:na|no|yes|x+|none|nil|same|keep|skip|ignore|pending|unknown|undefined|fixme|(?:delete|remove)d?|true|false)$/;
const STATUS_ALONE = /^(?:\d{3}(?:[.,]0+)?(?:[\s(-].{0,24})?|(?:moved )?\p{L}+(?: redirect)?(?: \(\d{3}\))?)$/iu;

/** What copying from a web page or a spreadsheet leaves around a value. */
export function tidy(cell = ''): string {
  const trimmed = cell.trim();
  return trimmed.includes('\u200b') ? trimmed.replace(/^\u200b|\u200b$/g, '') : trimmed;
}

export function readStatus(cell: string): number | undefined {
  const digits = /^(\d{3})(?:[.,]0+)?(?:$|[\s-])/.exec(cell) ?? /^[\p{L} ]+\((\d{3})\)$/u.exec(cell);
  if (digits) return Number(digits[1]);
  if (/^(?:(?:moved )?permanent|dauerhaft)/i.test(cell)) return 301;
  if (/^(?:(?:moved )?tempor[aä]|found|vorübergehend|tijdelijk)/i.test(cell)) return 302;
  if (/^gone$/i.test(cell)) return 410;
}

/** A status that a table of redirects or a crawl would hold, and not a sentence that starts like one. */
export function isStatus(cell: string): boolean {
  if (/^found$/i.test(cell)) return false;
  return STATUS_ALONE.test(cell) && /^(?:200|30[12378]|40[34]|410|451|50[0-4])$/.test(String(readStatus(cell)));
}

export function isRooted(cell: string): boolean {
  return ROOTED.test(cell);
}

export function isBlank(cell: string): boolean {
  return BLANK.test(cell) || cell === 'DELETE';
}

export function looksLikeAddress(cell = ''): boolean {
  if (isRooted(cell)) return true;
  return (ADDRESS.test(cell) || startsWithHost(cell)) && !isBlank(cell) && !FIGURE.test(cell);
}

/** An address, or a word that would be one after a slash. */
export function couldBeAddress(cell: string): boolean {
  return looksLikeAddress(cell) || (/^[\p{Ll}\p{Lo}\p{M}\d_%-]+$/u.test(cell) && !FIGURE.test(cell));
}

export function isProse(cell: string): boolean {
  return PROSE.test(cell);
}

/** Whether a target is a remark. Among targets that have their slash, so is a word such as `Homepage` or `keep`. */
export function isRemark(cell: string, amongRooted: boolean): boolean {
  if (cell === '' || isRooted(cell)) return false;
  if (isBlank(cell) || isProse(cell)) return true;
  const isWord = !/[/:$*?#]|[._-]\w/.test(cell) && cell !== '<front>';
  return amongRooted && isWord && (REMARK.test(cell) || !couldBeAddress(cell));
}
