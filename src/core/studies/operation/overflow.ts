/** One step's releases on the flows that come. Nobody watches a lake overflow beside idle turbines, and no forecast is needed to see it. */
import { sum } from '../../base/arrays.ts';
import { FLOW_TOLERANCE } from '../../engine/simulation.ts';
import type { Basin } from './basin.ts';
import { findBreaches, penaltyCosts, tradeCosts } from './costs.ts';
import type { Readings } from './readings.ts';
import { underPlan, type Stretch } from './simulate.ts';

export interface AppliedStep {
  /** By reservoir or pump, and step: what was asked of the simulator. */
  readonly plan: readonly (readonly number[])[];
  readonly readings: Readings;
  /** What the last step made as it was decided, where it was then raised to take an overflow. */
  readonly decidedPower?: number;
}

/** Runs each member's plan. In its last step, water that overflows goes through idle turbines where that costs less. */
export function applyLastStep(basin: Basin, stretch: Stretch, plans: readonly AppliedStep['plan'][]): AppliedStep[] {
  const { timeline } = stretch;
  const step = timeline.count - 1;
  const fullFlows = basin.stores.map(({ name }) => sum(basin.network.plantsOn(name).map(({ fullFlow }) => fullFlow)));
  const decided = underPlan(basin, stretch, plans).map((readings, member) => ({ plan: plans[member], readings }));
  const raised = decided.map(({ plan, readings }) => {
    const takes = readings.reservoirs.map(({ release, outflow }, index) => {
      const taken = Math.min(outflow[step], fullFlows[index]);
      return taken > release[step] + FLOW_TOLERANCE ? taken : undefined;
    });
    if (takes.every((taken) => taken === undefined)) return plan;
    return plan.map((flows, index) => flows.with(step, takes[index] ?? flows[step]));
  });
  if (raised.every((plan, member) => plan === plans[member])) return decided;
  const cost = (readings: Readings): number =>
    tradeCosts(timeline, readings)[step] + penaltyCosts(basin, timeline, findBreaches(basin, timeline, readings))[step];
  return underPlan(basin, stretch, raised).map((readings, member) =>
    raised[member] !== plans[member] && cost(readings) < cost(decided[member].readings)
      ? { plan: raised[member], readings, decidedPower: decided[member].readings.power[step] }
      : decided[member],
  );
}
