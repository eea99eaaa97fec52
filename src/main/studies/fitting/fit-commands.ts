import { Command, Option } from 'commander';
import { STORAGE_TIMINGS, type StorageTiming } from '../../../core/inflows/balance.ts';
import { fitTables, type FitSettings } from '../../../core/studies/fitting/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { addReadingOptions, hintsOf, unusedOnProject, type ReadingOptions } from '../../terminal/data-options.ts';
import { between, date, repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';

type Role = 'inflow' | 'storage' | 'release' | 'level' | 'power' | 'evaporation';

interface FitOptions extends Partial<FitSettings>, Partial<Record<Role, string[]>>, ReadingOptions {
  readonly storageAt?: StorageTiming;
  readonly reservoir?: string;
  readonly table?: string;
  readonly save?: string;
  readonly workers?: number;
}

async function fit(cli: Cli, path: string, options: FitOptions): Promise<void> {
  const { inflow, storage, release, level, power, evaporation, storageAt, reservoir, save, workers } = options;
  if (save !== undefined) await cli.call('fitting.checkPath', { path: save });
  const isProject = cli.isProject(path);
  if (isProject) {
    await cli.open(path, save === undefined ? 'either' : 'read');
    cli.warnOf(unusedOnProject(options));
  }
  const read = await cli.call('fitting.readRecord', {
    ...(!isProject && { file: cli.readFile(path), hints: hintsOf(options) }),
    ...{ columns: { inflow, storage, release, level, power, evaporation }, storageAt, reservoir },
    table: options.table === undefined ? undefined : cli.readFile(options.table),
  });
  const [record, readFrom] = [read.record, isProject ? read.readFrom : undefined];
  cli.printIn(record.units);
  const { from, testFrom, effort, seed } = options;
  const settings = { from, testFrom, effort, seed };
  const fitted = await cli.call('fitting.fit', { record, settings, workers, readFrom });
  const { model, series } = fitted;
  // What was assumed in reading the record stays with the result.
  const result = { ...fitted.fit, warnings: [...new Set([...read.warnings, ...fitted.fit.warnings])] };
  // What a stopped fit has found is saved too.
  const signal = new AbortController().signal;
  const saved =
    save === undefined
      ? undefined
      : await cli.call('fitting.createProject', { fit: result, model, series, path: save }, { signal });
  const { training, test, whole, cards, estimates, trials, change = null, evaluations } = result;
  cli.print(
    {
      training,
      test,
      whole,
      storageAt: read.storageAt,
      cards,
      estimates,
      trials,
      change,
      evaluations,
      path: saved?.path,
    },
    () => [...fitTables(result).map(cli.titledTable), saved && `Saved ${saved.path}`].filter(Boolean).join('\n\n'),
  );
}

export const fitCommand = addReadingOptions(
  new Command('fit')
    .description('Fit rules to a record of a reservoir’s operation, and score them on years that the fit never saw')
    .argument('<file-or-project>', 'a data file, or a project that holds the record as series')
    .option('--inflow <name>', 'the column or series of inflow (default: guessed, or else computed)', repeated)
    .option('--storage <name>', 'that of storage (default: guessed)', repeated)
    .option('--release <name>', 'that of release, spill included; may be repeated, to add several up', repeated)
    .option('--level <name>', 'that of levels, for the level–storage table', repeated)
    .option('--power <name>', 'that of power, for the plant', repeated)
    .option('--evaporation <name>', 'that of evaporation, as a flow', repeated)
    .addOption(
      new Option('--storage-at <when>', 'of its day or month (default: from the water balance)').choices(
        STORAGE_TIMINGS,
      ),
    )
    .option('--reservoir <name>', 'of a project: the one whose record it is')
    .option('--table <file>', 'a file with the table of level and storage, for a record of levels alone')
    .option('--from <date>', 'leave out what came before, such as an earlier practice', date)
    .option('--test-from <date>', 'the first day of the test period (default: the last third)', date)
    .option('--save <project>', 'create this project, with the fitted rules')
    .option('--effort <factor>', 'multiplies the number of runs (default: 1)', between(0.01, 20))
    .option('--seed <s>', 'of the search (default: 1)', wholeNumber(0, 2 ** 31 - 1))
    .option(...WORKERS_OPTION),
).action(action(fit));
