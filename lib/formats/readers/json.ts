// Our own JSON: a list of definitions, alone or as the member "routes".
import type { RouteDefinition } from '../../route/fields.ts';
import { isRecord } from '../../support/values.ts';
import { malformed, type Reader } from '../rule.ts';
import { linesOfItems, parseJson } from '../text/json.ts';

/** An export may tell of a route's use. */
function withoutHits(route: RouteDefinition): RouteDefinition {
  if (!isRecord(route) || !('hits' in route)) return route;
  const { hits, lastHit, ...definition } = route;
  return definition;
}

export const readJson: Reader = (text) => {
  const document = parseJson(text);
  const list = isRecord(document) ? document.routes : document;
  if (!Array.isArray(list)) throw malformed(1, 'The JSON is no list of routes; leave out --format to have it told');
  const lines = linesOfItems(text, list === document ? undefined : 'routes');
  return {
    rules: list.map((definition: RouteDefinition, index) => ({
      line: lines[index] ?? 1,
      definition: withoutHits(definition),
    })),
    winner: 'own',
  };
};
