import { Option, type Command } from 'commander';
import { TARGET_KINDS } from '../route/definition.ts';
import { SORTS } from '../store/listing/sorting.ts';
import { wholeNumber } from './command.ts';

/** The flags by which `list` and `export` choose and sort routes. */
export function withFilters(command: Command): Command {
  return command
    .addOption(new Option('--target <kind>', 'only routes with this kind of target').choices(TARGET_KINDS))
    .option('--host <host>', 'only routes for this host')
    .option('--variant <name>', 'only routes for this variant')
    .option('--controller <name>', 'only routes to this controller')
    .option('--action <name>', 'only routes to this action')
    .option('--under <path>', 'only routes at or under this path')
    .option('--live', 'only routes that are enabled and inside their window')
    .option('--batch <number>', 'only routes that this write of the history added or changed', wholeNumber)
    .option('--unused-days <count>', 'only routes with no hit for this many days', wholeNumber)
    .addOption(new Option('--sort <field>', 'the order').choices(SORTS))
    .option('--descending', 'the other way round');
}
