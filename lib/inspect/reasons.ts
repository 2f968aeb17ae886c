// Why a route lost, in words for an editor.
import type { SkipReason } from '../resolve/outcome.ts';
import type { Rule } from '../route/precedence.ts';
import type { Mismatch, Route } from '../route/route.ts';
import { quote } from '../support/errors.ts';
import { describeQuery } from './summary.ts';

const OUTRANKED: Record<Rule, string> = {
  priority: 'has a higher priority',
  variant: 'is for a more specific variant',
  host: 'names the host more exactly',
  path: 'has a more specific path',
  query: 'has more query conditions',
  methods: 'names the method',
  spelling: 'is spelled exactly as requested',
  age: 'is equally specific and older',
};

export function outrankedReason(winner: string | undefined, rule: Rule | undefined): string {
  const who = winner === undefined ? 'A static route' : quote(winner);
  return rule ? `${who} ${OUTRANKED[rule]}` : `${who} is in code, which is tried first`;
}

export function mismatchReason(mismatch: Mismatch, { definition, methods }: Route): string {
  const { host, variant, query, requirements, startsAt, endsAt } = definition;
  const time = (word: string, at: number | undefined): string =>
    at === undefined ? '' : ` ${word} ${new Date(at).toJSON()}`;
  return {
    path: `Its path${requirements ? ' with its requirements' : ''} does not match`,
    inactive: 'It is disabled',
    method: `It is only for ${methods?.join(', ')}`,
    variant: `It is only for the variant ${variant}`,
    window: `It applies only${time('from', startsAt)}${time('until', endsAt)}`,
    host: `It is only for the host ${host}`,
    query: `It needs the query ${describeQuery(query)}`,
  }[mismatch];
}

export function skipReason(reason: SkipReason): string {
  if (reason === 'same-url') return 'It would lead to the very URL requested';
  return reason === 'reserved'
    ? 'The path, or the path that it rewrites to, is reserved'
    : `Its target has no URL (${reason.message})`;
}
