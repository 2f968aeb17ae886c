import type { Router } from '../../lib/index.ts';
import { fitting, type MissFilter } from '../../lib/traffic/misses.ts';
import type { TrafficRecorder } from '../../lib/traffic/traffic.ts';
import { HttpRefusal, type Reply } from '../exchange.ts';
import { spreadsheet } from './spreadsheet.ts';

export function trafficOf({ traffic }: Router): TrafficRecorder {
  if (!traffic) throw new HttpRefusal(404, 'Traffic is not counted; create the router with traffic: true');
  return traffic as TrafficRecorder;
}

/** Resolves to how many patterns are new. Any visitor can choose a path, so a * in it stays text. */
export async function ignorePaths(router: Router, paths: string[]): Promise<number> {
  const traffic = trafficOf(router);
  const patterns = new Set(await traffic.ignored());
  const before = patterns.size;
  for (const path of paths) patterns.add(path.replaceAll('*', '%2A'));
  await traffic.ignore([...patterns]);
  return patterns.size - before;
}

export async function downloadMisses(router: Router, filter: MissFilter): Promise<Reply> {
  const traffic = trafficOf(router);
  const misses = await traffic.withSuggestions((await traffic.allMisses()).filter(fitting(filter)));
  const header = ['path', 'host', 'hits', 'last', 'referrer', 'suggestion'];
  return spreadsheet('404s.csv', header, misses, ({ path, host, hits, last, referrer, suggestion }) => [
    path,
    host,
    hits,
    last,
    referrer,
    suggestion?.path,
  ]);
}
