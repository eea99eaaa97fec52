import { Command, InvalidArgumentError, Option } from 'commander';
import {
  FORECAST_SOURCES,
  headlineFindings,
  isEnsembleSource,
  listFindings,
  parseCandidate,
  readsArchive,
  STEPS,
  studyDocument,
  studyNotes,
  valueTables,
  type ForecastChoice,
  type Settings,
  type Study,
} from '../../../core/studies/forecast-value/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { between, commaList, repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';
import { climateCommand, months } from './climate-commands.ts';

function season(text: string): { from: number; to: number } {
  const [from, to, ...rest] = months(text.replace('-', ','));
  if (to === undefined || rest.length > 0) throw new InvalidArgumentError('Expected two months, such as 6-9.');
  return { from, to };
}

function studyText(cli: Cli, study: Study): string {
  const { reservoir, start, end } = study.ceiling;
  const [summary, ...others] = valueTables(study).map(cli.titledTable);
  return [
    `${reservoir}, ${start} to ${end}`,
    ...others,
    summary,
    [...listFindings(study), ...studyNotes(study)].join('\n'),
    headlineFindings(study).join(' '),
  ].join('\n\n');
}

interface ValueOptions
  extends Partial<Omit<Settings, 'forecast' | 'inputs' | 'climates'>>, Partial<Omit<ForecastChoice, 'source'>> {
  forecasts?: ForecastChoice['source'];
  inputs?: string[];
  inflows?: string[];
  curve: boolean;
  climate: boolean;
  workers?: number;
  json?: boolean;
  units?: string;
}

/** Options that the others leave nothing to act on. */
function unusedOptions(options: ValueOptions, source: ForecastChoice['source']): string[] {
  const withSource = `--forecasts ${source}`;
  const uses: [flag: string, given: unknown, isUsed: boolean, cause: string][] = [
    ['--skill', options.skill, source === 'skill', withSource],
    ['--archive', options.archive, readsArchive(source), withSource],
    ['--percentile', options.percentile, readsArchive(source) || isEnsembleSource(source), withSource],
    ['--observed', options.observed, source === 'resampled', withSource],
    ['--horizon', options.horizon, !options.inputs, '--inputs'],
    ['--other-series', options.otherSeries, !options.inputs, '--inputs'],
    ['--selection-runs', options.selectionRuns, !options.inputs, '--inputs'],
    ['--skills', options.skills, options.curve, '--no-curve'],
    ['--inflows', options.inflows, options.climate, '--no-climate'],
  ];
  return uses.flatMap(([flag, given, isUsed, cause]) =>
    given === undefined || isUsed ? [] : `${flag} is not used with ${cause}.`,
  );
}

const value = new Command('value')
  .description('Find what a forecast is worth to one reservoir, today and under each set of inflows')
  .argument('<project>')
  .option('--reservoir <name>', 'the reservoir to study (default: the one with the most installed power)')
  .option('--period <name>', 'the period to study (default: the first)')
  .option('--held-out-years <n>', 'the last years, which no search sees (default: a quarter)', wholeNumber())
  .addOption(
    new Option('--baseline <kind>', 'a radial-basis policy (default), or the project’s own tunable rules').choices([
      'radial-basis',
      'rules',
    ]),
  )
  .option('--limits <ids>', 'the rules that every policy keeps (default: those that limit the flow)', commaList)
  .option('--evaluations <n>', 'in each search (default: 20000, and fewer beyond 1000 steps)', wholeNumber(1, 1e8))
  .option('--seed <s>', 'the first seed (default: 1)', wholeNumber())
  .option('--seeds <n>', 'how often each search is repeated (default: 4)', wholeNumber(1, 50))
  .option('--horizon <steps>', 'how far ahead the candidates look (default: 7)', wholeNumber(1, 31))
  .option('--other-series <names>', 'other candidates (default: all that cover the period)', commaList)
  .option('--selection-runs <n>', 'how often the selection is repeated (default: 15)', wholeNumber(1, 200))
  .option('--inputs <ids>', 'in place of the selection, such as sum1,min3 or the name of a series', commaList)
  .addOption(
    new Option(
      '--forecasts <source>',
      'where they come from (default: perfect, unless --skill or --archive is given)',
    ).choices(Object.keys(FORECAST_SOURCES)),
  )
  .option('--skill <r>', 'of synthetic forecasts, from 0 to 1', between(0, 1))
  .option('--archive <series>', 'an imported archive of forecasts')
  .option('--percentile <p>', 'of the members, in place of their mean', between(0, 100))
  .option('--observed <series>', 'the record that the archive forecast, if not this reservoir’s inflow')
  .option('--price <amount>', 'of a MWh (default: the project’s price)', between(0, Infinity))
  .option('--season <months>', 'such as 6-9 (default: the four wettest months)', season)
  .option('--skills <list>', 'for the curve of value against skill', (text) => commaList(text).map(between(0, 1)))
  .option('--no-curve', 'leave that curve out')
  .option('--inflows <name>', 'a set of inflows to repeat the study under; may be repeated (default: all)', repeated)
  .option('--no-climate', 'do not repeat the study')
  .option(
    '--repeat-evaluations <n>',
    'in each search of the curve and the climates (default: --evaluations, up to its default)',
    wholeNumber(1, 1e8),
  )
  .option(...WORKERS_OPTION)
  .action(
    action(async (cli, path: string, options: ValueOptions) => {
      const {
        forecasts,
        skill,
        archive,
        percentile,
        observed,
        inputs,
        inflows,
        curve,
        climate,
        workers,
        json,
        units,
        ...rest
      } = options;
      const namesArchive = archive !== undefined || percentile !== undefined;
      const source =
        forecasts ??
        (observed !== undefined ? 'resampled' : namesArchive ? 'archive' : skill === undefined ? 'perfect' : 'skill');
      const settings = {
        ...rest,
        forecast: { source, skill, archive, percentile, observed },
        inputs: inputs?.map(parseCandidate),
        climates: inflows,
      };
      const isLeftOut = {
        ceiling: false,
        selection: inputs !== undefined,
        assessment: false,
        curve: !curve,
        climates: !climate,
      };
      cli.warnOf(unusedOptions(options, source));
      await cli.open(path, 'either');
      const found = await cli.call('value.run', { settings, steps: STEPS.filter((step) => !isLeftOut[step]), workers });
      const study = { ...found, curve: curve ? found.curve : undefined, climates: climate ? found.climates : [] };
      cli.print(studyDocument(study), () => studyText(cli, study));
    }),
  );

export const valueCommands = [value, climateCommand];
