import type { Problem } from '../../base/errors.ts';
import {
  describeDuration,
  isoDate,
  isUnderADay,
  onOrAt,
  writeStep,
  type Day,
  type Step,
  type Timeline,
} from '../../base/time.ts';
import { plural } from '../../base/units.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import type { Place } from '../model/subjects.ts';
import { allProbes, foldProbe, knownProbe, mapProbe, totalProbe, type Probe } from '../scope/probe.ts';
import type { Clock } from '../scope/scope.ts';

/** Something that may happen in a run, and that its user must hear of with the date. */
export interface Watch {
  readonly place: Place;
  readonly happens: Condition;
  /** Added up, as rate × days, over the steps on which it happens. */
  readonly rate?: Node;
  /** Each is given at its greatest, among the steps on which it happens. */
  readonly peaks?: readonly Node[];
  /** Where it comes of too long a step, the step that would do. */
  readonly shorterStep?: Step;
  describe(when: string, total: number, peaks: readonly number[]): string;
}

export type Notice = Omit<Watch, 'place'>;

export function describeDaysFrom(first: Day, days: number): string {
  return days === 1 ? `on ${isoDate(first)}` : `on ${plural(days, 'day')}, first on ${isoDate(first)}`;
}

/** "on 3 days, first on 2021-03-01", or at steps under a day "for 5 hours, first at 2021-03-01 14:00". */
export function describeTimeFrom(timeline: Timeline, firstStep: number, days: number): string {
  // A day counts as one, though the clocks change in it or the run holds only part of it.
  if (!isUnderADay(timeline.step)) return describeDaysFrom(timeline.edges[firstStep], Math.max(Math.round(days), 1));
  return `for ${describeDuration(days)}, first ${onOrAt(timeline, firstStep)}`;
}

/** Those that happened, the earliest first. */
export function watchProbe(clock: Clock, watches: readonly Watch[]): Probe<Problem[]> {
  const { graph, timeline } = clock;
  const stepNumber = graph.input(timeline.days.map((_, step) => step));
  const possible = watches.filter(({ happens }) => graph.constantOf(happens) !== 0);
  const probes = possible.map(({ happens, rate, peaks = [] }) =>
    allProbes([
      foldProbe(graph, Infinity, (first) => graph.min(first, graph.select(happens, stepNumber, Infinity))),
      totalProbe(clock, graph.select(happens, 1, 0)),
      totalProbe(clock, graph.select(happens, rate ?? 0, 0)),
      ...peaks.map((peak) => {
        const known = graph.constantOf(peak);
        if (known !== undefined) return knownProbe(known);
        return foldProbe(graph, -Infinity, (most) => graph.max(most, graph.select(happens, peak, -Infinity)));
      }),
    ]),
  );
  return mapProbe(allProbes(probes), (found) =>
    found
      .flatMap(([first, days, total, ...reached], index) =>
        days > 0 ? { ...possible[index], first, days, total, reached } : [],
      )
      .sort((a, b) => a.first - b.first)
      .map(({ place: { where, path }, describe, shorterStep, first, days, total, reached }) => ({
        where,
        path,
        message: describe(describeTimeFrom(timeline, first, days), total, reached),
        ...(shorterStep && { shorterStep: writeStep(shorterStep) }),
      })),
  );
}
