/** The periods in which a reservoir let out more, or less, than its rules would have. */
import { range, sum } from '../../../base/arrays.ts';
import { isoDate, isoTime, isUnderADay, lastDayOfStep, type Timeline } from '../../../base/time.ts';
import type { Agreement, Departure } from './result.ts';

const MOST_DEPARTURES = 10;
/** A weekend of agreement, or of no record, does not end a departure. */
const LONGEST_BREAK_DAYS = 2;

export interface Flows {
  readonly timeline: Timeline;
  /** NaN in the steps that are not judged. */
  readonly recorded: Float64Array;
  readonly ruled: Float64Array;
  /** What governed each step. */
  readonly causes: readonly string[];
}

/** The steps that begin on each day: one alone, where steps are a day or more. */
export function stepsByDay({ count, edges }: Timeline): number[][] {
  return [...Map.groupBy(range(count), (step) => edges[step]).values()];
}

export function meanOver(values: Float64Array, steps: readonly number[], { days }: Timeline): number {
  return sum(steps.map((step) => values[step] * days[step])) / sum(steps.map((step) => days[step]));
}

const lengthInDays = (steps: readonly number[], { days }: Timeline): number => sum(steps.map((step) => days[step]));

/** Days are judged on their means, so that a peak an hour late is no departure. */
function judgeDays({ timeline, recorded, ruled }: Flows, tolerance: number): { steps: number[]; sign: number }[] {
  return stepsByDay(timeline).flatMap((all) => {
    const steps = all.filter((step) => !Number.isNaN(recorded[step]));
    const difference = meanOver(recorded, steps, timeline) - meanOver(ruled, steps, timeline);
    return steps.length > 0 ? { steps, sign: Math.abs(difference) > tolerance ? Math.sign(difference) : 0 } : [];
  });
}

function describeSpell({ timeline, recorded, ruled, causes }: Flows, first: number, last: number): Departure {
  const all = range(last + 1 - first).map((offset) => first + offset);
  const steps = all.filter((step) => !Number.isNaN(recorded[step]));
  const means = { recorded: meanOver(recorded, steps, timeline), ruled: meanOver(ruled, steps, timeline) };
  const excess = (step: number): number => Math.sign(means.recorded - means.ruled) * (recorded[step] - ruled[step]);
  const worst = steps.reduce((most, step) => (excess(step) > excess(most) ? step : most));
  const [[cause]] = [...Map.groupBy(steps, (step) => causes[step])].sort(([, a], [, b]) => b.length - a.length);
  return {
    from: isoDate(timeline.edges[first]),
    to: isoDate(lastDayOfStep(timeline, last)),
    days: lengthInDays(steps, timeline),
    ...means,
    cause,
    worst: isUnderADay(timeline.step)
      ? isoTime(timeline.instants[worst], timeline.timeZone)
      : isoDate(timeline.edges[worst]),
  };
}

/** The greatest first, by the mean difference times the days. */
export function findDepartures(flows: Flows, tolerance: number): Departure[] {
  const { edges } = flows.timeline;
  const spells: { first: number; last: number; sign: number }[] = [];
  for (const { steps, sign } of judgeDays(flows, tolerance).filter((day) => day.sign !== 0)) {
    const [first, last, open] = [steps[0], steps[steps.length - 1], spells.at(-1)];
    if (open?.sign === sign && edges[first] - lastDayOfStep(flows.timeline, open.last) - 1 <= LONGEST_BREAK_DAYS)
      open.last = last;
    else spells.push({ first, last, sign });
  }
  const size = ({ recorded, ruled, days }: Departure): number => Math.abs(recorded - ruled) * days;
  return spells
    .map(({ first, last }) => describeSpell(flows, first, last))
    .sort((a, b) => size(b) - size(a))
    .slice(0, MOST_DEPARTURES);
}

/** How the record followed each rule while that rule governed, the longest first. */
export function agreementByCause(flows: Flows, tolerance: number): Agreement[] {
  const { timeline, recorded, ruled, causes } = flows;
  const judged = judgeDays(flows, tolerance).flatMap(({ steps, sign }) => steps.map((step) => ({ step, sign })));
  return [...Map.groupBy(judged, ({ step }) => causes[step])]
    .map(([cause, own]) => {
      const steps = own.map(({ step }) => step);
      const agreeing = own.flatMap(({ step, sign }) => (sign === 0 ? step : []));
      const days = lengthInDays(steps, timeline);
      const means = { recorded: meanOver(recorded, steps, timeline), ruled: meanOver(ruled, steps, timeline) };
      return { cause, days, agreed: lengthInDays(agreeing, timeline) / days, ...means };
    })
    .sort((a, b) => b.days - a.days);
}
