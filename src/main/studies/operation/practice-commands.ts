import { Command, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import { isoTime, type Instant } from '../../../core/base/time.ts';
import { formatQuantity } from '../../../core/base/units.ts';
import {
  debriefBreaches,
  debriefTables,
  debriefVerdict,
  hasEntries,
  isAnswered,
  MOST_PERIODS,
  MOST_PRACTICE_PERIODS,
  OPERATION_KINDS,
  SCALES,
  timeWording,
  type Course,
  type Exercise,
  type PlanColumn,
} from '../../../core/studies/operation/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { between, date, wholeNumber } from '../../terminal/options.ts';
import { namedQuantities, type Named } from './named-options.ts';
import { outlookDocument } from './outlook-commands.ts';
import { ownColumns, plansDocument, plansText, withOwnPlanOptions, type OwnPlanOptions } from './plan-options.ts';

interface Options extends OwnPlanOptions {
  list?: boolean;
  record?: number;
  from?: string;
  to?: string;
  flood?: string;
  synthetic?: boolean;
  scale: number;
  seed: number;
  level?: Named;
  after?: number;
}

async function chooseFlood(cli: Cli, { record = 1, from, to, flood, synthetic }: Options): Promise<Exercise['flood']> {
  if (flood !== undefined) return { kind: 'saved', flood };
  if (synthetic) return { kind: 'synthetic' };
  if (from !== undefined && to !== undefined) return { kind: 'record', from, to };
  if ((from ?? to) !== undefined) throw new InputError('Give both --from and --to.');
  const { floods, lack } = await cli.call('practice.floods');
  if (record > floods.length) throw new InputError(lack ?? `The record offers ${floods.length} floods. See --list.`);
  return { kind: 'record', ...floods[record - 1] };
}

async function listFloods(cli: Cli): Promise<void> {
  const { floods, lack } = await cli.call('practice.floods');
  const rows = floods.map(({ from, to }, index) => [index + 1, from, to]);
  cli.print({ floods, warnings: lack ? [lack] : [] }, () => lack ?? cli.list(['Rank', 'From', 'To'], rows));
}

function courseDocument({ instants, passed, ...rest }: Course, time: (instant: Instant) => string): object {
  const thresholds = passed.map(({ earliest = instants[0], ...each }) => ({ ...each, earliest: time(earliest) }));
  return { ...rest, edges: instants.map(time), passed: thresholds };
}

async function showTurn(cli: Cli, exercise: Exercise, plan: PlanColumn[], after: number): Promise<void> {
  const moves = after > 0 ? [{ periods: after, plan }] : [];
  const own = plan.map((column) => ({ ...column, values: column.values.slice(after, after + MOST_PERIODS) }));
  const { ahead, soFar, units, timeZone, ...standing } = await cli.call('practice.turn', { exercise, moves, own });
  const { title, notes, passed, length, levels } = standing;
  if (!ahead) throw new InputError(`The flood is over after ${length} steps. Leave out --after to see its end.`);
  if (hasEntries(own) && !isAnswered(ahead.answers.own)) throw new InputError(ahead.answers.own.absent);
  const time = (instant: Instant): string => isoTime(instant, timeZone);
  const morning = { answers: ahead.answers, timeZone };
  const document = {
    ...standing,
    exercise,
    time: time(standing.time),
    soFar: soFar && courseDocument(soFar, time),
    outlook: outlookDocument(ahead.outlook),
    plans: plansDocument(morning),
    warnings: [...standing.warnings, ...ahead.outlook.warnings],
  };
  cli.print(document, () =>
    [
      [
        `${title}: step ${passed + 1} of ${length}, ${timeWording([standing.time], timeZone)(standing.time)}`,
        ...notes,
      ].join('\n'),
      levels.map(({ name, level }) => `${name} stands at ${formatQuantity(level, 'level', cli.units)}.`).join('\n'),
      ...plansText(cli, morning),
    ].join('\n\n'),
  );
}

async function showDebrief(cli: Cli, exercise: Exercise, plan: PlanColumn[]): Promise<void> {
  const periods = Math.max(1, ...plan.map(({ values }) => values.length));
  const result = await cli.call('practice.debrief', { exercise, moves: [{ periods, plan }] });
  const { operations, timeZone, ...rest } = result;
  const courses = OPERATION_KINDS.map((kind) => [
    kind,
    courseDocument(operations[kind], (at) => isoTime(at, timeZone)),
  ]);
  cli.print({ ...rest, exercise, operations: Object.fromEntries(courses) }, () =>
    [
      [result.title, ...result.notes].join('\n'),
      ...debriefVerdict(result, cli.units),
      ...debriefTables(result).map(cli.titledTable),
      ...debriefBreaches(result),
    ].join('\n\n'),
  );
}

export const practiceCommand = withOwnPlanOptions(
  new Command('practice')
    .description('Go through a past or synthetic flood, and compare with the rules and the best possible')
    .argument('<project>')
    .option('--list', 'list the record’s greatest floods')
    .addOption(
      new Option('--record <rank>', 'a flood of the record (default: 1, the greatest)')
        .argParser(wholeNumber(1))
        .conflicts(['from', 'to', 'flood', 'synthetic']),
    )
    .addOption(
      new Option('--from <date>', 'the first day of any stretch of the record')
        .argParser(date)
        .conflicts(['flood', 'synthetic']),
    )
    .addOption(new Option('--to <date>', 'its last day').argParser(date).conflicts(['flood', 'synthetic']))
    .addOption(new Option('--flood <name>', 'a saved flood').conflicts('synthetic'))
    .option('--synthetic', 'the greatest flood of some synthetic years')
    .option('--scale <factor>', 'multiply the flood', between(SCALES.min, SCALES.max), 1)
    .option('--seed <n>', 'of the synthetic years, and of the errors of a made forecast', wholeNumber(), 1)
    .option(
      '--level <reservoir=m>',
      'a starting level, such as "Folsom=410 ft"; may be repeated',
      namedQuantities('level'),
    )
    .option(
      '--after <steps>',
      'stop after this many steps, and show what is known then (default: go on to the end)',
      wholeNumber(0, MOST_PRACTICE_PERIODS),
    ),
).action(
  action(async (cli, path: string, options: Options) => {
    await cli.open(path, 'read');
    if (options.list) return listFloods(cli);
    const { scale, seed, level = [], after } = options;
    const levels = level.map(([reservoir, value]) => ({ reservoir, level: value }));
    const exercise = { flood: await chooseFlood(cli, options), scale, seed, levels };
    const plan = ownColumns((await cli.call('model.get')).model, options);
    return after === undefined ? showDebrief(cli, exercise, plan) : showTurn(cli, exercise, plan, after);
  }),
);
