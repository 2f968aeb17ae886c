import { parseQueryTerms } from '../../route/conditions/query.ts';
import type { Definition } from '../../route/definition.ts';
import { hostOutlines } from '../../route/pattern/outline.ts';
import { hashText, mix } from '../../support/hash.ts';
import type { RouteRequest } from '../../url/request.ts';

/** The scope of a route that applies to every host, variant and query. */
export const EVERYWHERE = 0;
const ONLY_EVERYWHERE: readonly number[] = [EVERYWHERE];
const MAX_KNOWN = 100;
const SEED = { host: 1, hostSuffix: 2, variant: 3, query: 4 };

function hashQuery(keys: readonly string[], valueOf: (key: string) => string): number {
  return keys.reduce((hash, key) => mix(hashText(hash, key), hashText(0, valueOf(key))), SEED.query);
}

/** Adds each scope narrowed by each of the hashes. */
function narrow(scopes: readonly number[], hashes: readonly number[]): readonly number[] {
  const all = scopes.slice();
  for (const scope of scopes) for (const hash of hashes) all.push(mix(scope, hash));
  return all;
}

/**
 * A scope is the hash of a route's host, variant and fixed query values. The index files paths by scope, so ten
 * thousand shops that each have /about, or as many rows for /index.php?id=…, are not each other's candidates.
 */
export class Scopes {
  readonly #known = new Set([EVERYWHERE]);
  #hasHosts = false;
  #hasHostPatterns = false;
  #hasVariants = false;
  /** The sets of query keys that some route fixes, under their first key. */
  readonly #keySets = new Map<string, Map<string, string[]>>();

  /** The scopes that a definition is filed under. From now on, requests look there too. */
  register(definition: Definition): number[] {
    const scopes = this.#scopesOf(definition);
    for (const scope of scopes) if (this.#known.size < MAX_KNOWN) this.#known.add(scope);
    return scopes;
  }

  /** The first few scopes that were registered, `EVERYWHERE` first. `explain` looks there for near misses. */
  get known(): number[] {
    return [...this.#known];
  }

  #scopesOf({ host, variant, query }: Definition): number[] {
    let scopes = [EVERYWHERE];
    if (host !== undefined) {
      scopes = hostOutlines(host).map((outline) => {
        if (outline[0] === '*') this.#hasHostPatterns = true;
        else this.#hasHosts = true;
        return mix(
          EVERYWHERE,
          outline[0] === '*' ? hashText(SEED.hostSuffix, outline, 1) : hashText(SEED.host, outline),
        );
      });
    }
    if (variant !== undefined) {
      this.#hasVariants = true;
      scopes = scopes.map((scope) => mix(scope, hashText(SEED.variant, variant)));
    }
    const fixed = new Map(
      parseQueryTerms(query ?? {}).flatMap(({ key, value }) => (value === undefined ? [] : [[key, value]])),
    );
    if (fixed.size === 0) return scopes;
    const keys = [...fixed.keys()];
    const keySets = this.#keySets.get(keys[0]!) ?? new Map<string, string[]>();
    this.#keySets.set(keys[0]!, keySets.set(JSON.stringify(keys), keys));
    return scopes.map((scope) =>
      mix(
        scope,
        hashQuery(keys, (key) => fixed.get(key)!),
      ),
    );
  }

  /** Every scope that may hold a route for this request, `EVERYWHERE` first. */
  of(request: RouteRequest): readonly number[] {
    let scopes = ONLY_EVERYWHERE;
    if (this.#hasHosts || this.#hasHostPatterns) scopes = narrow(scopes, this.#hostHashes(request.host));
    if (this.#hasVariants)
      scopes = narrow(
        scopes,
        request.variants.map((variant) => hashText(SEED.variant, variant)),
      );
    if (this.#keySets.size > 0 && request.search !== '') scopes = narrow(scopes, this.#queryHashes(request.query));
    return scopes;
  }

  #hostHashes(host: string): number[] {
    const hashes = this.#hasHosts ? [hashText(SEED.host, host)] : [];
    if (!this.#hasHostPatterns) return hashes;
    for (let dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', dot + 1)) {
      hashes.push(hashText(SEED.hostSuffix, host, dot));
    }
    hashes.push(hashText(SEED.hostSuffix, ''));
    return hashes;
  }

  #queryHashes(query: ReadonlyMap<string, string>): number[] {
    const hashes: number[] = [];
    for (const first of query.keys()) {
      for (const keys of this.#keySets.get(first)?.values() ?? []) {
        if (keys.every((key) => query.has(key))) hashes.push(hashQuery(keys, (key) => query.get(key)!));
      }
    }
    return hashes;
  }
}
