// The defaults of a page, read for each request. Mostly they are one id, as in {"pageId":7}, with the key of the page
// before. Those are read here, because `JSON.parse` would be the dearest step of the short way.
import type { Params } from '../route/definition.ts';
import { ACTION_FIELDS } from '../route/target/target.ts';
import { attempt, RouteError } from '../support/errors.ts';
import { parseObject } from './packed.ts';

const ONE_ID = /^(\{"[a-z]\w*":)\d+\}$/;
const MAX_DIGITS = 9;
const ZERO = 48;

/** The last key of such an id, and all that stands before its digits. */
let known = { key: 'id', start: '{"id":' };

function readKnownId(line: string, at: number): number | undefined {
  const { start } = known;
  const close = line.length - 1;
  for (let offset = 0; offset < start.length; offset++) if (line[at++] !== start[offset]) return undefined;
  if (line[close] !== '}' || line[at] === '0' || at >= close || close - at > MAX_DIGITS) return undefined;
  let id = 0;
  for (; at < close; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    id = id * 10 + digit;
  }
  return id;
}

function parseDefaults(json: string): Params | undefined {
  const params = attempt(() => parseObject<Params>('defaults', json) ?? {});
  if (params instanceof RouteError || ACTION_FIELDS.some((field) => params[field] !== undefined)) return undefined;
  const start = ONE_ID.exec(json)?.[1];
  if (start !== undefined && start !== known.start) known = { key: Object.keys(params)[0]!, start };
  return params;
}

/** The JSON from `at` to the end of a line. `undefined` if it is broken, or has a say in which action runs. */
export function readDefaults(line: string, at: number): Params | undefined {
  const id = readKnownId(line, at);
  if (id === undefined) return parseDefaults(line.slice(at));
  const params: Params = {};
  params[known.key] = id;
  return params;
}
