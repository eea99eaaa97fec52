/** The part of `dispatch` that sets three plans side by side, and issues an order. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { userInfo } from 'node:os';
import { InputError } from '../../../core/base/errors.ts';
import { isoTime } from '../../../core/base/time.ts';
import type { Model } from '../../../core/engine/model.ts';
import {
  describeLack,
  firstReleasesTable,
  isAnswered,
  MEASURE_QUANTITIES,
  orderPage,
  orderText,
  PLAN_KINDS,
  PLAN_NAMES,
  signOrder,
  thresholdsTable,
  type OrderChoice,
  type Measure,
  type MorningSheet,
  type Optimised,
  type PlanAnswer,
  type PlanColumn,
  type PlanKind,
  type PlannedMorning,
} from '../../../core/studies/operation/index.ts';
import type { Input } from '../../api/api.ts';
import type { Cli } from '../../terminal/action.ts';
import { pagePath, quantityOption, wholeNumber } from '../../terminal/options.ts';

type Planned = Pick<PlannedMorning, 'answers' | 'timeZone'>;
type Entry = readonly [name: string, values: (number | null)[]];

export interface OwnPlanOptions {
  own?: Entry[];
  ownPower?: Entry[];
  ownOpening?: Entry[];
  ownGates?: (readonly [name: string, count: number])[];
}

export interface PlanOptions extends OwnPlanOptions {
  optimiser: boolean;
  plan?: PlanKind;
  reason?: string;
  by?: string;
  order?: string;
  save?: boolean;
}

function splitName(text: string): [name: string, rest: string] {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Expected RESERVOIR=NUMBER.');
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function byPeriod(measure: Measure): (text: string, earlier?: Entry[]) => Entry[] {
  return (text, earlier = []) => {
    const [name, list] = splitName(text);
    // A comma could be a decimal, a thousand or the next period.
    if (list.includes(',')) throw new InvalidArgumentError('Part the periods with semicolons, and use no commas.');
    const items = list.split(';').map((item) => item.trim());
    const haveUnits = new Set(items.filter(Boolean).map((item) => Number.isNaN(Number(item))));
    if (haveUnits.size === 0) throw new InvalidArgumentError('Expected RESERVOIR=NUMBER.');
    if (haveUnits.size > 1) throw new InvalidArgumentError('Give the unit after every number, or after none.');
    const read = quantityOption(MEASURE_QUANTITIES[measure]);
    return [...earlier, [name, items.map((item) => (item === '' ? null : read(item)))]];
  };
}

function gateCounts(text: string, earlier: PlanOptions['ownGates'] = []): PlanOptions['ownGates'] {
  const [name, count] = splitName(text);
  return [...earlier, [name, wholeNumber(1)(count)]];
}

export function withOwnPlanOptions(command: Command): Command {
  return command
    .option(
      '--own <reservoir=m³/s;…>',
      'your own release in each coming period, such as "Folsom=5000 cfs;8000 cfs"; may be repeated',
      byPeriod('flow'),
    )
    .option('--own-power <reservoir=MW;…>', 'the same as a power', byPeriod('power'))
    .option('--own-opening <reservoir[/outlet]=m;…>', 'the same as an opening of gates', byPeriod('opening'))
    .option('--own-gates <reservoir[/outlet]=n>', 'how many gates take that opening (default: all)', gateCounts);
}

export function withPlanOptions(command: Command): Command {
  return withOwnPlanOptions(command)
    .addOption(new Option('--no-optimiser', 'plan by the rules and your own releases alone').conflicts('try'))
    .addOption(
      new Option('--plan <plan>', 'the plan to order (default: own if you give one, or else rules)').choices(
        PLAN_KINDS,
      ),
    )
    .option('--reason <text>', 'why the order is not the rules’ answer')
    .option('--by <name>', 'who issues the order (default: your user name)')
    .option('--order <order.html>', 'write the release order as a printable page', pagePath)
    .option('--save', 'issue the order, and enter the morning in the log');
}

const hasOwnPlan = ({ own, ownPower, ownOpening }: PlanOptions): boolean =>
  (own ?? ownPower ?? ownOpening) !== undefined;
const makesOrder = ({ plan, order, save }: PlanOptions): boolean => (plan ?? order ?? save) !== undefined;

export const asksForPlans = (options: PlanOptions): boolean =>
  hasOwnPlan(options) || makesOrder(options) || !options.optimiser;

export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // An account need not have a name. The order then asks for one.
    return '';
  }
}

/** Checked before any work is done. Undefined where no order is asked for. */
export function readChoice(options: PlanOptions): OrderChoice | undefined {
  const unopened = options.ownGates?.find(([name]) => !options.ownOpening?.some(([opened]) => opened === name));
  if (unopened) throw new InputError(`--own-gates names “${unopened[0]}”, and no --own-opening does.`);
  if (!makesOrder(options)) return undefined;
  const { plan = hasOwnPlan(options) ? 'own' : 'rules', by = userName(), reason } = options;
  const lack = describeLack({ plan, by, reason });
  if (lack) throw new InputError(`${lack} See --reason and --by.`);
  return { plan, by, reason };
}

export function ownColumns(
  { elements }: Model,
  { own = [], ownPower = [], ownOpening = [], ownGates }: OwnPlanOptions,
): PlanColumn[] {
  function gatesNamed(name: string): Pick<PlanColumn, 'reservoir' | 'outlet'> {
    const isWhole = elements.some((element) => element.name.toLowerCase() === name.toLowerCase());
    const at = isWhole ? -1 : name.lastIndexOf('/');
    return at < 0 ? { reservoir: name } : { reservoir: name.slice(0, at).trim(), outlet: name.slice(at + 1).trim() };
  }
  return [
    ...own.map(([reservoir, values]): PlanColumn => ({ reservoir, measure: 'flow', values })),
    ...ownPower.map(([reservoir, values]): PlanColumn => ({ reservoir, measure: 'power', values })),
    ...ownOpening.map(([name, values]): PlanColumn => {
      const gates = ownGates?.findLast(([counted]) => counted === name)?.[1];
      return { ...gatesNamed(name), measure: 'opening', gates, values };
    }),
  ];
}

export function plansDocument({ answers, timeZone }: Planned): object {
  const time = (instant: number): string => isoTime(instant, timeZone);
  const ofAnswer = ({ periods, edges, thresholds, ...rest }: PlanAnswer): object => ({
    releases: Object.fromEntries(rest.dams.map(({ name, settings }) => [name, settings[0].release])),
    thresholds: thresholds.map((each) => ({
      ...each,
      earliest: each.earliest === undefined ? null : time(each.earliest),
    })),
    periods: periods.map(time),
    edges: edges.map(time),
    ...rest,
  });
  return Object.fromEntries(
    PLAN_KINDS.map((kind) => [kind, isAnswered(answers[kind]) ? ofAnswer(answers[kind]) : answers[kind]]),
  );
}

export function plansText(cli: Cli, morning: Planned): string[] {
  const thresholds = thresholdsTable(morning);
  const remarks = PLAN_KINDS.flatMap((kind) => {
    const answer = morning.answers[kind];
    const texts = isAnswered(answer)
      ? [...answer.broken, ...answer.differences]
      : kind === 'own'
        ? []
        : [answer.absent];
    return texts.map((text) => `${PLAN_NAMES[kind]}: ${text}`);
  });
  return [
    thresholds.rows.length > 0 ? cli.titledTable(thresholds) : (thresholds.note ?? ''),
    cli.titledTable(firstReleasesTable(morning)),
    remarks.join('\n'),
  ].filter(Boolean);
}

function orderLines(cli: Cli, sheet: MorningSheet): string[] {
  const { title, facts, dams, note } = orderText(sheet);
  const heading = [title, ...facts.map(([label, text]) => `${label}: ${text}`)].join('\n');
  return [heading, ...dams.map(({ table, start }) => cli.titledTable({ ...table, note: start })), note];
}

/** Simulates the three plans and, with a `choice`, makes its order. */
export async function planAndOrder(
  cli: Cli,
  request: Input<'dispatch.today'>,
  optimised: Optimised,
  options: PlanOptions,
  choice: OrderChoice | undefined,
): Promise<{ document: object; warnings: string[]; text: () => string[] }> {
  const { model } = await cli.call('model.get');
  const morning = await cli.call('morning.plan', { ...request, optimised, own: ownColumns(model, options) });
  const { own } = morning.answers;
  if (hasOwnPlan(options) && !isAnswered(own)) throw new InputError(own.absent);
  const sheet = choice && signOrder(morning, choice);
  const ordered = sheet && sheet.answers[sheet.order.plan];
  const warnings =
    ordered && isAnswered(ordered) ? [...ordered.broken, ...ordered.differences, ...ordered.warnings] : [];
  // The page comes first, so that a path that cannot be written leaves nothing in the log to be entered twice.
  if (sheet && options.order !== undefined) cli.writeFile(options.order, orderPage(sheet).html);
  const entry = sheet && options.save ? (await cli.call('log.save', { morning: sheet })).id : undefined;
  const periods = sheet?.order.periods.map((instant) => isoTime(instant, sheet.timeZone));
  const shown = { ...morning, units: { ...morning.units, ...cli.units } };
  return {
    document: {
      plans: plansDocument(morning),
      order: sheet && { ...sheet.order, periods, path: options.order },
      entry,
    },
    warnings,
    text: () => [
      ...plansText(cli, shown),
      ...(sheet ? orderLines(cli, { ...shown, order: sheet.order }) : []),
      ...(options.order === undefined ? [] : [`Wrote ${options.order}`]),
      ...(entry === undefined ? [] : [`The morning is entry ${entry} of the log.`]),
    ],
  };
}
