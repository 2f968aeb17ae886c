// The writes that the admin needs beyond the store's public methods.
import type { Edit } from '../review/edit.ts';
import type { RouteError } from '../support/errors.ts';
import { planUpdateWithSection } from './plans/moving/with-section.ts';
import { planUpdateMany, type NamedPatch } from './plans/update-many.ts';
import type { RoutePatch } from './plans/update.ts';
import type { UpdateOptions } from './types.ts';
import type { Writer } from './write/writer.ts';

export interface BulkReport {
  /** The routes that are now as asked, whether or not they had to change. */
  done: string[];
  refused: { name: string; message: string }[];
}

export interface StoreEditing {
  /** Changes many routes in one write. A refusal of one leaves out that one alone. */
  updateMany(patches: readonly NamedPatch[], actor: string): Promise<BulkReport>;
  /** `store.update` for a page that moves, with `store.move` for what lies under it, as one write. */
  updateWithSection(
    name: string,
    patch: RoutePatch & { path: string },
    options: UpdateOptions & { dryRun?: boolean },
  ): Promise<Edit[]>;
}

export function storeEditing(writer: Writer): StoreEditing {
  return {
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
