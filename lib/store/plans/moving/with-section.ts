import { Section } from '../../../route/section.ts';
import type { Change } from '../../write/save.ts';
import type { Planning } from '../planning.ts';
import { planUpdate, type RoutePatch } from '../update.ts';
import { withRedirectsLeft } from './leave-redirects.ts';
import { planMove } from './move.ts';

/** An edit that moves a page, and with it all that lies under the page. The first change is the page's own. */
export async function planUpdateWithSection(
  planning: Planning,
  name: string,
  patch: RoutePatch & { path: string },
  { version, redirectOld }: { version?: number; redirectOld?: boolean },
): Promise<Change[]> {
  const { sensitive } = planning.options;
  const { row, changes: own } = await planUpdate(planning, name, patch, { version });
  const { path, host } = row.definition;
  const [from, to] = [new Section(path, 'path', sensitive), new Section(patch.path, 'path', sensitive)];
  const moved = await planMove(planning, { from, to, host, redirectOld: false });
  const changed = new Set(own.map(({ before }) => before?.id));
  const changes = own.concat(moved.filter(({ before }) => !changed.has(before?.id)));
  return redirectOld ? withRedirectsLeft(planning, changes) : changes;
}
