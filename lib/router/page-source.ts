// What the sitemap needs of a router, beyond its public members.
import type { Context } from 'koa';
import type { MiddlewareParts } from '../dispatch/middleware.ts';
import { mountPathOf } from '../dispatch/mount.ts';
import { cleanVariants } from '../dispatch/variants.ts';
import { remembering } from '../inspect/answer.ts';
import { livePages, type Validity, type Visitor } from '../inspect/live-pages.ts';
import type { Tiers } from '../resolve/tiers.ts';
import type { RouteTable } from '../table/table.ts';
import { hostName } from '../url/request.ts';

/** From the global registry, as the router and the sitemap may be loaded in different module formats. */
export const PAGE_SOURCE = Symbol.for('koa-routebook.pages');

export interface PageSource {
  /** The visitor of a request, and what stands before each path in its URLs. */
  read(ctx: Context): Promise<{ visitor: Visitor; base: string; protocol: string }>;
  pages(visitor: Visitor, validity: Validity): ReturnType<typeof livePages>;
}

export function pageSource({ variants, controllers, commits }: MiddlewareParts, tiers: Tiers<RouteTable>): PageSource {
  return {
    async read(ctx) {
      await commits.pending;
      const { site } = tiers.parts;
      const visitor = { host: ctx.host, variants: variants ? cleanVariants(await variants(ctx)) : [] };
      // Behind a proxy that Koa does not trust, only the `origin` option knows the scheme.
      const protocol = hostName(ctx.host) === site.host ? site.protocol : ctx.protocol;
      return { visitor, protocol, base: tiers.baseAt(mountPathOf(ctx)) };
    },
    pages: (visitor, validity) => livePages(tiers, visitor, remembering(controllers.existence()), validity),
  };
}
