import type { Problem } from '../../base/errors.ts';
import { isoDate, type Day } from '../../base/time.ts';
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
  describe(when: string, total: number, peaks: readonly number[]): string;
}

export type Notice = Omit<Watch, 'place'>;

export function describeDaysFrom(first: Day, days: number): string {
  return days === 1 ? `on ${isoDate(first)}` : `on ${plural(days, 'day')}, first on ${isoDate(first)}`;
}

/** Those that happened, the earliest first. */
export function watchProbe(clock: Clock, watches: readonly Watch[]): Probe<Problem[]> {
  const { graph, timeline } = clock;
  const firstDay = graph.input(timeline.days.map((_, step) => timeline.edges[step]));
  const possible = watches.filter(({ happens }) => graph.constantOf(happens) !== 0);
  const probes = possible.map(({ happens, rate, peaks = [] }) =>
    allProbes([
      foldProbe(graph, Infinity, (first) => graph.min(first, graph.select(happens, firstDay, Infinity))),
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
      .map(({ place: { where, path }, describe, first, days, total, reached }) => ({
        where,
        path,
        message: describe(describeDaysFrom(first, days), total, reached),
      })),
  );
}
