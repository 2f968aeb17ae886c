import { RouteError, type RouteErrorCode, type RouteIssue } from '../lib/index.ts';
import { HttpRefusal } from './exchange.ts';

export interface Failure {
  status: number;
  code?: RouteErrorCode;
  issues: RouteIssue[];
}

const STATUSES: Record<RouteErrorCode, number> = {
  invalid: 422,
  duplicate: 422,
  loop: 422,
  referenced: 409,
  conflict: 409,
  'not-found': 404,
  schema: 503,
  database: 503,
};

/** What to tell the user of a refusal. Any other error is the application's to log, and is thrown on. */
export function toFailure(error: unknown): Failure {
  if (error instanceof RouteError) return { status: STATUSES[error.code], code: error.code, issues: error.issues };
  if (error instanceof HttpRefusal) return { status: error.status, issues: [{ field: '', message: error.message }] };
  throw error;
}
