import { Command, Option } from 'commander';
import { isoDate } from '../../../core/base/time.ts';
import { formatNumber, formatQuantity, listInWords, plural } from '../../../core/base/units.ts';
import { describeOrigins } from '../../../core/inflows/ensembles.ts';
import {
  describeMethod,
  METHOD_NAMES,
  type Method,
  type NamedFlow,
  type Outlook,
  type Prospect,
} from '../../../core/studies/operation/index.ts';
import type { Output } from '../../api/api.ts';
import { action } from '../../terminal/action.ts';
import { date, decimal } from '../../terminal/options.ts';
import { table } from '../../terminal/table.ts';
import { millions, namedNumbers, percent, withDecisionOptions, type DecisionOptions } from './terminal-options.ts';

type Today = Output<'dispatch.today'>;
type Named = [name: string, value: number][];

interface Options extends DecisionOptions {
  date: string;
  method: Method;
  percentile?: number;
  bias?: number;
  minimumGeneration: boolean;
  level?: Named;
  storage?: Named;
  levels?: string;
  lastRelease?: Named;
  try?: Named;
}

const flowsOf = (named: Named = []): NamedFlow[] => named.map(([name, flow]) => ({ name, flow }));

const violationsOf = ({ risks }: Prospect): Prospect['risks'] =>
  risks.filter(({ kind, chance }) => kind === 'limit' && chance > 0);

function documentOf(outlook: Outlook): object {
  const { reservoirs, expectedCost, endCost, firstPower, levels, spill, power, risks } = outlook;
  const byName = (read: (reservoir: Outlook['reservoirs'][number]) => unknown): object =>
    Object.fromEntries(reservoirs.map((each) => [each.name, read(each)]));
  return {
    releases: byName(({ release }) => release),
    expectedCost,
    endCost,
    power: firstPower,
    waterValues: byName(({ waterValue }) => waterValue),
    violations: violationsOf(outlook),
    risks,
    unrevisedRisks: outlook.unrevised.risks,
    heldBy: byName(({ heldBy }) => heldBy),
    rulesBroken: outlook.rulesBroken,
    fans: { levels, spill, power },
  };
}

function textOf(today: Today, options: Options, tried?: Outlook): string {
  const { outlook, rules, starts, edges, members } = today;
  const releases = outlook.reservoirs.map(({ name, inflow, release, waterValue, energyValue, heldBy }, index) => [
    name,
    formatQuantity(starts[index].level, 'level'),
    inflow,
    release,
    ...(tried ? [tried.reservoirs[index].release] : []),
    rules?.accounts[index].release,
    waterValue,
    energyValue,
    heldBy.join(', ') || undefined,
  ]);
  const pumps = today.decisions.slice(starts.length).map(({ name, flow }) => [name, undefined, undefined, flow]);
  const risks = outlook.risks.map(({ kind, name, chance, from, worst, quantity }, index) => [
    kind === 'spill' ? `Spill at ${name}` : name,
    percent(chance),
    percent(outlook.unrevised.risks[index].chance),
    ...(tried ? [percent(tried.risks[index].chance)] : []),
    percent(rules?.risks[index].chance),
    from,
    chance > 0 ? formatQuantity(worst, quantity) : undefined,
  ]);
  const cost = ({ expectedCost, firstPower }: Outlook): string =>
    `${formatQuantity(firstPower, 'power')} now, and an expected cost of ${formatNumber(millions(expectedCost), 5)} million`;
  return [
    `${describeMethod(options.method, options.percentile)} for ${options.date}, from ${plural(members.length, 'member')} to ${isoDate(edges[edges.length - 1] - 1)}.`,
    ...(today.inflows.length > 0 ? [`The inflows come from ${describeOrigins(today.inflows)}.`] : []),
    table(
      [
        'Reservoir',
        'Level',
        'Inflow (m³/s)',
        'Optimised (m³/s)',
        ...(tried ? ['Tried (m³/s)'] : []),
        'Rules (m³/s)',
        'Water value a hm³',
        'a MWh',
        'Held by',
      ],
      [...releases, ...pumps],
    ),
    [`Optimised: ${cost(outlook)}.`, ...(tried ? [`Tried: ${cost(tried)}.`] : [])].join('\n'),
    table(
      ['Chance of', 'Optimised (%)', 'Unrevised (%)', ...(tried ? ['Tried (%)'] : []), 'Rules (%)', 'From', 'At worst'],
      risks,
    ),
    ...(rules
      ? [
          ['Under the rules:', ...rules.accounts.map(({ reservoir, headline }) => `  ${reservoir}: ${headline}`)].join(
            '\n',
          ),
        ]
      : []),
    ...(today.rulesNotKept.length > 0
      ? [`The optimiser does not follow ${listInWords(today.rulesNotKept.map((name) => `“${name}”`))}.`]
      : []),
    ...(tried?.rulesBroken ?? []).map((text) => `Tried: ${text}`),
  ].join('\n\n');
}

export const dispatchCommand = withDecisionOptions(
  new Command('dispatch')
    .description('Choose a day’s releases under an ensemble of inflows, beside those of the rules')
    .argument('<project>')
    .requiredOption('--date <date>', 'the first day of the step to decide', date)
    .addOption(
      new Option('--method <method>', 'how the ensemble gives one decision')
        .choices(METHOD_NAMES)
        .default('unique-decision'),
    )
    .option('--percentile <p>', 'in place of the median, from 0 to 100', decimal)
    .option('--bias <factor>', 'multiply the forecast, such as by 1.05', decimal)
    .option('--level <reservoir=m>', 'a level at the start of the day; may be repeated', namedNumbers)
    .option('--storage <reservoir=hm³>', 'a storage at the start of the day; may be repeated', namedNumbers)
    .option('--levels <file>', 'read the levels from a table')
    .option(
      '--last-release <reservoir=m³/s>',
      'that of the step before, for ramp limits; may be repeated',
      namedNumbers,
    )
    .option('--try <reservoir=m³/s>', 'also give the outlook for a release of your own; may be repeated', namedNumbers)
    .option('--no-minimum-generation', 'leave out the minimum generation'),
).action(
  action(async (cli, path: string, options: Options) => {
    await cli.open(path, 'either');
    const read =
      options.levels === undefined
        ? undefined
        : await cli.call('dispatch.readLevels', { file: cli.readFile(options.levels), date: options.date });
    const starts = [
      ...(read?.starts ?? []),
      ...(options.level ?? []).map(([reservoir, level]) => ({ reservoir, level })),
      ...(options.storage ?? []).map(([reservoir, storage]) => ({ reservoir, storage })),
    ];
    const request = { ...options, starts, lastReleases: flowsOf(options.lastRelease) };
    const today = await cli.call('dispatch.today', request);
    const own = flowsOf(options.try);
    const tried = options.try && (await cli.call('dispatch.try', { ...request, flows: [...today.decisions, ...own] }));
    const ofTried = tried?.warnings.filter((text) => !today.warnings.includes(text)).map((text) => `Tried: ${text}`);
    const warnings = [...(read?.warnings ?? []), ...today.outlook.rulesBroken, ...today.warnings, ...(ofTried ?? [])];
    const { outlook, rules, members, inflows, fits } = today;
    const document = {
      ...documentOf(outlook),
      date: options.date,
      method: options.method,
      pumps: Object.fromEntries(today.decisions.slice(today.starts.length).map(({ name, flow }) => [name, flow])),
      starts: today.starts,
      steps: today.edges.slice(0, -1).map(isoDate),
      members,
      inflows,
      knownAhead: today.knownAhead,
      rules: rules && {
        releases: Object.fromEntries(rules.accounts.map(({ reservoir, release }) => [reservoir, release])),
        why: Object.fromEntries(rules.accounts.map(({ reservoir, headline }) => [reservoir, headline])),
        risks: rules.risks,
      },
      rulesNotKept: today.rulesNotKept,
      fits: fits.map(({ plant, firstStepError, meanError, worstError }) => ({
        plant,
        firstStepError,
        meanError,
        worstError,
      })),
      tried: tried && documentOf(tried),
      warnings,
    };
    cli.print(document, () => [textOf(today, options, tried), ...warnings].join('\n\n'));
  }),
);
