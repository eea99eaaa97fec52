/** TOTAL: a value added up over time, since the run began, since a date, or since a day of each year. */
import { calendarIn, civilDate, dayOf, validDay, type Day, type Instant, type Timeline } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { parseFormula, type Call, type Expression } from './parse.ts';
import type { Environment, NumberTerm } from './terms.ts';
import { FormulaError } from './tokens.ts';

export const TOTAL_HELP = [
  'TOTAL(value, 10, 1)',
  'Added up over time, so that a flow gives a volume: since that month and day of each year, since a DATE, or since the run began.',
] as const;

/** The day on which a total last began, as seen on a day. */
type Beginning = (day: Day) => Day;

const literal = (source: Expression): number => (source.type === 'number' && !source.unit ? source.value : NaN);

/** None for a total since the run began. */
function parseBeginning({ operands: [, ...since] }: Call): Beginning | undefined {
  if (since.length === 0) return undefined;
  const [first] = since;
  if (since.length === 1 && first.type === 'call' && first.name === 'DATE') {
    const [year, month, day] = first.operands.map(literal);
    const fixed = first.operands.length === 3 ? validDay(year, month, day) : undefined;
    if (fixed !== undefined) return () => fixed;
  }
  const [month, day] = since.map(literal);
  if (since.length !== 2 || validDay(2001, month, day) === undefined) {
    throw new FormulaError(
      'Give a fixed date, as in DATE(2021, 10, 1), or a month and a day that every year has, as in 10, 1.',
      { from: first.from, to: since[since.length - 1].to },
    );
  }
  return (today) => {
    const { year } = civilDate(today);
    return dayOf(dayOf(year, month, day) <= today ? year : year - 1, month, day);
  };
}

/** For each step: whether the total so far stands at its start and at its end, and the seconds of it that count. */
function countingBySteps(
  { instants, days, timeZone }: Timeline,
  beginning: Beginning | undefined,
): Record<'standsAtStart' | 'standsAtEnd' | 'seconds', Float64Array> {
  const { dayAt, startOfDay } = calendarIn(timeZone);
  const began = (instant: Instant): Instant => (beginning ? startOfDay(beginning(dayAt(instant))) : -Infinity);
  const latest = days.map((_, step) => began(instants[step + 1] - 1));
  return {
    standsAtStart: days.map((_, step) => Number(began(instants[step]) < instants[step])),
    standsAtEnd: latest.map((instant, step) => Number(instant < instants[step])),
    seconds: latest.map((instant, step) => Math.max(0, instants[step + 1] - Math.max(instant, instants[step])) / 1000),
  };
}

/** It adds up settled values, so a rule sees the total to the start of its step, and an objective that to the end. */
export function runningTotal(
  environment: Environment,
  name: string,
  source: Call,
  buildValue: (environment: Environment) => NumberTerm,
): Node {
  const { graph, memory, timeline } = environment.clock;
  const { standsAtStart, standsAtEnd, seconds } = countingBySteps(timeline, parseBeginning(source));
  const sofar = memory.carry(name, 0);
  const where = (column: Float64Array, value: Node): Node => graph.select(graph.less(0, graph.input(column)), value, 0);
  function addStep(settled: Environment): Node {
    const { node, defined } = buildValue(settled);
    const added = graph.multiply(graph.select(defined, node, NaN), graph.input(seconds));
    const total = graph.add(where(standsAtEnd, sofar), where(seconds, added));
    graph.setNext(sofar, total);
    return total;
  }
  if (!environment.onceSettled) return addStep(environment);
  environment.onceSettled(addStep);
  return where(standsAtStart, sofar);
}

/** Whether a total should have begun before a day. A formula that cannot be read is left to the checks. */
export function hasTotalFromBefore(text: string, day: Day): boolean {
  const beginsEarlier = (source: Expression): boolean =>
    source.type === 'call' &&
    (source.name === 'TOTAL' ? (parseBeginning(source)?.(day) ?? day) < day : source.operands.some(beginsEarlier));
  try {
    return beginsEarlier(parseFormula(text));
  } catch (error) {
    if (error instanceof FormulaError) return false;
    throw error;
  }
}
