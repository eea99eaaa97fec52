import { InputError, refuseProblems, required, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import {
  isoDate,
  isoTime,
  isUnderADay,
  lastDayOfStep,
  parseIsoDate,
  parseIsoTime,
  stepAt,
  type Instant,
  type TimeZone,
} from '../../base/time.ts';
import { formatQuantity, listInWords } from '../../base/units.ts';
import { factsProbe, type Facts } from '../explanation/facts.ts';
import { writeAccount, type Account } from '../explanation/words.ts';
import { supplyProbe, type SupplyAccount } from '../explanation/supply.ts';
import type { Model, Period } from '../model/model.ts';
import { describeBounds, periodBounds } from '../model/periods.ts';
import { choose } from '../model/scenario.ts';
import { wordingOf } from '../model/sentences.ts';
import { ofKind } from '../schema/elements/index.ts';
import { variableOf } from '../schema/values.ts';
import { VARIABLES } from '../schema/variables.ts';
import { allProbes, namedProbes } from '../scope/probe.ts';
import { runCaveats } from './caveats.ts';
import { faultsProbe } from './faults.ts';
import { noticesProbe } from './notices.ts';
import { prepare, runProbe, type Prepared, type RunOptions } from './prepare.ts';
import { recordedValues } from './recorded-values.ts';

export type ReservoirExplanation = Account & Facts['figures'] & { readonly reservoir: string; readonly zone?: string };

export interface Explanation {
  /** The first and the last day of the step. */
  readonly date: string;
  readonly lastDate: string;
  /** When it begins and ends, where steps are under a day. */
  readonly time?: string;
  readonly endTime?: string;
  readonly period: string;
  /** From 1, where the run has an ensemble. */
  readonly member?: number;
  readonly reservoirs: readonly ReservoirExplanation[];
  /** Where there are any. For one reservoir, those on it and below it. */
  readonly users?: readonly SupplyAccount[];
  /** Of this member's whole run, since a day depends on those before it. */
  readonly warnings: readonly Problem[];
}

export interface ExplainOptions extends RunOptions {
  /** By default, all. */
  readonly reservoir?: string;
  /** From 1. By default, the first that can run. */
  readonly member?: number;
}

/** A date stands for its first step, or for the period's if that begins later in the day. */
function instantIn(period: Period, date: string, timeZone: TimeZone): Instant | undefined {
  const [start, end] = periodBounds(period, timeZone);
  const instant = date === period.start ? start : (parseIsoTime(date, timeZone) ?? NaN);
  return start <= instant && instant < end ? instant : undefined;
}

/** The first that holds the date or the time. For a time, one with steps under a day comes first. */
export function periodHolding({ periods, step, timeZone }: Model, date: string): Period {
  const holding = periods.filter((period) => instantIn(period, date, timeZone) !== undefined);
  const isTime = parseIsoDate(date) === undefined;
  const found = holding.find((period) => isTime && isUnderADay(period.step ?? step)) ?? holding.at(0);
  if (found) return found;
  const spans = periods.map((period) => `“${period.name}” runs from ${describeBounds(period)}`);
  throw new InputError(`${date} is in no period${spans.length > 0 ? `: ${listInWords(spans)}` : ''}.`);
}

function describeRecord({ model, setting }: Prepared, reservoir: string, step: number): string {
  const figures = (['release', 'outflow', 'level'] as const).flatMap((variable) => {
    const value = recordedValues(model, setting.reader, variableOf(reservoir, variable), 'allowed')?.[step] ?? NaN;
    return Number.isNaN(value)
      ? []
      : `the ${variable} was ${formatQuantity(value, VARIABLES[variable].quantity, model.units)}`;
  });
  return figures.length > 0 ? ` In the record, ${listInWords(figures)}.` : '';
}

/** `date` may have a time, as in `2024-03-01T14:00`. */
export function explain(
  model: Model,
  series: readonly AnySeries[],
  date: string,
  options: ExplainOptions = {},
): Explanation {
  const prepared = prepare(model, series, { ...options, period: options.period ?? periodHolding(model, date) });
  const { period, system, members } = prepared;
  const { timeline } = system.scope;
  const step = stepAt(timeline, instantIn(period, date, model.timeZone) ?? -Infinity);
  if (step === undefined)
    throw new InputError(`${date} is outside the period “${period.name}”, ${describeBounds(period)}.`);
  const member = options.member === undefined ? members[0] : options.member - 1;
  if (!members.includes(member)) throw new InputError(`The run has no member ${member + 1}.`);

  const all = ofKind(system.scope.network.order, 'reservoir');
  const reservoirs = options.reservoir === undefined ? all : [choose(all, options.reservoir, 'reservoir')];
  const facts = allProbes(
    reservoirs.map(({ name }) => factsProbe(required(system.decisions.get(name), name), step, system.scope)),
  );
  const { network } = system.scope;
  const wording = wordingOf(prepared.model, series);
  const users = allProbes(
    ofKind(network.order, 'diversion')
      .filter(({ name }) => options.reservoir === undefined || network.below(reservoirs[0].name).has(name))
      .map((user) => supplyProbe(system, user, step, wording)),
  );
  const [found] = runProbe(
    prepared,
    namedProbes({ facts, users, faults: faultsProbe(prepared), notices: noticesProbe(prepared) }),
    [member],
  );
  refuseProblems(found.faults);
  const [time, endTime] = [step, step + 1].map((edge) => isoTime(timeline.instants[edge], model.timeZone));
  const isChosenForUser = members.length > 1 && options.member === undefined;
  const message = `This is member ${member + 1}, the first of ${members.length} that run. The others may differ.`;
  return {
    date: isoDate(timeline.edges[step]),
    lastDate: isoDate(lastDayOfStep(timeline, step)),
    ...(isUnderADay(timeline.step) && { time, endTime }),
    period: period.name,
    ...((members.length > 1 || member > 0) && { member: member + 1 }),
    reservoirs: found.facts.map((each, index) => {
      const [{ name }, account] = [reservoirs[index], writeAccount(each, wording)];
      const headline = account.headline + (options.fromRecord ? describeRecord(prepared, name, step) : '');
      return { reservoir: name, zone: each.zone, ...each.figures, ...account, headline };
    }),
    ...(found.users.length > 0 && { users: found.users }),
    warnings: [
      ...(isChosenForUser ? [{ where: 'Ensemble', message, warning: true }] : []),
      ...prepared.warnings,
      ...runCaveats(prepared),
      ...found.notices,
    ],
  };
}
