/** What a rule that plans ahead may know of later steps: its own season, and how fast the rules above it let a release fall. */
import type { Timeline } from '../../base/time.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import { UNLIMITED_FLOW } from '../physics/level-pool.ts';
import { daysInSeason } from '../physics/step-parts.ts';
import type { Amount } from '../schema/values.ts';
import { remember } from '../scope/clock.ts';
import type { Foresight, Scope, Timing } from '../scope/scope.ts';

/** A limit on the fall of a release. A condition on the state of the system is taken to stay as it is now. */
export interface FallLimit {
  readonly rate: Amount;
  readonly timing: Timing;
  holds(): Condition;
}

function seasonAhead(scope: Scope, timing: Timing): (steps: number) => Condition {
  const { graph } = scope;
  if (!timing.onDays && !timing.hours) return () => graph.truth(true);
  const columns = new Map<Timeline, Float64Array>();
  const days = (timeline: Timeline): Float64Array =>
    remember(columns, timeline, () => timeline.days.map((_, step) => daysInSeason(timeline, step, timing)));
  return (steps) => graph.less(0, scope.later(steps).column(days));
}

export function createForesight(scope: Scope, timing: Timing, limits: readonly FallLimit[]): Foresight {
  const { graph } = scope;
  const isInSeason = seasonAhead(scope, timing);
  if (limits.length === 0) return { isInSeason };
  const seasons = limits.map((limit) => seasonAhead(scope, limit.timing));
  const length = (steps: number): Node => scope.later(steps).column(({ days }) => days);
  let conditions: Condition[] | undefined;

  /** From the step before to this one. Mean flows belong to the middles of their steps. */
  function fallInto(steps: number): Node {
    const holding = (conditions ??= limits.map((limit) => limit.holds()));
    const days = graph.multiply(graph.add(length(steps - 1), length(steps)), 0.5);
    return limits
      .map(({ rate }, index) => {
        const fall = graph.multiply(graph.max(scope.later(steps).amount(rate, 'flowRamp'), 0), days);
        return graph.select(graph.and(holding[index], seasons[index](steps)), fall, UNLIMITED_FLOW);
      })
      .reduce((a, b) => graph.min(a, b));
  }

  const totals = [graph.node(0)];
  function fallOver(steps: number): Node {
    while (totals.length <= steps) totals.push(graph.add(totals[totals.length - 1], fallInto(totals.length)));
    return totals[steps];
  }
  return { isInSeason, fallOver };
}
