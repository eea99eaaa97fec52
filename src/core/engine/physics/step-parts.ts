/** A step in which a season or a timetable's hours begin or end is split there, and its parts are averaged. */
import { range } from '../../base/arrays.ts';
import {
  cutsOfHours,
  forEachPiece,
  hoursTest,
  MILLISECONDS_PER_DAY,
  type HoursTest,
  type Timeline,
} from '../../base/time.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import type { Clock, Timing } from '../scope/scope.ts';

/** The time within a step for which the same entries are in season. */
export interface StepPart {
  readonly weight: Node;
  readonly inSeason: readonly Condition[];
}

function timingTest({ dates, first }: Timeline, { onDays, hours }: Timing): HoursTest {
  const tests = hours?.map(hoursTest);
  return (day, minute) =>
    (onDays?.(day, dates[day - first]) ?? true) && (tests?.some((test) => test(day, minute)) ?? true);
}

/** The days of one step for which an entry is in season. */
export function daysInSeason(timeline: Timeline, step: number, timing: Timing): number {
  const test = timingTest(timeline, timing);
  let total = 0;
  forEachPiece(timeline, step, cutsOfHours(timing.hours ?? []), (day, minute, milliseconds) => {
    if (test(day, minute)) total += milliseconds;
  });
  return total / MILLISECONDS_PER_DAY;
}

/** The longest part is first. */
export function splitSteps({ graph, timeline }: Clock, timings: readonly Timing[]): StepPart[] {
  const timed = timings.filter(({ onDays, hours }) => onDays ?? hours);
  if (timed.length === 0) return [{ weight: graph.node(1), inSeason: timings.map(() => graph.truth(true)) }];
  const { count, instants } = timeline;
  const tests = timed.map((timing) => timingTest(timeline, timing));
  const cuts = cutsOfHours(timed.flatMap(({ hours = [] }) => hours));
  const columns: { weights: Float64Array; inSeason: Float64Array[] }[] = [];
  for (let step = 0; step < count; step++) {
    // By a digit for each entry, which is 1 where it is in season.
    const lengths = new Map<string, number>();
    forEachPiece(timeline, step, cuts, (day, minute, milliseconds) => {
      const digits = tests.reduce((sofar, test) => sofar + (test(day, minute) ? '1' : '0'), '');
      lengths.set(digits, (lengths.get(digits) ?? 0) + milliseconds);
    });
    const parts = [...lengths].sort((a, b) => b[1] - a[1]);
    while (columns.length < parts.length) {
      const inSeason = columns.at(0)?.inSeason.map((column) => column.slice());
      columns.push({
        weights: new Float64Array(count),
        inSeason: inSeason ?? tests.map(() => new Float64Array(count)),
      });
    }
    // A part that a step lacks is like its first, with no weight.
    columns.forEach(({ weights, inSeason }, part) => {
      const [digits, length] = parts[part] ?? [parts[0][0], 0];
      weights[step] = length / (instants[step + 1] - instants[step]);
      for (const entry of range(tests.length)) inSeason[entry][step] = Number(digits[entry]);
    });
  }
  return columns.map(({ weights, inSeason }) => ({
    weight: graph.input(weights),
    inSeason: timings.map((timing) =>
      timed.includes(timing) ? graph.less(0, graph.input(inSeason[timed.indexOf(timing)])) : graph.truth(true),
    ),
  }));
}
