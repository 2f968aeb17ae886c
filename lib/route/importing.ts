// What an import asks of `store.apply` beyond its public options.
import type { Edit, NamedDefinition } from './definition.ts';

/** Registered, since each entry point of the package is bundled apart. */
export const IMPORTING: unique symbol = Symbol.for('koa-routebook.importing');

export interface Importing {
  /** For the history. */
  file?: string;
  /** Told what the write did, or would do. */
  onWritten?(changes: readonly Edit[]): void;
  /** Asked of each stored route that `replace` would remove. */
  spares(route: NamedDefinition): boolean;
}
