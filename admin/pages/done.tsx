// After a write: back to the page that the editor came from, with a word on what happened.
import type { VNode } from 'preact';
import { link, seeOther, type Reply } from '../exchange.ts';
import { plural } from '../words.ts';
import { Notice, Time } from './parts.tsx';

/** The query carries only a key and a count, so that no link can put words into the admin's mouth. */
const DONE = {
  saved: 'Saved. It is live.',
  moved: 'Saved, and live. #page moved.',
  savedForLater: 'Saved. It is not live yet, and starts on',
  savedOff: 'Saved. It is not live, as it is disabled or has ended.',
  savedIdle: 'Saved, but it does not answer. The trial beside the form says why.',
  enable: '#route enabled.',
  disable: '#route disabled.',
  delete: '#route deleted. History can bring them back.',
  reverted: 'Undone.',
  revertedSome: 'Undone for #route. The others stay as they are.',
  flattened: '#chain flattened. History can undo it.',
  redirected: '#redirect added, and live.',
  dismissed: 'Taken off the list.',
  ignored: 'The patterns are saved.',
  ignoredMany: '#pattern added to the addresses to ignore.',
};
const NOTICE_KEYS = ['done', 'count', 'at'];

type Done = keyof typeof DONE;

/** A page of the admin with its query, fit to be passed on as `back`. */
export function here(path: string, query: URLSearchParams, changes: Parameters<typeof link>[2] = {}): string {
  const kept = [...query].filter(([key]) => !NOTICE_KEYS.includes(key));
  return link('', path, { ...Object.fromEntries(kept), ...changes });
}

/** `back` comes from a request, so anything but a page of the admin counts as absent. */
export function backOr(back: string | null | undefined, otherwise: string): string {
  return /^\/[a-z]*(?:\?[!"$-~]*)?$/.test(back ?? '') ? back! : otherwise;
}

/** `page` is below the admin's path, and may have a query. */
export function done(base: string, page: string, what: Done, details: Parameters<typeof link>[2] = {}): Reply {
  const { pathname, searchParams } = new URL(page, 'http://localhost');
  return seeOther(link(base, pathname, { ...Object.fromEntries(searchParams), ...details, done: what }));
}

export function DoneNotice({ query }: { query: URLSearchParams }): VNode | null {
  const what = query.get('done') ?? '';
  if (!Object.hasOwn(DONE, what)) return null;
  const count = Number(query.get('count')) || 0;
  const text = DONE[what as Done].replace(/#(\w+)/, (_whole, noun: string) => plural(count, noun));
  const at = what === 'savedForLater' && new Date(Number(query.get('at'))).toJSON();
  return (
    <Notice tone={what === 'savedIdle' ? 'warn' : 'good'}>
      {text} {at && <Time at={at} />}
    </Notice>
  );
}
