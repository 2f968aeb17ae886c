// Changes to many routes. Each is one write, with one undo.
import { editingOf } from '../../lib/router/editing.ts';
import type { BulkReport } from '../../lib/store/editing.ts';
import type { AdminRequest } from '../exchange.ts';

export const BULK_ACTIONS = ['enable', 'disable', 'delete'] as const;
export type BulkAction = (typeof BULK_ACTIONS)[number];
export const MAX_BULK = 500;

export async function bulk(
  { router, user }: AdminRequest,
  action: BulkAction,
  names: string[],
  cascade = false,
): Promise<BulkReport> {
  if (action === 'delete') {
    const { removed } = await router.store.remove(names, { actor: user.name, cascade });
    return { done: removed, refused: [] };
  }
  const patches = names.map((name) => ({ name, patch: { active: action === 'enable' } }));
  return editingOf(router).updateMany(patches, user.name);
}

/** Points each redirect of a chain straight at its end, where no visitor could tell. `only` is the name of one. */
export async function flatten({ router, user }: AdminRequest, only?: string): Promise<BulkReport> {
  const editing = editingOf(router);
  await router.sync();
  const shortcuts = (await editing.findShortcuts()).filter(({ name }) => only === undefined || name === only);
  const patches = shortcuts.map(({ name, redirect, shortcut }) => ({
    name,
    patch: { redirect: shortcut },
    expected: redirect,
  }));
  return editing.updateMany(patches, user.name);
}
