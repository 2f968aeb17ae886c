import { writeFile } from 'node:fs/promises';
import { Option, type Command } from 'commander';
import { EXPORT_FORMATS, writeRoutes, type ExportFormat } from '../formats/index.ts';
import type { ListOptions } from '../index.ts';
import { invalid, messageOf } from '../support/errors.ts';
import { withHits } from '../traffic/with-hits.ts';
import { declare, globalsOf } from './command.ts';
import { withRouter } from './connection.ts';
import { withFilters } from './filters.ts';
import { progressBar, warn } from './output.ts';

type Flags = ListOptions & { format: ExportFormat; out?: string; hits?: boolean };

export function exportCommand(program: Command): void {
  const command = declare(
    program,
    'export [search]',
    'write the stored routes to standard output or a file',
    'export --format csv --out routes.csv',
    'export --format netlify > _redirects',
    'export --unused-days 365 --hits --format csv',
  );
  withFilters(command)
    .addOption(new Option('--format <format>', 'json and csv lose nothing').choices(EXPORT_FORMATS).default('json'))
    .option('--out <file>', 'write to this file')
    .option('--hits', "add each route's hits and last hit")
    .action(async (search: string | undefined, { format, out, hits = false, ...filter }: Flags) => {
      const show = progressBar();
      const { text, skipped } = await withRouter(
        globalsOf(program),
        'existing',
        async ({ store, traffic }) => {
          show('Exporting');
          const routes = await store.list({ ...filter, search });
          return writeRoutes(traffic ? await withHits(traffic, routes) : routes, format);
        },
        (options) => ({ ...options, traffic: hits }),
      ).finally(show);
      for (const { name, reason } of skipped) warn(`${name} left out: ${reason}`);
      if (out === undefined) return void process.stdout.write(text);
      await writeFile(out, text).catch((error: unknown) => Promise.reject(invalid('--out', messageOf(error))));
    });
}
