import type { Command } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import type { Series } from '../../../core/base/series.ts';
import { writeSeries } from '../../../core/exchange/formats.ts';
import { commandNotes } from '../../terminal/about.ts';
import type { Cli } from '../../terminal/action.ts';
import { addReadingOptions, hintsOf, unusedOnProject, type ReadingOptions } from '../../terminal/data-options.ts';
import { ABOUT_OPTION, formatFor, saysAbout } from '../../terminal/formats.ts';
import { commaList, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';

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
  readonly about?: boolean;
  /** A second data file, which the options for reading apply to as well. */
  readonly weather?: string;
  /** The series' name, or true for the usual one. */
  readonly saveSeries?: string | true;
}

export function withSubjectOptions(command: Command, ids: readonly string[]): Command {
  return addReadingOptions(command)
    .argument('<file-or-project>', 'a data file, or a project, which then keeps the results and the trained model')
    .requiredOption('--target <name>', 'the column or series to model')
    .option('--drivers <names>', 'what drives it, separated by commas (default: the weather that is found)', commaList)
    .option('--models <ids>', `the models to compare (default: all): ${ids.join(', ')}`, commaList)
    .option(...ABOUT_OPTION)
    .option('--use <id>', 'the model to put to use (default: the best)')
    .option('--seed <s>', 'the seed of the learners (default: 1)', wholeNumber(0, 2 ** 31 - 1))
    .option(...WORKERS_OPTION);
}

export async function readSeries(
  cli: Cli,
  path: string,
  options: ReadingOptions,
  labels: string[] = [],
): Promise<{ series: Series[]; names: string[] }> {
  const { warnings, ...read } = await cli.call('forecast.readFile', {
    file: cli.readFile(path),
    hints: hintsOf(options),
    labels,
  });
  cli.warnOf(warnings);
  return read;
}

type Request = Pick<SubjectOptions, 'target' | 'models' | 'use' | 'seed' | 'workers'> & {
  drivers?: string[];
  series?: Series[];
};

/** Opens a project or reads a data file, and gives what every comparison is asked with. */
export async function openSource(cli: Cli, path: string, options: SubjectOptions): Promise<Request> {
  const { target, models, use, seed, workers, saveSeries } = options;
  const request = { target, models, use, seed, workers, drivers: options.drivers === false ? [] : options.drivers };
  if (cli.isProject(path)) {
    await cli.open(path, saveSeries ? 'write' : 'either');
    if (options.weather === undefined) cli.warnOf(unusedOnProject(options));
    return request;
  }
  if (saveSeries) throw new InputError(`--save-series needs a project, and “${path}” is not one.`);
  const { series, names } = await readSeries(cli, path, options, [target, ...(request.drivers ?? [])]);
  return { ...request, series, target: names[0], drivers: request.drivers && names.slice(1) };
}

/** To be called before the work, so that an unknown ending is pointed out at once. */
export function writerFor(
  cli: Cli,
  { out: path, about, target }: SubjectOptions,
): (series: readonly Series[]) => Promise<void> {
  if (path === undefined) return () => Promise.resolve();
  const format = formatFor('series', path);
  return async (series) => {
    const notes = saysAbout(format, about)
      ? await commandNotes(cli, { title: `Models of ${target}`, series })
      : undefined;
    cli.writeFile(path, await writeSeries(series, format, cli.fileUnits, notes));
  };
}
