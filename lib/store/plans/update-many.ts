import { attempt, refusal, RouteError } from '../../support/errors.ts';
import { inSlices } from '../../support/slices.ts';
import { rowsNamed } from '../reading.ts';
import { sameDefinition, type Row } from '../rows.ts';
import type { Change } from '../write/save.ts';
import { checkRow, type Planning } from './planning.ts';
import { mergePatch, type RoutePatch } from './update.ts';

/** A change to one of many routes. It cannot rename. */
export interface NamedPatch {
  name: string;
  patch: Omit<RoutePatch, 'name'>;
  /** The redirect that the patch was worked out from. If the route has another by now, it is refused. */
  expected?: string;
}

function changeOf(
  { check }: Planning,
  { name, patch, expected }: NamedPatch,
  row: Row | undefined,
): Change | undefined {
  const before = checkRow(row, name, undefined);
  if (expected !== undefined && before.definition.redirect !== expected)
    throw refusal('conflict', '', 'It was changed meanwhile');
  const after = mergePatch(before.definition, patch);
  check(after);
  return sameDefinition(before.definition, after) ? undefined : { before, after };
}

export async function planUpdateMany(
  planning: Planning,
  patches: readonly NamedPatch[],
  refuse: (name: string, error: RouteError) => void,
): Promise<Change[]> {
  const byName = new Map(patches.map((each) => [each.name, each]));
  const rows = await rowsNamed(planning.trx, planning.database, [...byName.keys()]);
  const changes: Change[] = [];
  await inSlices(byName.values(), (each) => {
    const change = attempt(() => changeOf(planning, each, rows.get(each.name)));
    if (change instanceof RouteError) refuse(each.name, change);
    else if (change) changes.push(change);
  });
  return changes;
}
