// Which redirects lead to a route, and the chains that a write would make.
import type { Tiers } from '../resolve/tiers.ts';
import { Draft } from '../review/draft.ts';
import type { Edit } from '../review/edit.ts';
import { LoopFinder } from '../review/loops.ts';
import { mayYetApply, type NamedDefinition } from '../route/definition.ts';
import { chooseReference, referencesIn } from '../route/target/reference.ts';
import { RouteError } from '../support/errors.ts';
import { inSlices } from '../support/slices.ts';
import type { Rows } from '../table/layered.ts';
import { RouteTable } from '../table/table.ts';
import { urlOf } from '../url/request.ts';
import { followWay, locationsOf } from './problems/way.ts';

/** Each step back costs a pass over the table. */
const MAX_STEPS = 5;

/** Whether a route's own target is one of `ends`. */
function leadsInto(tiers: Tiers<Rows>, definition: NamedDefinition, ends: RouteTable): boolean {
  const { redirect, rewrite, host, variant } = definition;
  const readings = referencesIn(redirect);
  if (readings.length > 0) {
    const { name } = chooseReference(readings, (each) => tiers.isNamed(each));
    return ends.has(name) && tiers.codeTierOf(name) === undefined;
  }
  const target = redirect ?? rewrite;
  if (target === undefined || !mayYetApply(definition)) return false;
  const isLocal = target[0] === '/';
  const conditions = { host: isLocal ? host : undefined, variants: variant === undefined ? [] : [variant] };
  const request = tiers.parse(isLocal ? tiers.parts.prefix + target : target, conditions);
  if (!request) return false;
  // A redirect for every host leads to a page of one host too.
  const mayBeThere = isLocal && host === undefined ? ends.nearby(request) : ends.candidates(request);
  if (mayBeThere.length === 0) return false;
  const winner = tiers.stored.best(request)?.route;
  if (!winner) return isLocal && mayBeThere.some((end) => end.match(request) === 'host');
  const isOwn = isLocal || request.host === host || winner.host !== undefined || tiers.isAtOrigin(request);
  return isOwn && ends.has(winner.name);
}

/** The stored redirects and rewrites that lead to any of these stored routes, also by way of each other. */
export async function leadingTo(tiers: Tiers<Rows>, names: readonly string[]): Promise<NamedDefinition[]> {
  const known = new Set(names);
  const found: NamedDefinition[] = [];
  const ends = new RouteTable({ ...tiers.parts.options, cacheSize: 1000, onBroken: undefined });
  const links: NamedDefinition[] = [];
  await inSlices(tiers.stored.rows(), (row) => {
    const definition = row.definition();
    if (definition instanceof RouteError) return;
    if (known.has(definition.name)) ends.add(definition, row.id);
    else if (definition.redirect ?? definition.rewrite) links.push(definition);
  });
  for (let step = 0, count = -1; step < MAX_STEPS && found.length > count; step++) {
    count = found.length;
    await inSlices(links, (link) => {
      if (known.has(link.name) || !leadsInto(tiers, link, ends)) return;
      known.add(link.name);
      ends.add(link, ends.size);
      found.push(link);
    });
  }
  return found;
}

/** The URLs of each way with more than one redirect that the edits would be part of. */
export async function chainsAfter(live: Tiers<Rows>, edits: readonly Edit[]): Promise<string[][]> {
  const draft = new Draft(live.stored, live.parts.options);
  await inSlices(edits, (edit) => draft.apply(edit));
  const tiers = live.with(draft);
  const written = edits.flatMap(({ after }) => (after?.redirect === undefined ? [] : after.name));
  const earlier = live.stored.size > 0 ? await leadingTo(tiers, written) : [];
  const finder = new LoopFinder(tiers);
  const chains: string[][] = [];
  await inSlices([...written, ...earlier.map(({ name }) => name)], (name) => {
    const route = draft.get(name);
    const request = route && finder.start(route);
    const way = request && followWay(tiers, request);
    const locations = way?.hops[0]?.route.name === name ? locationsOf(way) : [];
    if (locations.length > 1) chains.push([urlOf(request!), ...locations]);
  });
  return chains;
}
