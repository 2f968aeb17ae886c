import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import {
  IMPORT_FORMATS,
  importRoutes,
  readRoutes,
  type ImportOptions,
  type ImportReport,
  type ReadOptions,
  type RouteFile,
} from '../formats/index.ts';
import type { RouterOptions, RouteType } from '../index.ts';
import { actor, declare, globalsOf } from './command.ts';
import { withRouter } from './connection.ts';
import { describeWrite, print, progressBar } from './output.ts';
import { readSource } from './source.ts';

type Flags = ReadOptions & Pick<ImportOptions, 'dryRun' | 'replace' | 'strict'> & { sourceTable: string };

const NAMES_SHOWN = 50;
const UNCHECKED: RouteType = () => ({ match: () => null, build: () => '/' });

/** Without --config the application's own route types are unknown, and an export that has them must still import. */
function acceptTypes(file: RouteFile, options: RouterOptions): RouterOptions {
  const types = { ...options.types };
  for (const { type } of file.routes) {
    if (type === undefined || type === 'literal' || type === 'regex' || Object.hasOwn(types, type)) continue;
    types[type] = UNCHECKED;
    file.notes.push(`Routes of the type "${type}" were not checked; the application must define it.`);
  }
  return { ...options, types };
}

function describe(report: ImportReport, { dryRun }: Flags): string[] {
  const listed = (['added', 'changed', 'removed'] as const).flatMap((how) => {
    const names = dryRun || how === 'removed' ? report[how] : [];
    const more =
      names.length > NAMES_SHOWN ? [`${how} … and ${names.length - NAMES_SHOWN} more (--json lists all)`] : [];
    return [...names.slice(0, NAMES_SHOWN).map((name) => `${how} ${name}`), ...more];
  });
  return [
    ...listed,
    ...report.skipped.map(({ line, reason }) => `line ${line} left out: ${reason}`),
    ...report.notes.map((note) => `note: ${note}`),
    `${dryRun ? 'Dry run, nothing saved' : 'Imported'} (${report.format}): ${describeWrite(report)}, ${report.unchanged} unchanged, ${report.skipped.length} left out`,
  ];
}

export function importCommand(program: Command): void {
  declare(
    program,
    'import <file>',
    'import a file (- for standard input), or the routes table of a Zend Framework 1 database',
    'import redirects.csv --dry-run',
    'import .htaccess --strict',
    'import application.ini --section staging',
    'import mysql://localhost/legacy --db routes.sqlite',
  )
    .addOption(new Option('--format <format>', 'the format (default: told from the content)').choices(IMPORT_FORMATS))
    .option('--encoding <name>', 'such as windows-1250 (default: told from the content)')
    .option('--section <name>', 'the sheet, Firebase site, JSON or YAML keys, or INI section to read')
    .option('--source-table <name>', 'the table of a legacy database', 'routes')
    .option('--dry-run', 'show what would be added, changed and removed')
    .option('--replace', 'also remove every stored route that the file does not have')
    .option('--strict', 'fail, changing nothing, if a rule would be left out')
    .action(async (source: string, flags: Flags) => {
      const { format, encoding, section, dryRun, replace, strict } = flags;
      const show = progressBar();
      try {
        show('Reading');
        const file = await readRoutes(await readSource(source, flags.sourceTable), { format, encoding, section });
        show('Checking');
        const settings = {
          dryRun,
          replace,
          strict,
          actor: actor(),
          // The address of a database may hold its password.
          file: source === '-' || source.includes('://') ? undefined : basename(source),
          onProgress: (saved: number, total: number) => show('Saving', saved / total),
        };
        const report = await withRouter(
          globalsOf(program),
          dryRun ? 'rehearse' : 'create',
          ({ store }) => importRoutes(store, file, settings),
          (options) => (globalsOf(program).config === undefined ? acceptTypes(file, options) : options),
        );
        show();
        print(globalsOf(program), report, () => describe(report, flags));
      } finally {
        show();
      }
    });
}
