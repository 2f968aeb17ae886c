import type { NamedDefinition } from '../../route/definition.ts';
import { parseDefinition } from '../../route/schema.ts';
import { ROUTE_SCHEME } from '../../route/target/reference.ts';
import { attempt, quote, refusal, RouteError, within } from '../../support/errors.ts';
import { chunks, inSlices } from '../../support/slices.ts';
import { readImage } from '../history.ts';
import { pagesOf, rowsNamed } from '../reading.ts';
import { sameDefinition, type Columns, type Row } from '../rows.ts';
import { withoutRefused, type OnRefused } from '../write/refusals.ts';
import type { Change } from '../write/save.ts';
import type { Planning } from './planning.ts';
import { findReferrers } from './referrers.ts';

interface Undo {
  was: Row | undefined;
  became: Row | undefined;
}

async function readBatch({ trx, database: { history } }: Planning, id: number): Promise<Undo[]> {
  const entry = Number.isSafeInteger(id)
    ? ((await trx(history).where({ id }).first('batch', 'size')) as Columns | undefined)
    : undefined;
  if (!entry) throw refusal('not-found', 'id', `The history has no entry ${id}; it may have been pruned`);
  const undos: Undo[] = [];
  for await (const page of pagesOf(() => trx(history).where({ batch: entry.batch }).select('id', 'before', 'after'))) {
    undos.push(...page.map(({ before, after }) => ({ was: readImage(before), became: readImage(after) })));
  }
  if (undos.length < Number(entry.size))
    throw refusal('not-found', 'id', `Part of the write of entry ${id} has been pruned from the history`);
  return undos.filter(({ was, became }) => was ?? became);
}

function changedSince(name: string, how: string): RouteError {
  return refusal('conflict', 'id', `The route ${quote(name)} ${how} since; undo that first, or change it by hand`);
}

/** A removed row gets its id back, and with it its age, unless the sequence could hand that id out again. */
async function keepFreeIds({ trx, database: { routes } }: Planning, changes: Change[]): Promise<void> {
  const [{ top }] = (await trx(routes).max({ top: 'id' })) as [{ top: unknown }];
  for (const chunk of chunks(
    changes.filter(({ id }) => id !== undefined),
    500,
  )) {
    const taken = new Set(
      (
        await trx(routes)
          .whereIn(
            'id',
            chunk.map(({ id }) => id!),
          )
          .pluck('id')
      ).map(Number),
    );
    for (const change of chunk) if (taken.has(change.id!) || !(change.id! < Number(top))) change.id = undefined;
  }
}

/** The change that undoes one entry. It has a `refusal` if the route is no longer as the write left it. */
function undoing({ check }: Planning, { was, became }: Undo, current: Map<string, Row>): Change {
  const before = became && current.get(became.definition.name);
  if (became && !(before && sameDefinition(before.definition, became.definition))) {
    const how = before ? 'was edited' : 'was removed or renamed';
    return { before, after: became.definition, refusal: changedSince(became.definition.name, how) };
  }
  if (!was) return { before };
  const after = was.definition;
  const fault = attempt(() => check(parseDefinition(after) as NamedDefinition, true));
  if (fault instanceof RouteError)
    return { before, after, refusal: within(`route ${quote(after.name)} as it was`, fault) };
  return before ? { before, after } : { after, id: was.id, lastVersion: was.version };
}

/** A page that cannot move back needs the redirect that its move left, so the two stand or fall together. */
function tieRedirectsToPages(changes: Change[]): void {
  const moves = changes.filter(({ before, after }) => before && after && before.definition.redirect === undefined);
  const byReference = new Map(moves.map((change) => [ROUTE_SCHEME + change.before!.definition.name, change]));
  for (const change of changes) {
    if (!change.after) change.cause = byReference.get(change.before!.definition.redirect ?? '');
  }
}

/** Refuses to bring back a name that another route has by now. */
function refuseTakenNames(changes: Change[], current: Map<string, Row>): void {
  const freed = new Set(changes.map(({ before }) => before?.definition.name));
  for (const change of changes) {
    const name = change.after?.name ?? '';
    if (current.has(name) && !freed.has(name)) change.refusal ??= changedSince(name, 'was created again');
  }
}

/** Refuses to take a name away from redirects that were pointed at it later. */
async function refuseOrphans(planning: Planning, changes: Change[]): Promise<void> {
  const losing = new Map(changes.flatMap((change) => (change.before ? [[change.before.definition.name, change]] : [])));
  for (const { after } of changes) if (after) losing.delete(after.name);
  const touched = new Set(changes.map(({ before }) => before?.id));
  for (const { id, definition, reference } of await findReferrers(planning, [...losing.keys()])) {
    if (touched.has(id)) continue;
    const message = `The redirect ${quote(definition.name)} points to ${definition.redirect}; point it elsewhere or remove it first`;
    losing.get(reference.name)!.refusal ??= refusal('referenced', 'id', message);
  }
}

/** Undoes the whole write that a history entry is part of. With `onRefused`, it undoes as much of it as can be. */
export async function planRevert(planning: Planning, id: number, onRefused?: OnRefused): Promise<Change[]> {
  const undos = await readBatch(planning, id);
  const names = new Set(undos.flatMap(({ was, became }) => [was, became].flatMap((row) => row?.definition.name ?? [])));
  const current = await rowsNamed(planning.trx, planning.database, [...names]);
  let changes: Change[] = [];
  await inSlices(undos, (undo) => changes.push(undoing(planning, undo, current)));
  if (onRefused) tieRedirectsToPages(changes);
  changes = withoutRefused(changes, onRefused);

  // A route that stays as it is may need a name that another change would take or remove.
  let count: number;
  do {
    count = changes.length;
    refuseTakenNames(changes, current);
    await refuseOrphans(planning, changes);
    changes = withoutRefused(changes, onRefused);
  } while (changes.length < count);

  changes.sort((a, b) => (a.id ?? 0) - (b.id ?? 0));
  await keepFreeIds(planning, changes);
  return changes;
}
