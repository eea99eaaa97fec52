import { Command, Option } from 'commander';
import { formatQuantity, plural } from '../../../core/base/units.ts';
import { STORAGE_TIMINGS, type StorageTiming } from '../../../core/inflows/balance.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { addReadingOptions, hintsOf, unusedOnProject, type ReadingOptions } from '../../terminal/data-options.ts';
import { endingsFor, formatFor } from '../../terminal/formats.ts';
import { repeated } from '../../terminal/options.ts';

interface InflowOptions extends ReadingOptions {
  readonly storage?: string;
  readonly level?: string;
  readonly release: string[];
  readonly evaporation?: string;
  readonly storageAt?: StorageTiming;
  readonly smooth?: boolean;
  readonly reservoir?: string;
  readonly table?: string;
  readonly out: string;
}

async function writeInflow(cli: Cli, path: string, options: InflowOptions): Promise<void> {
  const { storage, level, release, evaporation, storageAt, smooth, reservoir, out } = options;
  if (storage === undefined && level === undefined) inflowCommand.error('error: give --storage or --level');
  const isProject = cli.isProject(path);
  if (isProject) await cli.open(path, 'read');
  const { bytes, warnings, ...figures } = await cli.call('data.exportInflow', {
    file: isProject ? undefined : cli.readFile(path),
    hints: hintsOf(options),
    table: options.table === undefined ? undefined : cli.readFile(options.table),
    reservoir,
    request: { storage, level, release, evaporation, storageAt, smooth },
    format: formatFor('series', out),
    units: cli.fileUnits,
  });
  cli.writeFile(out, bytes);
  cli.warnOf([...(isProject ? unusedOnProject(options) : []), ...warnings]);
  cli.print(
    { path: out, ...figures },
    () =>
      `Wrote ${out}: a mean inflow of ${formatQuantity(figures.mean, 'flow', cli.units)}, negative in ${plural(figures.negative, 'step')}.`,
  );
}

export const inflowCommand: Command = addReadingOptions(
  new Command('inflow')
    .description("Compute a reservoir's inflow from its storage or level and what left it")
    .argument('<file-or-project>', 'a data file, or a project')
    .option('--storage <name>', 'the column or series of storage')
    .addOption(new Option('--level <name>', 'that of levels, which a table turns into storage').conflicts('storage'))
    .requiredOption('--release <name>', 'that of the release; may be repeated, as for spill, and is added up', repeated)
    .option('--evaporation <name>', 'that of the evaporation, as a flow, or as a depth where there is a table')
    .addOption(
      new Option('--storage-at <end>', 'which end of its step a storage is of (default: worked out)').choices(
        STORAGE_TIMINGS,
      ),
    )
    .option('--smooth', 'take out the noise of the gauge and keep the volume')
    .option('--reservoir <name>', 'in a project, whose table to use (default: the only one)')
    .option('--table <file>', 'a file with the table of level and storage')
    .requiredOption('--out <file>', `write the inflow as ${endingsFor('series')}`),
).action(action(writeInflow));
