import { Command } from 'commander';
import { lastDay, nameKey } from '../../../core/base/series.ts';
import { isoDate } from '../../../core/base/time.ts';
import { formatQuantity } from '../../../core/base/units.ts';
import { describeOrigin } from '../../../core/inflows/learned.ts';
import {
  describeTest,
  GENERATION_MODEL_IDS,
  generationModelsTable,
  MOST_YEARS_AHEAD,
  withModelIds,
  type GenerationComparison,
} from '../../../core/studies/forecasts/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { endingsFor } from '../../terminal/formats.ts';
import { date, decimal, wholeNumber } from '../../terminal/options.ts';
import { openSource, readSeries, withSubjectOptions, writerFor, type SubjectOptions } from './terminal-source.ts';

interface GenerationOptions extends SubjectOptions {
  readonly testFrom?: string;
  readonly yearsAhead?: number;
  readonly warming?: number;
  readonly rainChange?: number;
}

function comparisonText(cli: Cli, comparison: GenerationComparison): string {
  const { origin, settings, models, rankedBy } = comparison;
  const name = `${describeOrigin(origin)}: ${describeTest(settings)}. Best first, by ${rankedBy.toUpperCase()}.`;
  return cli.titledTable({ ...withModelIds(generationModelsTable(comparison), models), name });
}

/** A weather file is read like the data file, but it has no column for the target. */
function weatherOptions(options: GenerationOptions): GenerationOptions {
  return { ...options, unit: options.unit?.filter(([column]) => nameKey(column) !== nameKey(options.target)) };
}

async function run(cli: Cli, path: string, options: GenerationOptions): Promise<void> {
  const { target, testFrom, yearsAhead, weather, warming, rainChange, out, saveSeries } = options;
  const write = writerFor(cli, options);
  const request = await openSource(cli, path, options);
  const scenarioSeries =
    weather === undefined ? request.series : (await readSeries(cli, weather, weatherOptions(options))).series;
  const { comparison, trained } = await cli.call('forecast.compareGeneration', {
    ...request,
    testFrom,
    yearsAhead,
  });
  const { origin, settings, models, rankedBy, inputs, warnings } = comparison;
  const [subject, ...drivers] = origin.channels;
  const document = { target: subject.name, drivers, ...settings, models, rankedBy, inputs, warnings };
  cli.warnOf(warnings);
  const wantsScenario = [weather, warming, rainChange, out, saveSeries].some((option) => option !== undefined);
  if (!wantsScenario || !trained) return cli.print(document, () => comparisonText(cli, comparison));
  const result = await cli.call('forecast.generate', {
    target,
    trained,
    series: scenarioSeries,
    warming,
    rainChange: (rainChange ?? 0) / 100,
    keep: saveSeries !== undefined,
    name: saveSeries === true ? undefined : saveSeries,
  });
  cli.warnOf(result.warnings);
  await write([result.series]);
  const { name, source, members, quantity } = result.series;
  const [start, end] = [result.series.start, lastDay(result.series)].map(isoDate);
  const { mean, unchangedMean } = result;
  const against =
    unchangedMean === undefined ? '' : `, against ${formatQuantity(unchangedMean, quantity, cli.units)} unchanged`;
  const scenario = {
    name,
    model: result.model,
    start,
    end,
    members: members.length,
    mean,
    unchangedMean,
    warnings: result.warnings,
  };
  cli.print(
    { ...document, scenario },
    () =>
      `${comparisonText(cli, comparison)}\n\n${source}\n${start} to ${end}: mean ${formatQuantity(mean, quantity, cli.units)}${against}.`,
  );
}

export const generationCommand = withSubjectOptions(new Command('generation'), GENERATION_MODEL_IDS)
  .description('Compare models of run-of-river generation from the weather, and turn any weather into generation')
  .option('--test-from <date>', 'train before this day and test from it (default: about the last third)', date)
  .option(
    '--years-ahead <n>',
    'train afresh for each test year, this many years ahead of it',
    wholeNumber(1, MOST_YEARS_AHEAD),
  )
  .option('--weather <file>', "a scenario: a data file with columns of the drivers' names")
  .option('--warming <°C>', "add this to the scenario's temperature", decimal)
  .option('--rain-change <percent>', "change the scenario's precipitation by this much", decimal)
  .option('--out <file>', `write the scenario's generation as ${endingsFor('series')}`)
  .option('--save-series [name]', "add the scenario's generation to the project")
  .action(action(run));
