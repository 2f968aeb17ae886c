export { createRouter, type Router, type RouterStatus } from './router.ts';
export { removeRoutes, upsertRoutes, type SeedOptions } from './seeding.ts';
export { RouteError, type RouteErrorCode, type RouteIssue } from './route/error.ts';
export { subdomainVariants } from './dispatch/variants.ts';

export type { Action, Controller, UrlForOptions } from './dispatch/context.ts';
export type { ControllerResolver } from './dispatch/controllers.ts';
export type { RouterOptions } from './options.ts';
export type { JsonValue, Params, RouteDefinition } from './route/definition.ts';
export type { RouteType } from './route/pattern.ts';
export type { RequestOptions } from './route/request.ts';
export type { UrlOptions } from './route/url.ts';
export type { HistoryEntry, HistoryFilter } from './store/history.ts';
export type { ListOptions, RouteFilter } from './store/listing.ts';
export type { RoutePatch } from './store/plans/update.ts';
export type { StoredRoute } from './store/rows.ts';
export type { ApplyOptions, ApplyReport, RouteStore, WriteReport } from './store/store.ts';
export type { Problem, RouteMatch, Target } from './table/match.ts';
