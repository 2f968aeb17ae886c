import type { Edit, NamedDefinition } from '../../lib/route/definition.ts';
import { json } from '../exchange.ts';
import { importFile, importQuery } from '../operations/import.ts';
import { download } from '../operations/routes.ts';
import { exportQuery } from '../queries.ts';
import { operation } from './operation.ts';

const EDITS_SHOWN = 1000;

function shown({ before, after }: Edit): { before?: NamedDefinition; after?: NamedDefinition } {
  return { before: before?.definition, after };
}

export const files = [
  operation(
    'POST import',
    { summary: 'Import a file, or rows of a spreadsheet', query: importQuery, body: 'file' },
    async (request, query, file) => {
      const { report, edits, chains } = await importFile(request, file as Uint8Array | string, query);
      return json(query.dryRun ? { ...report, preview: edits.slice(0, EDITS_SHOWN).map(shown), chains } : report);
    },
  ),
  operation(
    'GET export',
    { summary: 'Export the stored routes that a filter finds', query: exportQuery },
    ({ router }, query) => download(router, query),
  ),
];
