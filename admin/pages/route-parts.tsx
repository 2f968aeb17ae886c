// A route as an editor knows it: by its address, and where that leads.
import type { VNode } from 'preact';
import type { RouteDefinition, RouteMatch, Target } from '../../lib/index.ts';
import { describeTarget, writtenTarget } from '../../lib/inspect/summary.ts';
import { isGeneratedName } from '../../lib/route/identity.ts';
import { link } from '../exchange.ts';
import { addressNamed, plural, readable, targetInWords, writtenAddress } from '../words.ts';
import { Notice, Some, Tag } from './parts.tsx';
import { useSite } from './site.ts';

export function TargetOf({ target }: { target: Target }): VNode {
  const { router } = useSite();
  if (target.kind === 'redirect')
    return (
      <span class="target">
        <Tag tone="redirect">{target.status}</Tag> <span>{targetInWords(router, target.location)}</span>
      </span>
    );
  if (target.kind === 'rewrite')
    return (
      <span class="target">
        <Tag tone="rewrite">rewrite</Tag> <span>{readable(target.url)}</span>
      </span>
    );
  if (target.kind === 'status')
    return (
      <span class="target">
        <Tag tone="bad">{target.status}</Tag>{' '}
        <span>{{ 400: 'bad request', 404: 'not found', 410: 'gone' }[target.status] ?? 'unavailable'}</span>
      </span>
    );
  if (target.kind === 'pass')
    return (
      <span class="target">
        <Tag>exception</Tag> <span>left to the rest of the site</span>
      </span>
    );
  if (target.kind === 'static')
    return (
      <span class="target">
        <Tag>code</Tag>
      </span>
    );
  return (
    <span class="target">
      <Tag tone="good">page</Tag> <span>{describeTarget(target)}</span>
    </span>
  );
}

/** A route by its address, with any name that a person gave it. A stored one links to its form. */
export function RouteName({ name, source }: Pick<RouteMatch, 'name' | 'source'>): VNode {
  const { base, router } = useSite();
  const address = name === undefined ? undefined : addressNamed(router, name);
  const label = address === undefined ? (name ?? 'a route') : <span class="path">{address}</span>;
  const chosenName = address !== undefined && !isGeneratedName(name!) && <span class="muted"> ({name})</span>;
  return (
    <span>
      {source === 'database' ? <a href={link(base, '/edit', { name })}>{label}</a> : label}
      {chosenName} {source !== 'database' && <Tag>in code</Tag>}
    </span>
  );
}

/** Source → target. */
export function Rule({ route }: { route: RouteDefinition }): VNode {
  return (
    <>
      <span class="path">{writtenAddress(route)}</span> → <TargetOf target={writtenTarget(route)} />
    </>
  );
}

/** A warning of the redirects that would be left leading nowhere. */
export function Referrers({ referrers }: { referrers: RouteDefinition[] }): VNode | null {
  if (referrers.length === 0) return null;
  return (
    <Notice tone="warn">
      <p>
        <strong>
          {plural(referrers.length, 'redirect')} {referrers.length === 1 ? 'leads' : 'lead'} here.
        </strong>{' '}
        Visitors who come that way will find nothing.
      </p>
      <Some items={referrers} show={(route) => <Rule route={route} />} />
    </Notice>
  );
}
