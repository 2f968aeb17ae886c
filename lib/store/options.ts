// The options of each method. A misspelt one, such as `dryrun`, must not go unnoticed.
import type { Knex } from 'knex';
import { dialectName } from '../../migrations/migration.ts';
import { invalid, quote } from '../support/errors.ts';
import type { Database } from './database.ts';
import type { InTransaction } from './types.ts';

const FILTERS = [
  'search',
  'target',
  'type',
  'active',
  'host',
  'variant',
  'controller',
  'action',
  'defaults',
  'under',
  'live',
  'batch',
  'unusedDays',
];
const LISTING = [...FILTERS, 'sort', 'descending', 'limit', 'offset'];

const READS = {
  get: [],
  list: LISTING,
  count: LISTING,
  history: ['name', 'actor', 'batch', 'beforeId', 'beforeBatch', 'limit'],
};
const WRITES = {
  create: ['actor'],
  update: ['actor', 'version', 'redirectOld'],
  remove: ['actor', 'version', 'cascade'],
  apply: ['actor', 'existing', 'redirectOld', 'dryRun', 'replace', 'skipRefused', 'onProgress'],
  move: ['actor', 'redirectOld', 'host', 'dryRun'],
  revert: ['actor', 'dryRun', 'skipRefused'],
};
const KNOWN: Record<Method, string[]> = { ...READS, ...WRITES };

type Method = keyof typeof READS | keyof typeof WRITES;

const warned = new Set<string>();

function checkNames(method: Method, options: object): void {
  const known = [...KNOWN[method], 'transaction'];
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const message = `${quote(name)} is not an option of store.${method}; the options are ${known.join(', ')}`;
    if (method in WRITES) throw invalid(name, message);
    if (!warned.has(message) && warned.size < 100) process.emitWarning(`${message}. It is ignored.`, 'RouteWarning');
    warned.add(message);
  }
}

/** Checks a method's options, and gives the transaction among them. A plain Knex instance, as in `trx ?? knex`, is none. */
export function transactionIn(method: Method, options: InTransaction, database: Database): Knex | undefined {
  if (typeof options !== 'object' || options === null)
    throw invalid('', `The options of store.${method} must be an object, such as { transaction }`);
  checkNames(method, options);
  const { transaction } = options;
  if (transaction == null) return undefined;
  if (typeof transaction !== 'function' || !('client' in transaction))
    throw invalid('transaction', 'must be a Knex transaction');
  if (dialectName(transaction) !== dialectName(database.knex))
    throw invalid('transaction', "It is on another database than the router's");
  return transaction.isTransaction ? transaction : undefined;
}
