import { Command, Option } from 'commander';
import type { FileContent } from '../../../core/base/protocol.ts';
import { PREFERENCES, readTicks, withShares, type Preference } from '../../../core/base/series.ts';
import type { Row } from '../../../core/base/tables.ts';
import { MINUTES_PER_DAY } from '../../../core/base/time.ts';
import { formatNumber, plural, toStored, unitOf } from '../../../core/base/units.ts';
import type { Fill, SeriesSummary } from '../../../core/numerics/statistics.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { addReadingOptions, hintsOf, pairs, type Pair, type ReadingOptions } from '../../terminal/data-options.ts';
import { ABOUT_OPTION, endingsFor, formatFor, READABLE } from '../../terminal/formats.ts';
import { decimal, repeated, wholeNumber } from '../../terminal/options.ts';
import { correct, dateOrTime } from './correct-commands.ts';
import { inflowCommand } from './inflow-commands.ts';
import { importTable, listTables } from './table-commands.ts';

/** The cells Mean and Unit, from a summary whose mean is in the SI unit that it names. */
function meanAndUnit(
  cli: Cli,
  {
    mean,
    quantity,
    unit,
    unitInFile,
    meanInFile,
  }: Pick<SeriesSummary, 'mean' | 'quantity' | 'unit'> & { unitInFile?: string | null; meanInFile?: number },
): Row {
  const symbol = unitOf(quantity, cli.units).symbol || unit;
  const written = meanInFile === undefined ? unitInFile : `${formatNumber(meanInFile)} ${unitInFile}`;
  const converted = unitInFile && unitInFile !== symbol ? ` (from ${written})` : '';
  return [{ value: toStored(mean, unitOf(quantity, 'si')), quantity }, symbol ? symbol + converted : 'not given'];
}

const KEEP_STEP = [
  '--keep-step',
  'keep values under a day apart as they are, and do not average them to days',
] as const;

const SPELLED_STEPS = new Map([
  ['day', '1d'],
  ['week', '7d'],
  ['month', '1mo'],
  ['year', '12mo'],
]);

/** With --keep-step, every step is written as in `--step`. */
function withStepsSpelled<Result extends { series: readonly { step: string }[] }>(
  result: Result,
  { keepStep }: ReadingOptions,
): Result {
  if (!keepStep) return result;
  const spell = (step: string): string =>
    SPELLED_STEPS.get(step) ?? step.replace(/ days$/, 'd').replace(/ months$/, 'mo');
  return { ...result, series: result.series.map((each) => ({ ...each, step: spell(each.step) })) };
}

/** In days. With a unit, as in 6h, it may be less than one. */
function gapLength(text: string): number {
  const [, count, unit] = /^([1-9]\d*) ?(min|h)$/.exec(text) ?? [];
  return unit ? (Number(count) * (unit === 'h' ? 60 : 1)) / MINUTES_PER_DAY : wholeNumber(1)(text);
}

function readFiles(cli: Cli, paths: readonly string[]): { file: FileContent; moreFiles: FileContent[] } {
  const [file, ...moreFiles] = paths.map((path) => cli.readFile(path));
  return { file, moreFiles };
}

const inspect = addReadingOptions(new Command('inspect'))
  .description('Show the time series in one file or several, as import would read them')
  .argument('<file...>', READABLE)
  .option(...KEEP_STEP)
  .option('--tables', 'list its tables of numbers, as import-table would find them, and no series')
  .action(
    action(async (cli, paths: string[], options: ReadingOptions & { tables?: boolean }) => {
      if (options.tables) return listTables(cli, paths, hintsOf(options));
      const result = withStepsSpelled(
        await cli.call('data.inspect', { ...readFiles(cli, paths), hints: hintsOf(options) }),
        options,
      );
      const rows = result.series.map((summary) => {
        const { name, members, forecasts, step, start, end, count, missing } = summary;
        const parts = [members > 1 && plural(members, 'member'), forecasts > 0 && plural(forecasts, 'forecast')];
        return [
          { value: name, note: parts.filter(Boolean).join(', ') },
          step,
          start,
          end,
          count,
          missing,
          ...meanAndUnit(cli, summary),
        ];
      });
      cli.print(result, () => cli.list(['Series', 'Step', 'Start', 'End', 'Values', 'Missing', 'Mean', 'Unit'], rows));
      cli.warnOf(result.warnings);
    }),
  );

const listPaths = new Command('paths')
  .description('List the paths of a HEC-DSS file, without reading their values')
  .argument('<file>')
  .argument(
    '[filter...]',
    'words in the path, parts such as "B=FOLSOM C=FLOW*", or a path such as "/*/FOLSOM/*//1Day/*/"',
  )
  .action(
    action(async (cli, path: string, filters: string[]) => {
      const hints = filters.length > 0 ? { paths: filters } : {};
      const result = await cli.call('data.paths', { file: cli.readFile(path), hints });
      const rows = result.paths.map(({ path, kind, note }) => [path, kind === 'other' ? 'not read' : kind, note]);
      cli.print(result, () => cli.list(['Path', 'Kind', 'Holds'], rows));
    }),
  );

interface ImportOptions extends ReadingOptions {
  readonly map?: readonly Pair[];
  readonly only?: string[];
  readonly skip?: string[];
  readonly merge?: boolean;
  readonly prefer?: Preference;
  readonly asBefore?: true;
  readonly like?: string[];
  readonly dryRun?: boolean;
}

const importFile = addReadingOptions(
  new Command('import')
    .description('Replace each series that a column names, and add the others')
    .argument('<project>')
    .argument('<file...>', READABLE)
    .option('--map <column=series>', 'the series that a column becomes; may be repeated', pairs)
    .option('--only <column>', 'import only this column and the mapped ones; may be repeated', repeated)
    .option('--skip <column>', 'leave this column out; may be repeated', repeated)
    .option('--as-before', 'read each file like the last one of the series that it continues, and merge it as that was')
    .option('--like <series>', 'as --as-before, for this series whatever the file is called; may be repeated', repeated)
    .option('--merge', 'keep the old values of a series on the dates for which the file has none')
    .addOption(
      new Option(
        '--prefer <values>',
        'where stored values differ: "corrections" keeps only those (the default), "file" keeps none, "stored" keeps all',
      ).choices(PREFERENCES),
    )
    .option(...KEEP_STEP)
    .option('--no-keep-step', "average them to days even if the project's step is under a day")
    .option('--dry-run', 'say what would change, and store nothing'),
).action(
  action(async (cli, project: string, paths: string[], options: ImportOptions) => {
    const { only, skip, merge, prefer, dryRun } = options;
    await cli.open(project, dryRun ? 'read' : 'write');
    const map = options.map?.map(([column, series]) => ({ column, series }));
    const result = await cli.call('data.import', {
      ...readFiles(cli, paths),
      hints: hintsOf(options),
      choices: { map, only, skip, merge, prefer, asBefore: options.like ?? options.asBefore },
      dryRun,
    });
    const rows = result.series.map(({ column, name, replaced, merged, start, end, missing, mean, unit, quantity }) => [
      column,
      name,
      replaced ? (merged ? 'merged' : 'replaced') : 'added',
      start,
      end,
      missing,
      ...meanAndUnit(cli, { mean, unit, quantity }),
    ]);
    cli.print(
      withStepsSpelled(result, options),
      () =>
        cli.list(['Column', 'Series', 'Change', 'Start', 'End', 'Missing', 'Mean', 'Unit'], rows) +
        (dryRun ? '\nNothing was stored.' : ''),
    );
    cli.warnOf(result.warnings);
  }),
);

interface SeriesOptions {
  readonly name?: string[];
  readonly out?: string;
  readonly about?: boolean;
  readonly step?: 'day' | 'month';
}

async function writeSeries(cli: Cli, path: string, { name: names, step, about }: SeriesOptions): Promise<void> {
  const format = formatFor('series', path);
  cli.writeFile(
    path,
    (await cli.call('data.exportSeries', { names, format, step, units: cli.fileUnits, about })).bytes,
  );
  cli.print({ path }, () => `Wrote ${path}`);
}

const listSeries: Command = new Command('series')
  .description("List a project's series, or write them to a file")
  .argument('<project>')
  .option('--name <name>', 'only this series; may be repeated', repeated)
  .option('--out <file>', `write them as ${endingsFor('series')}`)
  .option(...ABOUT_OPTION)
  .addOption(new Option('--step <step>', 'with --out, convert them to this step').choices(['day', 'month']))
  .action(
    action(async (cli, project: string, options: SeriesOptions) => {
      if (options.out === undefined && options.step) listSeries.error('error: --step needs --out');
      await cli.open(project, 'read');
      if (options.out !== undefined) return writeSeries(cli, options.out, options);
      const series = await cli.call('data.list', { names: options.name });
      const rows = series.map(({ name, step, start, end, missing, filled, mean, unit, quantity, source, shares }) => [
        name,
        step,
        start,
        end,
        missing,
        filled,
        ...meanAndUnit(cli, { mean, unit, quantity }),
        withShares(source, shares),
      ]);
      cli.print({ series }, () =>
        rows.length === 0
          ? 'The project has no series.'
          : cli.list(['Series', 'Step', 'Start', 'End', 'Missing', 'Filled', 'Mean', 'Unit', 'Source'], rows),
      );
    }),
  );

interface FillOptions {
  readonly interpolate?: boolean;
  readonly longestGap?: number;
  readonly seasonalMean?: boolean;
  readonly value?: number;
  readonly with?: string;
  readonly splice?: string;
  readonly regressOn?: string[];
  readonly from?: string;
  readonly to?: string;
}

function requestedFillMethods(options: FillOptions): Fill['method'][] {
  const { interpolate, longestGap, seasonalMean, value, splice, regressOn } = options;
  const methods: (Fill['method'] | false | undefined)[] = [
    interpolate && { kind: 'interpolation', longestGap },
    seasonalMean && { kind: 'seasonal' },
    value !== undefined && { kind: 'constant', value },
    options.with !== undefined && { kind: 'series', name: options.with },
    splice !== undefined && { kind: 'series', name: splice, replace: true },
    regressOn && { kind: 'regression', names: regressOn },
  ];
  return methods.filter((method) => typeof method === 'object');
}

const fill: Command = new Command('fill')
  .description('Fill the gaps of a series, extend it, or splice another into it')
  .argument('<project>')
  .argument('<series>')
  .option('--interpolate', 'a straight line across each gap')
  .option('--longest-gap <days>', 'with --interpolate, leave longer gaps; in days, or such as 6h', gapLength)
  .option('--seasonal-mean', 'the mean for that time of year')
  .option('--value <number>', 'one value, in SI units', decimal)
  .option('--with <series>', 'the values of another series')
  .option('--splice <series>', 'the values of another series, even where this one has values')
  .option('--regress-on <series>', 'a validated regression on other series; may be repeated', repeated)
  .option('--from <date>', 'the first day or time to fill; an earlier one extends the series', dateOrTime)
  .option('--to <date>', 'the last day or time to fill; a later one extends the series', dateOrTime)
  .action(
    action(async (cli, project: string, name: string, options: FillOptions) => {
      const methods = requestedFillMethods(options);
      if (methods.length !== 1)
        fill.error('error: give one of --interpolate, --seasonal-mean, --value, --with, --splice and --regress-on');
      if (options.longestGap !== undefined && !options.interpolate)
        fill.error('error: --longest-gap needs --interpolate');
      await cli.open(project, 'write');
      const details = (options.from ?? options.to) && (await cli.call('data.details', { name }));
      const [from, to] = [options.from, options.to].map((text) =>
        text && details ? readTicks(details, text, details.timeZone) : undefined,
      );
      const [first, last] = [from?.first, to?.last];
      const result = await cli.call('data.fill', { name, fill: { method: methods[0], first, last } });
      const score = result.validation
        ? ` Efficiency on values held out: ${formatNumber(result.validation.efficiency, 3)}.`
        : '';
      cli.print(
        result,
        () => `Filled ${plural(result.filled, 'value')}; ${formatNumber(result.left)} still missing.${score}`,
      );
      cli.warnOf(result.warnings);
    }),
  );

export const dataCommands = [inspect, listPaths, importFile, importTable, listSeries, fill, correct, inflowCommand];
