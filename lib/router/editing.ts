// What the admin and the CLI need of a router, beyond its public members.
import { addressNamed, countPagesUnder, findPages, type Address } from '../inspect/addresses.ts';
import { checkUrls, type UrlCheck } from '../inspect/check-urls.ts';
import type { Existence } from '../inspect/explain.ts';
import { chainsAfter, leadingTo } from '../inspect/leading-to.ts';
import { findShortcuts, type Shortcut } from '../inspect/problems/shortcuts.ts';
import type { Tiers } from '../resolve/tiers.ts';
import type { Edit } from '../review/edit.ts';
import type { NamedDefinition } from '../route/definition.ts';
import { storeEditing, type StoreEditing } from '../store/editing.ts';
import type { RouteTable } from '../table/table.ts';
import type { Connected } from './connect.ts';
import type { Router } from './types.ts';

export interface Editing extends StoreEditing {
  addressNamed(name: string): Address | undefined;
  findPages(text: string, limit: number): Promise<Address[]>;
  countPagesUnder(page: Address & { name: string }): Promise<number>;
  leadingTo(names: readonly string[]): Promise<NamedDefinition[]>;
  chainsAfter(edits: readonly Edit[]): Promise<string[][]>;
  findShortcuts(): Promise<Shortcut[]>;
  checkUrls(urls: readonly string[]): Promise<UrlCheck[]>;
  /** Whether the application has the `variants` option. */
  hasVariants: boolean;
}

export function createEditing(
  tiers: Tiers<RouteTable>,
  connected: Connected,
  existence: () => Existence,
  hasVariants: boolean,
): Editing {
  return {
    ...storeEditing(connected, connected.database),
    addressNamed: (name) => addressNamed(tiers, name),
    findPages: (text, limit) => findPages(tiers, text, limit),
    countPagesUnder: (page) => countPagesUnder(tiers, page),
    leadingTo: (names) => leadingTo(tiers.with(tiers.stored), names),
    chainsAfter: (edits) => chainsAfter(tiers, edits),
    findShortcuts: () => findShortcuts(tiers),
    checkUrls: (urls) => checkUrls(tiers, urls, existence()),
    hasVariants,
  };
}

/** From the global registry, as the router and the admin may be loaded in different module formats. */
export const EDITING = Symbol.for('koa-routebook.editing');

export function editingOf(router: Router): Editing {
  return (router as Router & { [EDITING]: Editing })[EDITING];
}
