import { z } from 'zod';
import { importWatched, type ImportReport } from '../../lib/formats/import.ts';
import { IMPORT_FORMATS, readRoutes } from '../../lib/formats/index.ts';
import type { Edit } from '../../lib/route/definition.ts';
import { editingOf } from '../../lib/router/editing.ts';
import type { AdminRequest } from '../exchange.ts';
import { flag, optionalText } from '../queries.ts';

export const importQuery = z.object({
  format: z.enum(IMPORT_FORMATS).optional(),
  encoding: optionalText,
  section: optionalText,
  file: optionalText.describe("The file's name, for the history."),
  pasted: flag.optional().describe('The body is cells that were copied from a spreadsheet.'),
  dryRun: flag.optional(),
  replace: flag.optional().describe('Also remove every stored route that the file does not have.'),
  strict: flag.optional(),
});

export interface Imported {
  report: ImportReport;
  edits: readonly Edit[];
  /** Only a dry run looks for these: the URLs of each way with more than one redirect that it would be part of. */
  chains: string[][];
}

export async function importFile(
  { router, user }: AdminRequest,
  content: Uint8Array | string,
  { format, encoding, section, pasted, ...options }: z.infer<typeof importQuery>,
): Promise<Imported> {
  let file = await readRoutes(content, { format, encoding, section });
  // Cells that were copied from a spreadsheet look like Netlify's rules, but mean what they would in a sheet.
  if (pasted && file.format === 'netlify' && Buffer.from(content).includes('\t'))
    file = await readRoutes(content, { format: 'redirect-csv' });
  let edits: readonly Edit[] = [];
  const report = await importWatched(
    router.store,
    file,
    { ...options, actor: user.name },
    (written) => (edits = written),
  );
  return { report, edits, chains: options.dryRun ? await editingOf(router).chainsAfter(edits) : [] };
}
