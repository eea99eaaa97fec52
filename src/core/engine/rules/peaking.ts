/** What the two peaking rules share: a day's water, put into the best hours of that day. */
import { calendarIn, isUnderADay, type Timeline } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { field, optional, preset } from '../schema/fields.ts';
import type { Amount } from '../schema/values.ts';
import type { Directive, Pool, Scope } from '../scope/scope.ts';
import { rankHours, usedOfStep } from './day-ranking.ts';

export const peakingFields = {
  flow: field.amount('Mean release of the day', 'flow', { min: 0, help: 'It is read in the day’s first step.' }),
  base: preset(field.amount('Release in the other hours', 'flow', { min: 0 }), 0),
  peak: optional(field.amount('Greatest release', 'flow', { min: 0 }), 'what the turbines take'),
};

export const PEAKING_METHOD =
  'Read the mean release, the release in the other hours and the greatest release in the first step of the day. ' +
  'Give every hour the release of the other hours. Raise the best hours to the greatest release, one after another, ' +
  'until the day’s water is used; equal hours are raised together. A mean above the greatest release flows evenly all day. ' +
  'A step of a day or more releases the mean.';

interface Peaking {
  readonly id?: string;
  readonly flow: Amount;
  readonly base: Amount;
  readonly peak?: Amount;
}

/** A value as it was in the day's first step, or in the run's. */
function heldForTheDay(scope: Scope, name: string, value: Node): Node {
  const { graph, memory, timeline } = scope;
  const { startOfDay } = calendarIn(timeline.timeZone);
  const opensDay = scope.column(({ days, edges, instants }) =>
    days.map((_, step) => Number(instants[step] <= startOfDay(Math.floor(edges[step])))),
  );
  const kept = memory.carry(name, 0);
  const held = graph.select(graph.or(scope.isFirstStep, graph.less(0, opensDay)), value, kept);
  graph.setNext(kept, held);
  return held;
}

export function directPeaking(
  rule: Peaking,
  pool: Pool,
  scope: Scope,
  merits: (steps: Timeline) => Float64Array[],
): Directive {
  const { graph } = scope;
  const wanted = scope.amount(rule.flow, 'flow');
  if (!isUnderADay(scope.step)) return { limit: 'exactly', measure: 'flow', value: wanted };
  const held = (what: string, value: Node): Node =>
    heldForTheDay(scope, `${what} of the day under the rule “${rule.id}”`, value);
  const mean = held('mean release', graph.max(wanted, 0));
  const base = graph.min(held('base release', graph.max(scope.amount(rule.base, 'flow'), pool.bypass)), mean);
  const most =
    rule.peak === undefined
      ? graph.add(pool.bypass, pool.turbineFlowFor(pool.availablePower))
      : scope.amount(rule.peak, 'flow');
  const rise = graph.subtract(graph.max(held('greatest release', most), mean), base);
  const share = graph.divide(graph.subtract(mean, base), graph.max(rise, 1e-12));
  const used = usedOfStep(scope, rankHours(scope, merits), share);
  return { limit: 'exactly', measure: 'flow', value: graph.add(base, graph.multiply(rise, used)) };
}
