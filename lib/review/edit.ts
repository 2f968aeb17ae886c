import type { Edit } from '../route/definition.ts';
import type { RouteError } from '../support/errors.ts';

export type { Edit };

/**
 * Told of a redirect that would lengthen URLs for ever, as /docs/*rest → /docs/en/:rest does unless a file server or
 * some other part of the application answers first. Where no one is told, such a redirect is refused.
 */
export type OnWarning = (edit: Edit, message: string) => void;

/** Takes an edit out of the write, and out of its draft. */
export type RefuseEdit = (edit: Edit, error: RouteError) => void;
