import { inSlices } from '../support/slices.ts';
import type { Traffic } from './traffic.ts';

export type WithHits<Route> = Route & { hits: number; lastHit: string | null };

export async function withHits<Route extends { name: string }>(
  traffic: Traffic,
  routes: Route[],
): Promise<WithHits<Route>[]> {
  const counts = await traffic.hits(routes.map(({ name }) => name));
  const counted: WithHits<Route>[] = [];
  await inSlices(routes, (route) => {
    const count = counts.get(route.name);
    counted.push({ ...route, hits: count?.hits ?? 0, lastHit: count?.last ?? null });
  });
  return counted;
}
