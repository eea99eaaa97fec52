/** Ranks the steps of each day, so that a rule can fill the best hours first. */
import { range } from '../../base/arrays.ts';
import { calendarIn, stepAt, timelineBetween, type Timeline } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { patternByStep } from '../physics/amounts.ts';
import { valuesIn, type Amount } from '../schema/values.ts';
import type { RuleScope, Scope } from '../scope/scope.ts';

const fixedValues = (price: Amount): number[] => valuesIn(price).filter((value) => typeof value === 'number');

/** The hours are ranked before the run, so the price must be known by then. */
export function canRankBy(price: Amount): boolean {
  if (typeof price === 'number') return false;
  return (
    price.kind === 'series' || (price.kind === 'timetable' && fixedValues(price).length === valuesIn(price).length)
  );
}

export function checkRankedPrice(price: Amount): string | undefined {
  return canRankBy(price)
    ? undefined
    : 'To rank the hours of a day, give the price as a series, or by hour with no tunable number.';
}

/** For a price that `canRankBy` allows. */
export function pricesOver(scope: RuleScope, price: Amount, steps: Timeline): Float64Array[] {
  if (typeof price !== 'number' && price.kind === 'series') return scope.seriesOver(price.name, steps);
  if (typeof price !== 'number' && price.kind === 'timetable')
    return [patternByStep(price, fixedValues(price), steps, false)];
  throw new Error('The checks refuse a price that cannot rank the hours.');
}

/** Shares of the step's day. Steps of equal merit are filled together. */
export interface DayRank {
  readonly better: Node;
  /** The step itself is among them. */
  readonly equal: Node;
}

/** A run may begin or end within a day, whose other hours still count. */
function wholeDays({ first, last, step, timeZone }: Timeline): Timeline {
  const { startOfDay } = calendarIn(timeZone);
  return timelineBetween(startOfDay(first), startOfDay(last + 1), step, timeZone);
}

/** A merit that is not known ranks last. */
function rankWithinDays({ count, edges, days }: Timeline, merits: Float64Array): Record<keyof DayRank, Float64Array> {
  const [better, equal] = [new Float64Array(count), new Float64Array(count)];
  const merit = (step: number): number => (Number.isNaN(merits[step]) ? -Number.MAX_VALUE : merits[step]);
  const length = (steps: readonly number[]): number => steps.reduce((total, step) => total + days[step], 0);
  for (const steps of Map.groupBy(range(count), (step) => Math.floor(edges[step])).values()) {
    const day = length(steps);
    let ahead = 0;
    for (const [, tied] of [...Map.groupBy(steps, merit)].sort(([a], [b]) => b - a)) {
      const share = length(tied) / day;
      for (const step of tied) [better[step], equal[step]] = [ahead, share];
      ahead += share;
    }
  }
  return { better, equal };
}

/** For steps under a day. `merits` gives a value for each step of any timeline: one array, or one for each member. */
export function rankHours({ graph, timeline }: Scope, merits: (steps: Timeline) => Float64Array[]): DayRank {
  const days = wholeDays(timeline);
  const ranks = merits(days).map((values) => rankWithinDays(days, values));
  const places = Float64Array.from(range(timeline.count), (step) => stepAt(days, timeline.instants[step]) ?? 0);
  const column = (key: keyof DayRank): Node =>
    graph.input(...ranks.map((rank) => places.map((place) => rank[key][place])));
  return { better: column('better'), equal: column('equal') };
}

/** How much of a step is used, when the best `share` of the day is. */
export function usedOfStep({ graph }: Scope, { better, equal }: DayRank, share: Node): Node {
  const used = graph.clamp(graph.divide(graph.subtract(share, better), equal), 0, 1);
  // Rounding must not start a unit in the hour after the last.
  return graph.select(graph.less(1e-9, used), used, 0);
}
