import type { NamedDefinition } from './definition.ts';

/** One row's part in a write: added (no `before`), changed, or removed (no `after`). */
export interface Edit {
  before?: { id: number; definition: NamedDefinition };
  after?: NamedDefinition;
}
