// When two definitions are the same route, and the name that follows from that.
import { hash } from 'node:crypto';
import { attempt, RouteError } from '../support/errors.ts';
import { decodePath, fold } from '../url/encoding.ts';
import type { MatchingOptions } from '../url/request.ts';
import { parseHost } from './conditions/host.ts';
import type { Definition } from './definition.ts';
import { isExact } from './pattern/segment-syntax.ts';

function sorted(record: Record<string, string> | undefined): [string, string][] | undefined {
  return record && Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Equal for definitions that have the same path as spelled, and the same conditions. */
export function addressKey({ type, path, host, methods, query, variant, requirements }: Definition): string {
  const kind = isExact(type, path) ? '' : (type ?? 'segment');
  const spelled = kind === '' || kind === 'segment' ? decodePath(path) : path;
  if (kind === '' && (host ?? methods ?? query ?? variant ?? requirements) === undefined) return spelled;
  const allowed = methods?.filter((method) => method !== 'HEAD' || !methods.includes('GET')).sort();
  return JSON.stringify([
    kind,
    spelled,
    host && parseHost(host),
    allowed,
    sorted(query),
    variant,
    sorted(requirements),
  ]);
}

/** For definitions with one `addressKey`: whether only their age would decide between them. */
export function areDuplicates(a: Definition, b: Definition): boolean {
  return (
    a.active !== false &&
    b.active !== false &&
    (a.priority ?? 0) === (b.priority ?? 0) &&
    (a.startsAt ?? -Infinity) < (b.endsAt ?? Infinity) &&
    (b.startsAt ?? -Infinity) < (a.endsAt ?? Infinity)
  );
}

/**
 * The name of a definition that has none: words from its path, and a digest of its address. The same address gets
 * the same name in every release, which is how a repeated import or seed finds its rows. `isFree` may turn a name down.
 */
export function generateName(definition: Definition, isFree: (name: string) => boolean): string {
  const text = decodePath(definition.path.slice(0, 200)).toLowerCase();
  // The same words either way; the Unicode classes are several times as slow.
  const words = text.match(/[\x80-\uffff]/.test(text) ? /[\p{L}\p{N}]+/gu : /[a-z0-9]+/g) ?? ['home'];
  const stem = words
    .join('-')
    .slice(0, 60)
    .replace(/[-\p{Cs}]$/u, '');
  // Joined into one flat string, which does not keep the whole digest alive.
  const base = [stem, hash('sha1', addressKey(definition)).slice(0, 8)].join('-');
  let name = base;
  for (let count = 2; !isFree(name); count++) name = `${base}-${count}`;
  return name;
}

/** Whether a name is of the kind that `generateName` makes. One that ends in a date is a person's. */
export function isGeneratedName(name: string): boolean {
  return /-(?!(?:19|20)\d\d[01]\d[0-3]\d)[\da-f]{8}(?:-\d+)?$/.test(name);
}

/** A pattern with each parameter as a mark, and their names in order. */
function withoutNames(path: string): { shape: string; names: string[] } {
  const names: string[] = [];
  const shape = path.replace(
    /\\.|([:*])([$_\p{ID_Start}][$\p{ID_Continue}]*|"[^"]+")/gu,
    (whole: string, sign?: string, name?: string) => {
      if (name === undefined) return whole.slice(1);
      names.push(name.replaceAll('"', ''));
      return `\0${sign}`;
    },
  );
  return { shape, names };
}

/**
 * Equal for definitions that a visitor's bookmark cannot tell apart: the same path, host, query and variant, whatever the
 * parameters are named. With `matching`, also whatever spelling the router ignores.
 */
export function bookmarkKey({ type, path, host, query, variant }: Definition, matching?: MatchingOptions): string {
  const isSegments = type === undefined || type === 'segment';
  let text = isSegments ? withoutNames(path).shape : path;
  if (isSegments || type === 'literal') text = decodePath(text);
  if (matching && !matching.sensitive && type !== 'regex') text = fold(text);
  if (matching && !matching.strict) text = text.replace(/\/$/, '');
  const hosts = host && attempt(() => parseHost(host));
  const kind = isSegments || type === 'literal' ? '' : type;
  return JSON.stringify([kind, text, hosts instanceof RouteError ? host : hosts, sorted(query), variant]);
}

/** The requirements of a definition by the place of their parameter, so that a rename does not change them. */
export function requirementsKey({ path, requirements }: Definition): string {
  const { names } = withoutNames(path);
  const entries = Object.entries(requirements ?? {}).map(
    ([name, source]) => `${names.includes(name) ? names.indexOf(name) : name} ${source}`,
  );
  return JSON.stringify(entries.sort());
}
