import { Command, Option } from 'commander';
import { isoDate } from '../../../core/base/time.ts';
import { DAY_VOLUME } from '../../../core/base/units.ts';
import {
  frequencyTables,
  RETURN_PERIODS,
  type DurationFrequency,
  type FrequencyRequest,
} from '../../../core/studies/floods/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { addReadingOptions, hintsOf, unusedOnProject, type ReadingOptions } from '../../terminal/data-options.ts';
import { between, commaList, decimal, quantityOption, wholeNumber } from '../../terminal/options.ts';

type FrequencyOptions = Partial<FrequencyRequest> & Pick<FrequencyRequest, 'series'> & ReadingOptions;

/** The options of a fit, which `level-frequency` shares. */
export function addFitOptions(command: Command): Command {
  return command
    .option(
      '--water-year-start <month>',
      'from 1 to 12 (default: the project’s, and 10 for a file)',
      wholeNumber(1, 12),
    )
    .option('--member <n>', 'the member of an ensemble, counted from 1', wholeNumber(1))
    .option('--regional-skew <G>', 'of the peaks’ logarithms, weighted with the station’s own', between(-3, 3))
    .option('--regional-mse <M>', 'the mean square error of the regional skew', decimal)
    .option('--low-threshold <Q>', 'censor peaks under this flow, in m³/s or such as "782 cfs"', quantityOption('flow'))
    .addOption(
      new Option('--grubbs-beck', 'censor the low outliers that the multiple Grubbs–Beck test finds').conflicts(
        'lowThreshold',
      ),
    )
    .option('--seed <s>', 'of all that is drawn at random (default: 1)', wholeNumber(0, 2 ** 31 - 1));
}

function durationDocument({ days, fits, maxima, censored, threshold, stationSkew }: DurationFrequency): object {
  return {
    fits: fits.map(({ id, location, scale, shape, quantiles }) => ({
      id,
      quantiles: quantiles
        .filter(({ years }) => RETURN_PERIODS.includes(years))
        .map((each) => (days ? { ...each, volume: each.flow * days * DAY_VOLUME } : each)),
      parameters:
        id === 'lp3' ? { mean: location, deviation: scale, skew: shape, stationSkew } : { location, scale, shape },
    })),
    ...{ days, censored, lowThreshold: threshold ?? null },
    maxima: maxima.map(({ year, day, flow }) => ({ year, date: day === undefined ? null : isoDate(day), flow })),
  };
}

async function frequency(cli: Cli, path: string, options: FrequencyOptions): Promise<void> {
  const isProject = cli.isProject(path);
  if (isProject) {
    await cli.open(path, 'either');
    cli.warnOf(unusedOnProject(options));
  }
  const read = isProject
    ? undefined
    : await cli.call('floods.readRecord', {
        file: cli.readFile(path),
        hints: hintsOf(options),
        column: options.series,
      });
  const request = { ...options, series: read?.series.name ?? options.series };
  const result = await cli.call('floods.frequency', { request, record: read?.series, units: cli.units.units });
  const [peak, ...volumes] = result.durations.map(durationDocument);
  cli.print({ series: result.series, peaksAre: result.peaksAre, ...peak, volumes }, () =>
    frequencyTables(result).map(cli.titledTable).join('\n\n'),
  );
}

export const frequencyCommand = addReadingOptions(
  addFitOptions(
    new Command('frequency')
      .description('Fit annual peaks and volumes by log-Pearson III and the GEV, with 90 % confidence limits')
      .argument('<file-or-project>', 'a data file, or a project, which then keeps the result')
      .requiredOption('--series <name>', 'the column or series of flows. A yearly one is taken as peaks')
      .option('--days <list>', 'the durations of the volumes (default: 3,7,15)', (text) =>
        commaList(text).map(wholeNumber(1, 365)),
      ),
  ),
).action(action(frequency));
