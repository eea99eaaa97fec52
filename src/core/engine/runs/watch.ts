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
import { byPlace, type Condition, type Graph, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Place } from '../model/subjects.ts';
import { allProbes, finalProbe, knownProbe, mapProbe, type Probe } from '../scope/probe.ts';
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

/** A number that is kept over a run, and that changes only in a step in which its watch happens. */
interface Tally {
  readonly initial: number;
  next?(sofar: Node): Node;
}

/** The first step, the days, the total and the peaks. */
function talliesFor({ graph, days }: Clock, { happens, rate, peaks = [] }: Watch, stepNumber: Node): Tally[] {
  const total = (each: Operand): Tally => ({
    initial: 0,
    next: (sofar) => graph.add(sofar, graph.multiply(graph.select(happens, each, 0), days)),
  });
  const greatest = (peak: Node): Tally => {
    const known = graph.constantOf(peak);
    if (known !== undefined) return { initial: known };
    return { initial: -Infinity, next: (most) => graph.max(most, graph.select(happens, peak, -Infinity)) };
  };
  return [
    { initial: Infinity, next: (first) => graph.min(first, graph.select(happens, stepNumber, Infinity)) },
    total(1),
    rate ? total(rate) : { initial: 0 },
    ...peaks.map(greatest),
  ];
}

/** In most steps nothing happens, and all the tallies are then skipped together. */
function tallyProbes(graph: Graph, anyHappens: Condition, tallies: readonly Tally[][]): Probe<number[]>[] {
  const changing = tallies
    .flat()
    .flatMap((tally) => (tally.next ? { tally, next: tally.next, state: graph.state(tally.initial) } : []));
  const updated = graph.when<string>(
    anyHappens,
    () => byPlace(changing.map(({ next, state }) => next(state))),
    byPlace(changing.map(({ state }) => state)),
  );
  changing.forEach(({ state }, place) => graph.setNext(state, updated[place]));
  const probes = new Map(changing.map(({ tally, state }) => [tally, finalProbe(state)]));
  return tallies.map((own) => allProbes(own.map((tally) => probes.get(tally) ?? knownProbe(tally.initial))));
}

/** Those that happened, the earliest first. */
export function watchProbe(clock: Clock, watches: readonly Watch[]): Probe<Problem[]> {
  const { graph, timeline } = clock;
  const possible = watches.filter(({ happens }) => graph.constantOf(happens) !== 0);
  if (possible.length === 0) return knownProbe([]);
  const stepNumber = graph.input(timeline.days.map((_, step) => step));
  const anyHappens = possible.map(({ happens }) => happens).reduce((a, b) => graph.or(a, b));
  const probes = tallyProbes(
    graph,
    anyHappens,
    possible.map((watch) => talliesFor(clock, watch, stepNumber)),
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
