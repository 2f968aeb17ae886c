// What a handler takes and gives: plain data. Koa stays in index.ts.
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Router } from '../lib/index.ts';
import { chunks } from '../lib/support/slices.ts';

export interface AdminUser {
  /** Who the history names. */
  name: string;
  readOnly?: boolean;
}

export interface AdminRequest {
  router: Router;
  user: AdminUser;
  /** The admin's path as the browser sees it, with no trailing slash. */
  base: string;
  /** Whether the user came in by the built-in sign-in. */
  canSignOut: boolean;
  params: Record<string, string>;
  query: URLSearchParams;
  body: Body;
}

export interface Body {
  /** Whether it says that it is JSON. */
  isJson: boolean;
  json(mebibytes?: number): Promise<unknown>;
  form(): Promise<URLSearchParams>;
  file(): Promise<Uint8Array | string>;
}

export interface Reply {
  status?: number;
  type?: string;
  body?: string | Buffer | Readable;
  headers?: Record<string, string>;
}

export interface Endpoint {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below the admin's path. */
  path: string;
  /** For a POST that changes nothing, and so is open to a user who may only read. */
  harmless?: boolean;
  handle: (request: AdminRequest) => Reply | Promise<Reply>;
}

/** A refusal that is about the request, not about a route. */
export class HttpRefusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function json(data: unknown, status = 200): Reply {
  return { status, type: 'json', body: JSON.stringify(data) };
}

/** `{ [key]: items }`, written a little at a time, as a long list would hold up requests. */
export function jsonList(key: string, items: readonly unknown[]): Reply {
  async function* pieces(): AsyncGenerator<string> {
    let separator = '';
    yield `{"${key}":[`;
    for (const chunk of chunks(items, 500)) {
      yield separator + JSON.stringify(chunk).slice(1, -1);
      separator = ',';
      await setImmediate();
    }
    yield ']}';
  }
  return { type: 'json', body: Readable.from(pieces()) };
}

export function attachment(file: string, type: string, body: string): Reply {
  return { type, body, headers: { 'Content-Disposition': `attachment; filename="${file}"` } };
}

type Query = Record<string, string | number | undefined | null>;

export function link(base: string, path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([key, value]): [string, string][] =>
    value == null || value === '' ? [] : [[key, String(value)]],
  );
  return `${base}${path}${pairs.length > 0 ? `?${new URLSearchParams(pairs).toString()}` : ''}`;
}

export function seeOther(location: string): Reply {
  return { status: 303, headers: { Location: location } };
}
