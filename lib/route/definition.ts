import type { RouteDefinition } from './fields.ts';

export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };
export type Params = Record<string, JsonValue>;

/** A definition in its one normal form: times in epoch milliseconds, and nothing that is empty or a default. */
export interface Definition extends RouteDefinition {
  startsAt?: number;
  endsAt?: number;
}

export interface NamedDefinition extends Definition {
  name: string;
}

/** One row's part in a write: added (no `before`), changed, or removed (no `after`). */
export interface Edit {
  before?: { id: number; definition: NamedDefinition };
  after?: NamedDefinition;
}

export const TARGET_KINDS = ['redirect', 'controller', 'rewrite', 'status', 'pass'] as const;
export type TargetKind = (typeof TARGET_KINDS)[number];

export function targetKind(definition: Omit<RouteDefinition, 'path'>): TargetKind {
  if (definition.redirect !== undefined) return 'redirect';
  if (definition.rewrite !== undefined) return 'rewrite';
  if (definition.pass) return 'pass';
  return definition.status === undefined ? 'controller' : 'status';
}

/** A copy that shares nothing with the original. Several times faster than `structuredClone` on small values. */
export function cloneJson<T extends JsonValue>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(cloneJson) as T;
  // Not a spread: on Node 20, adding a property to an object made by one takes a microsecond.
  const copy: Params = {};
  for (const key in value as Params) {
    const inner = cloneJson((value as Params)[key]!);
    if (key === '__proto__')
      Object.defineProperty(copy, key, { value: inner, enumerable: true, writable: true, configurable: true });
    else copy[key] = inner;
  }
  return copy as T;
}

/** Names of variants and controllers may come from a request and end up in a file's name, so they are plain words. */
export const PLAIN_NAME = /^(?!.{0,190}\.\.)[\p{L}\p{N}$][\p{L}\p{N}$_.-]{0,190}$/u;

/** Whether a route is enabled and has not ended. It may not have started. */
export function mayYetApply({ active, endsAt = Infinity }: Definition): boolean {
  return active !== false && endsAt > Date.now();
}

/** Whether a route is enabled and inside its window. */
export function isLive(definition: Definition): boolean {
  return mayYetApply(definition) && (definition.startsAt ?? 0) <= Date.now();
}

/** Whether visitors see content at its address: it runs an action, or is a rewrite. */
export function showsContent(definition: Definition): boolean {
  const kind = targetKind(definition);
  return kind === 'controller' || kind === 'rewrite';
}
