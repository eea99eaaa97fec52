import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import { LONGEST_LEAD } from '../../../core/base/series.ts';
import { isoDate } from '../../../core/base/time.ts';
import { listInWords } from '../../../core/base/units.ts';
import {
  describeOrigin,
  describeValidation,
  hindcastSeries,
  INFLOW_MODEL_IDS,
  INFLOW_MODELS,
  LONGEST_ORDER,
  MOST_WEIGHT,
  type InflowComparison,
  type LatestForecast,
} from '../../../core/inflows/learned.ts';
import { comingDaysTable, inflowModelsTable, withModelIds } from '../../../core/studies/forecasts/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { endingsFor } from '../../terminal/formats.ts';
import { commaList, decimal, wholeNumber } from '../../terminal/options.ts';
import { openSource, withSubjectOptions, writerFor, type SubjectOptions } from './terminal-source.ts';

interface InflowOptions extends SubjectOptions {
  readonly orders?: [number, number, number];
  readonly lead?: number;
  readonly days?: number;
  readonly folds?: number;
  readonly highFlowWeight?: number;
  readonly latest?: boolean;
}

function orders(text: string): [number, number, number] {
  const [flow = 0, rain = 0, temperature = 0, ...rest] = commaList(text).map(wholeNumber(0, LONGEST_ORDER));
  if (flow < 1 || rest.length > 0) throw new InvalidArgumentError('Expected N,P,T, such as 4,3,15, with N at least 1.');
  return [flow, rain, temperature];
}

function weight(text: string): number {
  const value = decimal(text);
  if (value < 0 || value > MOST_WEIGHT) throw new InvalidArgumentError(`Expected a number from 0 to ${MOST_WEIGHT}.`);
  return value;
}

function comparisonText(cli: Cli, comparison: InflowComparison): string {
  const { origin, models } = comparison;
  const name = `${describeOrigin(origin)}: ${describeValidation(comparison)}. Best first.`;
  return cli.titledTable({ ...withModelIds(inflowModelsTable(models, origin.channels[0].quantity), models), name });
}

function latestText(cli: Cli, latest: LatestForecast): string {
  const name = `Latest forecast, from the values up to ${isoDate(latest.issued)}: ${INFLOW_MODELS[latest.model].label}`;
  return cli.titledTable({ ...comingDaysTable(latest), name });
}

function latestDocument({ model, usesFutureInputs, issued, days, warnings }: LatestForecast): object {
  return {
    model,
    usesFutureInputs,
    issued: isoDate(issued),
    days: days.map(({ day, ...rest }) => ({ date: isoDate(day), ...rest })),
    warnings,
  };
}

async function compare(cli: Cli, path: string, options: InflowOptions): Promise<void> {
  const { orders, lead = 1, days, folds, highFlowWeight, saveSeries } = options;
  if (saveSeries && days !== undefined && days < lead)
    throw new InputError(`--save-series needs --days of at least ${lead}.`);
  const write = writerFor(cli, options);
  const request = await openSource(cli, path, options);
  const { comparison, latest } = await cli.call('forecast.compare', {
    ...request,
    orders,
    lead,
    days,
    folds,
    highFlowWeight,
  });
  const { origin, years, models, warnings } = comparison;
  const [subject, ...drivers] = origin.channels;
  const document = {
    target: subject.name,
    drivers,
    lead,
    years,
    folds: comparison.folds,
    models,
    latest: latest && latestDocument(latest),
    warnings,
  };
  try {
    await write(hindcastSeries(comparison));
    if (!saveSeries || cli.signal.aborted) return;
    if (!latest) throw new InputError('No model that uses only the past was trained, so there is no series to save.');
    await save(cli, options);
  } finally {
    // Last, so that it holds the warnings of saving; and whatever happens, since it took long.
    cli.print(document, () =>
      [comparisonText(cli, comparison), ...(latest ? [latestText(cli, latest)] : [])].join('\n\n'),
    );
  }
}

async function save(cli: Cli, { target, lead = 1, saveSeries }: InflowOptions): Promise<void> {
  const name = saveSeries === true ? undefined : saveSeries;
  cli.warn(`Saved the series “${(await cli.call('forecast.saveSeries', { target, lead, name })).name}”.`);
}

const TRAINING_OPTIONS = [
  ['drivers', '--drivers'],
  ['orders', '--orders'],
  ['days', '--days'],
  ['folds', '--folds'],
  ['highFlowWeight', '--high-flow-weight'],
  ['seed', '--seed'],
] as const;

async function forecastAgain(cli: Cli, path: string, options: InflowOptions): Promise<void> {
  if (!cli.isProject(path)) throw new InputError(`--latest needs a project, and “${path}” is not one.`);
  await cli.open(path, options.saveSeries ? 'write' : 'read');
  const latest = await cli.call('forecast.latest', { target: options.target });
  const unused = TRAINING_OPTIONS.filter(([key]) => options[key] !== undefined).map(([, flag]) => flag);
  if (unused.length > 0)
    cli.warnOf([`The saved model is used as it was trained, without ${listInWords(unused, 'or')}.`]);
  if (options.saveSeries) await save(cli, options);
  cli.print({ latest: latestDocument(latest) }, () => latestText(cli, latest));
}

export const inflowCommand = withSubjectOptions(new Command('forecast'), INFLOW_MODEL_IDS)
  .description('Compare models of an inflow, leaving out one year at a time, and forecast with the best')
  .option('--no-drivers', "use only the target's own past")
  .option('--orders <N,P,T>', 'days of flow, rain and temperature in AR and ARX (default: searched)', orders)
  .option('--lead <days>', 'how far ahead the models are compared (default: 1)', wholeNumber(1, LONGEST_LEAD))
  .option(
    '--days <n>',
    'how far the latest forecast reaches; 0 only compares (default: 7)',
    wholeNumber(0, LONGEST_LEAD),
  )
  .option('--folds <n>', 'leave the years out in this many groups, which is quicker', wholeNumber(2))
  .option(
    '--high-flow-weight <w>',
    'the weight of high flows in the ranking, against 1 for all and for low flows',
    weight,
  )
  .option('--out <file>', `write the observations and every out-of-sample forecast as ${endingsFor('series')}`)
  .option('--save-series [name]', 'add the out-of-sample forecasts at --lead to the project, for rules to read')
  .addOption(
    new Option('--latest', "only forecast, with the project's saved model").conflicts(['models', 'use', 'out']),
  )
  .action(
    action((cli, path: string, options: InflowOptions) =>
      (options.latest ? forecastAgain : compare)(cli, path, options),
    ),
  );
