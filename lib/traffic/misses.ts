// Which entries of the 404 list are shown.
import { decodePath, fold } from '../url/encoding.ts';
import { hostName } from '../url/request.ts';
import { readTypedUrl } from '../url/typed.ts';
import { digestOf, type StoredMiss } from './counts.ts';

export interface MissFilter {
  /** A URL, or text in the path or the referrer. */
  search?: string;
  host?: string;
}

/** A route that had the path when it was missed, such as /blog/:slug for a post that is gone, is no answer to it. */
export function isAnswered(miss: StoredMiss, answer: string): boolean {
  if (answer === '') return false;
  return miss.answer === null ? !/^(?:static|pattern) /.test(answer) : miss.answer !== digestOf(answer);
}

export function fitting({ search = '', host }: MissFilter): (miss: StoredMiss) => boolean {
  const comparable = (text: string): string => fold(decodePath(text));
  const url = readTypedUrl(search);
  const isUrl = url.host !== undefined || search.includes('?');
  const [text, path] = [comparable(search.trim()), comparable(url.path)];
  const isOn = (miss: StoredMiss, wanted: string | undefined): boolean => !wanted || miss.host === hostName(wanted);
  return (miss) => {
    if (!isOn(miss, host)) return false;
    const own = `${comparable(miss.path)}/`;
    if (own.includes(text) || comparable(miss.referrer ?? '').includes(text)) return true;
    return isUrl && own.includes(path) && (miss.host === null || isOn(miss, url.host));
  };
}
