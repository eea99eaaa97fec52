import type { Command } from 'commander';
import { writeSeries } from '../../../../core/formats/write/series.ts';
import type { Series } from '../../../../core/series/series.ts';
import type { Cli } from '../../action.ts';
import { commaList, wholeNumber } from '../../options.ts';
import { addReadingOptions, hintsOf, type ReadingOptions } from '../data-options.ts';

/** What `forecast` and `generation` have in common. */
export interface SubjectOptions extends ReadingOptions {
  readonly target: string;
  /** False for `--no-drivers`. */
  readonly drivers?: string[] | false;
  readonly models?: string[];
  readonly use?: string;
  readonly seed?: number;
  readonly workers?: number;
  readonly out?: string;
  /** The series' name, or true for the usual one. */
  readonly saveSeries?: string | true;
}

export function withSubjectOptions(command: Command, ids: readonly string[]): Command {
  return addReadingOptions(command)
    .argument('<file-or-project>', 'a data file, or a project, which then keeps the results and the trained model')
    .requiredOption('--target <name>', 'the column or series to model')
    .option('--drivers <names>', 'what drives it, separated by commas (default: the weather that is found)', commaList)
    .option('--models <ids>', `the models to compare (default: all): ${ids.join(', ')}`, commaList)
    .option('--use <id>', 'the model to put to use (default: the best)')
    .option('--seed <s>', 'the seed of the learners (default: 1)', wholeNumber(0, 2 ** 31 - 1))
    .option('--workers <n>', 'how many threads to use', wholeNumber(1, 256));
}

export function subjectOf({
  target,
  drivers,
  models,
  use,
  seed,
  workers,
}: SubjectOptions): Pick<SubjectOptions, 'target' | 'models' | 'use' | 'seed' | 'workers'> & { drivers?: string[] } {
  return { target, drivers: drivers === false ? [] : drivers, models, use, seed, workers };
}

export async function readSeries(cli: Cli, path: string, options: ReadingOptions): Promise<Series[]> {
  const { series, warnings } = await cli.call('forecast.readFile', {
    file: cli.readFile(path),
    hints: hintsOf(options),
  });
  for (const warning of warnings) cli.warn(warning);
  return series;
}

/** A data file's series. For a project there are none: it is opened instead. */
export async function openSource(cli: Cli, path: string, options: SubjectOptions): Promise<Series[] | undefined> {
  if (!cli.isProject(path)) return readSeries(cli, path, options);
  await cli.open(path, options.saveSeries ? 'write' : 'either');
  return undefined;
}

export async function writeOut(cli: Cli, path: string, series: readonly Series[]): Promise<void> {
  cli.writeFile(path, await writeSeries(series, /\.xlsx$/i.test(path) ? 'xlsx' : /\.xml$/i.test(path) ? 'xml' : 'csv'));
}
