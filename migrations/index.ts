import { tables } from './001-tables.ts';
import { triggers } from './002-triggers.ts';
import { traffic } from './003-traffic.ts';
import { pass } from './004-pass.ts';
import { admin } from './005-admin.ts';
import type { LaterMigration } from './formats.ts';
import type { Migration } from './migration.ts';

// Listed by hand, because knex would record a file's extension and so tell the source from the build.

/** Format 1, which no router can do without. */
export const firstMigrations: readonly Migration[] = [tables, triggers, traffic];
export const laterMigrations: readonly LaterMigration[] = [pass, admin];
