// Our own JSON: a list of definitions, alone or as the member "routes".
import { isRecord, type RouteDefinition } from '../route/definition.ts';
import { linesOfItems, parseJson } from './json-text.ts';
import { malformed, type Reader } from './rule.ts';

export const readJson: Reader = (text) => {
  const document = parseJson(text);
  const list = isRecord(document) ? document.routes : document;
  if (!Array.isArray(list))
    throw malformed(1, 'The JSON is neither a list of routes, nor a vercel.json with redirects or rewrites');
  const lines = linesOfItems(text, list === document ? undefined : 'routes');
  return {
    rules: list.map((definition: RouteDefinition, index) => ({ line: lines[index] ?? 1, definition })),
    winner: 'own',
  };
};

/** One route a line, so that an export diffs well. */
export function* writeJson(routes: readonly RouteDefinition[]): Generator<string> {
  yield '[';
  for (const [index, route] of routes.entries()) yield `${index > 0 ? ',' : ''}\n  ${JSON.stringify(route)}`;
  yield '\n]\n';
}
