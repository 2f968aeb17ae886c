import type { Knex } from 'knex';
import type { NamedDefinition } from '../../route/definition.ts';
import type { RouteOptions } from '../../route/pattern/pattern.ts';
import { Route } from '../../route/route.ts';
import { attempt, quote, refusal, RouteError } from '../../support/errors.ts';
import type { Rows } from '../../table/layered.ts';
import type { Database } from '../database.ts';
import { rowNamed } from '../reading.ts';
import type { Row } from '../rows.ts';
import type { Checks } from '../write/writer.ts';

/** What a plan has to work with. A plan turns a request to the store into the changes of one write. */
export interface Planning {
  trx: Knex;
  database: Database;
  /** Throws a RouteError if the definition is wrong by itself. */
  check: Checks['alone'];
  isNamedInCode: Checks['isNamedInCode'];
  options: RouteOptions;
  /** The host of the `origin` option, or ''. */
  ownHost: string;
  /** The stored routes as this write sees them, for finding one by anything but its name. */
  stored: () => Promise<Rows>;
}

export function nameInUse(name: string): RouteError {
  return refusal('duplicate', 'name', `A route is already named ${quote(name)}; choose another name, or edit that one`);
}

export async function existingRow(
  { trx, database }: Planning,
  name: string,
  version: number | undefined,
): Promise<Row> {
  return checkRow(await rowNamed(trx, database, name), name, version);
}

/** Refuses a row that is absent, or is not at the version that was read. */
export function checkRow(row: Row | undefined, name: string, version: number | undefined): Row {
  if (!row) throw refusal('not-found', 'name', `No stored route is named ${quote(String(name))}; check the name`);
  if (version === undefined || version === row.version) return row;
  throw refusal(
    'conflict',
    'version',
    `${quote(name)} is at version ${row.version}, not ${version}: it was changed meanwhile. Read it again`,
  );
}

/** `undefined` for a broken row. */
export function routeOf({ options }: Planning, definition: NamedDefinition): Route | undefined {
  const route = attempt(() => new Route(definition, options));
  return route instanceof RouteError ? undefined : route;
}
