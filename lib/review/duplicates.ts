import type { NamedDefinition } from '../route/definition.ts';
import { addressKey, areDuplicates, isGeneratedName } from '../route/identity.ts';
import { attempt, quote, refusal, RouteError } from '../support/errors.ts';
import type { Draft } from './draft.ts';
import type { Edit, RefuseEdit } from './edit.ts';

type ByAddress = Map<string, NamedDefinition[]>;

/** Up to this many neighbours are compared directly. More are grouped once, to keep a large write linear. */
const FEW = 8;

function group(byAddress: ByAddress, definition: NamedDefinition, key = addressKey(definition)): void {
  const same = byAddress.get(key);
  if (same) same.push(definition);
  else byAddress.set(key, [definition]);
}

/** Finds, for each definition of a write in turn, an earlier route that it could not be told from. */
class DuplicateFinder {
  readonly #draft: Draft;
  readonly #accepted: ByAddress = new Map();
  readonly #crowded = new Map<number, ByAddress>();

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** A definition that has no duplicate is remembered for the ones after it. */
  check(definition: NamedDefinition): RouteError | undefined {
    const key = addressKey(definition);
    const duplicate =
      this.#accepted.get(key)?.find((other) => areDuplicates(definition, other)) ??
      this.#stored(definition)
        ?.get(key)
        ?.find((other) => this.#draft.keeps(other) && areDuplicates(definition, other));
    if (!duplicate) return void group(this.#accepted, definition, key);
    return refusal(
      'duplicate',
      'path',
      `${isGeneratedName(duplicate.name) ? 'Another route' : `The route ${quote(duplicate.name)}`} already has ${quote(duplicate.path)} with the same conditions; edit that one, or give this one another path, condition or priority`,
    );
  }

  #stored(definition: NamedDefinition): ByAddress | undefined {
    if (this.#draft.base.size === 0) return undefined;
    const { bucket, count, rows } = this.#draft.base.neighbours(definition);
    let byAddress = this.#crowded.get(bucket);
    if (byAddress || count === 0) return byAddress;
    byAddress = new Map();
    for (const row of rows()) {
      const stored = row.definition();
      if (!(stored instanceof RouteError)) attempt(() => group(byAddress, stored));
    }
    if (count > FEW) this.#crowded.set(bucket, byAddress);
    return byAddress;
  }
}

export function* checkDuplicates(draft: Draft, edits: readonly Edit[], refuse: RefuseEdit): Generator<void> {
  const finder = new DuplicateFinder(draft);
  for (const edit of edits) {
    const error = edit.after && finder.check(edit.after);
    if (error) refuse(edit, error);
    yield;
  }
}
