/** A step in which a season or a timetable's hours begin or end is split there, and its parts are averaged. */
import { sum } from '../../base/arrays.ts';
import {
  cutsOfHours,
  cutsOfSpans,
  forEachPiece,
  hoursTest,
  MILLISECONDS_PER_DAY,
  spanHolds,
  type Day,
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

function timingTest({ dates, first }: Timeline, { onDays, hours, between }: Timing): HoursTest {
  const tests = hours?.map(hoursTest);
  return (day, minute) =>
    (!between || spanHolds(between, day, minute)) &&
    (onDays?.(day, dates[day - first]) ?? true) &&
    (tests?.some((test) => test(day, minute)) ?? true);
}

function cutsOfTimings(timings: readonly Timing[]): number[] {
  const spans = timings.flatMap(({ between }) => (between ? [between] : []));
  return [...cutsOfHours(timings.flatMap(({ hours = [] }) => hours)), ...cutsOfSpans(spans)].sort((a, b) => a - b);
}

/** The days of one step for which an entry is in season. */
export function daysInSeason(timeline: Timeline, step: number, timing: Timing): number {
  const test = timingTest(timeline, timing);
  let total = 0;
  forEachPiece(timeline, step, cutsOfTimings([timing]), (day, minute, milliseconds) => {
    if (test(day, minute)) total += milliseconds;
  });
  return total / MILLISECONDS_PER_DAY;
}

interface Piece {
  readonly day: Day;
  readonly minute: number;
  readonly milliseconds: number;
}

/** One for all the pieces in which the same tests hold, the longest first. */
function joinAlike(pieces: readonly Piece[], tests: readonly HoursTest[]): Piece[] {
  const alike = Map.groupBy(pieces, ({ day, minute }) => tests.map((test) => test(day, minute)).join());
  return [...alike.values()]
    .map((same) => ({ ...same[0], milliseconds: sum(same.map(({ milliseconds }) => milliseconds)) }))
    .sort((a, b) => b.milliseconds - a.milliseconds);
}

/** The longest part is first. */
export function splitSteps({ graph, timeline }: Clock, timings: readonly Timing[]): StepPart[] {
  const timed = timings.filter(({ onDays, hours, between }) => onDays ?? hours ?? between);
  if (timed.length === 0) return [{ weight: graph.node(1), inSeason: timings.map(() => graph.truth(true)) }];
  const { count, instants } = timeline;
  const tests = timed.map((timing) => timingTest(timeline, timing));
  const cuts = cutsOfTimings(timed);
  const leading = { weights: new Float64Array(count).fill(1), inSeason: tests.map(() => new Float64Array(count)) };
  const splits: { step: number; parts: Piece[] }[] = [];
  for (let step = 0; step < count; step++) {
    const pieces: Piece[] = [];
    forEachPiece(timeline, step, cuts, (day, minute, milliseconds) => pieces.push({ day, minute, milliseconds }));
    const parts = pieces.length > 1 ? joinAlike(pieces, tests) : pieces;
    const { day, minute } = parts[0];
    for (let entry = 0; entry < tests.length; entry++)
      leading.inSeason[entry][step] = Number(tests[entry](day, minute));
    if (parts.length > 1) splits.push({ step, parts });
  }
  // A part that a step lacks is like its first, with no weight.
  const columns = [leading];
  for (const { step, parts } of splits) {
    parts.forEach(({ day, minute, milliseconds }, part) => {
      columns[part] ??= {
        weights: new Float64Array(count),
        inSeason: leading.inSeason.map((column) => column.slice()),
      };
      columns[part].weights[step] = milliseconds / (instants[step + 1] - instants[step]);
      tests.forEach((test, entry) => (columns[part].inSeason[entry][step] = Number(test(day, minute))));
    });
  }
  return columns.map(({ weights, inSeason }) => ({
    weight: graph.input(weights),
    inSeason: timings.map((timing) =>
      timed.includes(timing) ? graph.less(0, graph.input(inSeason[timed.indexOf(timing)])) : graph.truth(true),
    ),
  }));
}
