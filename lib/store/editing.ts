// The writes that the admin needs beyond the store's public methods.
import type { Edit } from '../review/edit.ts';
import type { RouteError } from '../support/errors.ts';
import type { Database } from './database.ts';
import type { ListOptions } from './listing/listing.ts';
import { planUpdateWithSection } from './plans/moving/with-section.ts';
import { planUpdateMany, type NamedPatch } from './plans/update-many.ts';
import type { RoutePatch } from './plans/update.ts';
import type { StoredRoute } from './rows.ts';
import type { RouteStore, UpdateOptions } from './types.ts';
import type { Writer } from './write/writer.ts';

export interface BulkReport {
  /** The routes that are now as asked, whether or not they had to change. */
  done: string[];
  refused: { name: string; message: string }[];
}

export interface StoreEditing {
  /** One page of a list, and how long the whole list is. */
  listPage(options: ListOptions): Promise<{ routes: StoredRoute[]; total: number }>;
  /** Changes many routes in one write. A refusal of one leaves out that one alone. */
  updateMany(patches: readonly NamedPatch[], actor: string): Promise<BulkReport>;
  /** `store.update` for a page that moves, with `store.move` for what lies under it, as one write. */
  updateWithSection(
    name: string,
    patch: RoutePatch & { path: string },
    options: UpdateOptions & { dryRun?: boolean },
  ): Promise<Edit[]>;
}

export function storeEditing(
  { store, writer }: { store: RouteStore; writer: Writer },
  { dialect }: Database,
): StoreEditing {
  return {
    async listPage(options) {
      // A server does both at once. SQLite would take turns, and a last page spares it the second scan.
      const [routes, counted] = await Promise.all([
        store.list(options),
        dialect.scanRows ? undefined : store.count(options),
      ]);
      const { offset = 0, limit = Infinity } = options;
      const isLast = routes.length < limit && (routes.length > 0 || offset === 0);
      return { routes, total: isLast ? offset + routes.length : (counted ?? (await store.count(options))) };
    },

    updateWithSection(name, patch, options) {
      const { actor, dryRun } = options;
      return writer.write({ actor, dryRun, plan: (planning) => planUpdateWithSection(planning, name, patch, options) });
    },

    async updateMany(patches, actor) {
      const refusals = new Map<string, string>();
      const refuse = (name: string, error: RouteError): void => void refusals.set(name, error.message);
      await writer.write({
        actor,
        plan(planning) {
          refusals.clear();
          return planUpdateMany(planning, patches, refuse);
        },
        onRefused: ({ before }, error) => refuse(before!.definition.name, error),
      });
      return {
        done: [...new Set(patches.map(({ name }) => name))].filter((name) => !refusals.has(name)),
        refused: [...refusals].map(([name, message]) => ({ name, message })),
      };
    },
  };
}
