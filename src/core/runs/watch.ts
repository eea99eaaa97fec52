import { isoDate } from '../calendar/dates.ts';
import type { Problem } from '../errors.ts';
import type { Condition, Node } from '../kernel/graph.ts';
import type { Place } from '../model/subjects.ts';
import { allProbes, foldProbe, mapProbe, totalProbe, type Probe } from '../simulation/probe.ts';
import type { Clock } from '../simulation/scope.ts';
import { plural } from '../units/format.ts';

/** Something that may happen in a run, and that its user must hear of with the date. */
export interface Watch {
  readonly place: Place;
  readonly happens: Condition;
  /** Added up, as rate × days, over the steps on which it happens. */
  readonly rate?: Node;
  describe(when: string, total: number): string;
}

/** Those that happened, the earliest first. */
export function watchProbe(clock: Clock, watches: readonly Watch[]): Probe<Problem[]> {
  const { graph, timeline } = clock;
  const firstDay = graph.input(timeline.days.map((_, step) => timeline.edges[step]));
  const possible = watches.filter(({ happens }) => graph.constantOf(happens) !== 0);
  const probes = possible.map(({ happens, rate }) =>
    allProbes([
      foldProbe(graph, Infinity, (first) => graph.min(first, graph.select(happens, firstDay, Infinity))),
      totalProbe(clock, graph.select(happens, 1, 0)),
      totalProbe(clock, graph.select(happens, rate ?? 0, 0)),
    ]),
  );
  return mapProbe(allProbes(probes), (found) =>
    found
      .flatMap(([first, days, total], index) => (days > 0 ? { ...possible[index], first, days, total } : []))
      .sort((a, b) => a.first - b.first)
      .map(({ place: { where, path }, describe, first, days, total }) => {
        const when = days === 1 ? `on ${isoDate(first)}` : `on ${plural(days, 'day')}, first on ${isoDate(first)}`;
        return { where, path, message: describe(when, total) };
      }),
  );
}
