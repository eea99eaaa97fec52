import { Command, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import { isoDate } from '../../../core/base/time.ts';
import { formatNumber, formatQuantity, plural } from '../../../core/base/units.ts';
import { describeOrigins } from '../../../core/inflows/ensembles.ts';
import {
  describeMethod,
  describeVerdict,
  METHOD_NAMES,
  optimisedFlows,
  releasesTable,
  type Optimised,
  risksTable,
  verdictTables,
  type Method,
  type NamedFlow,
  type Outlook,
  type Prospect,
} from '../../../core/studies/operation/index.ts';
import type { Input, Output } from '../../api/api.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { date, decimal } from '../../terminal/options.ts';
import { namedQuantities, timeOfDay, type Named } from './named-options.ts';
import { asksForPlans, planAndOrder, readChoice, withPlanOptions, type PlanOptions } from './plan-options.ts';
import {
  adjustmentsFrom,
  withAdjustmentOptions,
  type AdjustmentOptions,
  withDecisionOptions,
  type DecisionOptions,
} from './terminal-options.ts';

type Request = Input<'dispatch.today'>;
type Today = Output<'dispatch.today'>;

interface Options extends DecisionOptions, AdjustmentOptions, PlanOptions {
  date: string;
  time?: string;
  method: Method;
  percentile?: number;
  minimumGeneration: boolean;
  level?: Named;
  storage?: Named;
  levels?: string;
  lastRelease?: Named;
  try?: Named;
}

const namedFlows = (named: Named = []): NamedFlow[] => named.map(([name, flow]) => ({ name, flow }));

const brokenLimits = ({ risks }: Prospect): Prospect['risks'] =>
  risks.filter(({ kind, chance }) => kind === 'limit' && chance > 0);

function outlookDocument(outlook: Outlook): object {
  const { reservoirs, expectedCost, endCost, firstPower, levels, spill, power, risks } = outlook;
  const byName = (read: (reservoir: Outlook['reservoirs'][number]) => unknown): object =>
    Object.fromEntries(reservoirs.map((each) => [each.name, read(each)]));
  return {
    releases: byName(({ release }) => release),
    expectedCost,
    endCost,
    power: firstPower,
    waterValues: byName(({ waterValue }) => waterValue),
    violations: brokenLimits(outlook),
    risks,
    unrevisedRisks: outlook.unrevised.risks,
    heldBy: byName(({ heldBy }) => heldBy),
    holds: byName(({ holds }) => holds),
    curtailed: outlook.curtailed,
    rulesBroken: outlook.rulesBroken,
    fans: { levels, spill, power },
  };
}

function morningText(cli: Cli, today: Today, options: Options, tried?: Outlook): string {
  const { outlook, rules, edges, members } = today;
  const prospects = { Optimised: outlook, Unrevised: outlook.unrevised, Tried: tried, Rules: rules };
  const courses = Object.entries(prospects).flatMap(([name, prospect]) => (prospect ? { name, prospect } : []));
  const cost = ({ expectedCost, firstPower }: Outlook): string =>
    `${formatQuantity(firstPower, 'power')} now, and an expected cost of ${formatNumber(expectedCost / 1e6, 5)} million`;
  return [
    `${describeMethod(options.method, options.percentile)} for ${options.date}, from ${plural(members.length, 'member')} to ${isoDate(edges[edges.length - 1] - 1)}.`,
    ...(today.inflows.length > 0 ? [`The inflows come from ${describeOrigins(today.inflows)}.`] : []),
    cli.table(releasesTable(today, tried)),
    [`Optimised: ${cost(outlook)}.`, ...(tried ? [`Tried: ${cost(tried)}.`] : [])].join('\n'),
    ...verdictTables(today, tried).map((table) => cli.titledTable(table)),
    cli.table(risksTable(courses)),
    ...(rules
      ? [
          ['Under the rules:', ...rules.accounts.map(({ reservoir, headline }) => `  ${reservoir}: ${headline}`)].join(
            '\n',
          ),
        ]
      : []),
    ...describeVerdict(today),
    ...(tried?.rulesBroken ?? []).map((text) => `Tried: ${text}`),
  ].join('\n\n');
}

interface Printed {
  readonly document: { readonly date: string; readonly warnings?: readonly string[] };
  readonly text: () => string[];
}

async function optimise(
  cli: Cli,
  request: Request,
  options: Options,
  ofLevels: readonly string[],
): Promise<Printed & { optimised: Optimised }> {
  const today = await cli.call('dispatch.today', request);
  const own = namedFlows(options.try);
  const tried = options.try && (await cli.call('dispatch.try', { ...request, flows: [...today.decisions, ...own] }));
  const ofTried = tried?.warnings.filter((text) => !today.warnings.includes(text)).map((text) => `Tried: ${text}`);
  const warnings = [...ofLevels, ...today.outlook.rulesBroken, ...today.warnings, ...(ofTried ?? [])];
  const { outlook, rules, members, inflows, fits } = today;
  const document = {
    ...outlookDocument(outlook),
    date: options.date,
    method: options.method,
    pumps: Object.fromEntries(today.decisions.slice(today.starts.length).map(({ name, flow }) => [name, flow])),
    proposed: Object.fromEntries(today.decisions.map(({ name }, index) => [name, today.proposed[index]])),
    recommended: today.scores.recommended,
    scores: { proposal: today.scores.proposal, rules: today.scores.rules, tried: tried?.expectedCost },
    starts: today.starts,
    steps: today.edges.slice(0, -1).map(isoDate),
    members,
    inflows,
    knownAhead: today.knownAhead,
    rules: rules && {
      releases: Object.fromEntries(rules.accounts.map(({ reservoir, release }) => [reservoir, release])),
      why: Object.fromEntries(rules.accounts.map(({ reservoir, headline }) => [reservoir, headline])),
      risks: rules.risks,
      expectedCost: today.scores.rules,
      rulesBroken: today.scores.brokenByRules,
    },
    rulesNotKept: today.rulesNotKept,
    fits: fits.map(({ plant, firstStepError, meanError, worstError }) => ({
      plant,
      firstStepError,
      meanError,
      worstError,
    })),
    tried: tried && outlookDocument(tried),
    warnings,
  };
  return {
    document,
    text: () => [morningText(cli, today, options, tried), ...warnings],
    optimised: optimisedFlows(today),
  };
}

/** Where the morning has other plans to go on with, an optimiser that cannot answer does not stop it. */
async function optimiseIfAble(
  ...[cli, request, options, ofLevels]: Parameters<typeof optimise>
): ReturnType<typeof optimise> {
  const without = (absent: string): Awaited<ReturnType<typeof optimise>> => ({
    document: { date: options.date },
    text: () => [],
    optimised: { absent },
  });
  if (!options.optimiser) return without('The optimiser is switched off.');
  try {
    return await optimise(cli, request, options, ofLevels);
  } catch (error) {
    if (!(error instanceof InputError) || !asksForPlans(options) || options.try) throw error;
    const absent = `The optimiser cannot answer. ${error.message}`;
    cli.warnOf([absent]);
    return without(absent);
  }
}

const morningCommand = new Command('dispatch')
  .description('Choose a morning’s releases under an ensemble of inflows, and issue its order')
  .argument('<project>')
  .requiredOption('--date <date>', 'the first day of the step to decide', date)
  .option('--time <hh:mm>', 'the time of the morning on that day (default: midnight)', timeOfDay)
  .addOption(
    new Option('--method <method>', 'how the ensemble gives one decision')
      .choices(METHOD_NAMES)
      .default('unique-decision'),
  )
  .option('--percentile <p>', 'in place of the median, from 0 to 100', decimal)
  .option(
    '--level <reservoir=m>',
    'a level at the start of the day, such as "Folsom=410 ft"; may be repeated',
    namedQuantities('level'),
  )
  .option('--storage <reservoir=hm³>', 'a storage at the start of the day; may be repeated', namedQuantities('volume'))
  .option('--levels <file>', 'read the levels from a table')
  .option(
    '--last-release <reservoir=m³/s>',
    'that of the step before, for ramp limits; may be repeated',
    namedQuantities('flow'),
  )
  .option(
    '--try <reservoir=m³/s>',
    'also give the outlook for a release of your own; may be repeated',
    namedQuantities('flow'),
  )
  .option('--no-minimum-generation', 'leave out the minimum generation');

export const dispatchCommand = withPlanOptions(withDecisionOptions(withAdjustmentOptions(morningCommand))).action(
  action(async (cli, path: string, options: Options) => {
    const choice = readChoice(options);
    await cli.open(path, options.save ? 'write' : 'either');
    const read =
      options.levels === undefined
        ? undefined
        : await cli.call('dispatch.readLevels', { file: cli.readFile(options.levels), date: options.date });
    const starts = [
      ...(read?.starts ?? []),
      ...(options.level ?? []).map(([reservoir, level]) => ({ reservoir, level })),
      ...(options.storage ?? []).map(([reservoir, storage]) => ({ reservoir, storage })),
    ];
    const request = { ...options, ...adjustmentsFrom(options), starts, lastReleases: namedFlows(options.lastRelease) };
    const { optimised, ...ofOptimiser } = await optimiseIfAble(cli, request, options, read?.warnings ?? []);
    const planned = asksForPlans(options) ? await planAndOrder(cli, request, optimised, options, choice) : undefined;
    const warnings = [...new Set([...(ofOptimiser.document.warnings ?? []), ...(planned?.warnings ?? [])])];
    cli.print({ ...ofOptimiser.document, time: options.time, ...planned?.document, warnings }, () =>
      [...ofOptimiser.text(), ...(planned?.text() ?? [])].join('\n\n'),
    );
  }),
);
