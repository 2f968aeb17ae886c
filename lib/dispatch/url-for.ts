import type { Context } from 'koa';
import type { Tiers } from '../resolve/tiers.ts';
import type { UrlParams } from '../route/pattern/pattern.ts';
import type { Route } from '../route/route.ts';
import { invalid } from '../support/errors.ts';
import { toLocation, type Site } from '../url/build.ts';
import { formatLocation } from '../url/location.ts';
import { hostName } from '../url/request.ts';
import type { RouteState } from './route-state.ts';

/** The parameters of the URL, without defaults such as `pageId` that belong to this route alone. */
function capturedParams(ctx: Context, route: Route | undefined): UrlParams {
  const isOwnDefault = (name: string): boolean =>
    !!route && !route.names.includes(name) && Object.hasOwn(route.definition.defaults ?? {}, name);
  return Object.fromEntries(Object.entries(ctx.params ?? {}).filter(([name]) => !isOwnDefault(name)));
}

/** `ctx.urlFor` for one request. */
export function createUrlFor(tiers: Tiers, ctx: Context, state: RouteState, mountPath: string): Context['urlFor'] {
  return (name, params = {}, options) => {
    const routeName = name ?? state.name;
    if (routeName === undefined) throw invalid('name', 'No named route is answering this request; give a name');
    const reuses = options?.reuse || name === null;
    const values = reuses ? { ...capturedParams(ctx, state.current?.route), ...params } : params;
    const site: Site = {
      base: tiers.baseAt(mountPath),
      protocol: ctx.protocol,
      authority: ctx.host,
      host: hostName(ctx.host),
    };
    return formatLocation(toLocation(tiers.build(routeName, values), site, options, true));
  };
}
