/** One step's releases on the flows that come, and what an operator changes as they come, with no forecast. */
import { clamp } from '../../base/arrays.ts';
import { FLOW_TOLERANCE } from '../../engine/simulation.ts';
import type { Basin } from './basin.ts';
import { findBreaches, penaltyCosts, tradeCosts } from './costs.ts';
import type { Readings } from './readings.ts';
import { underPlan, type Stretch } from './simulate.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { lakesDownstream, nextLake, turbineCapacities } from './cascade.ts';
import { LONGEST_SHORT_STEP } from './end-value.ts';
import { leastTurbineFlow } from './least-loads.ts';

export interface AppliedStep {
  /** By reservoir or pump, and step: what was asked of the simulator. */
  readonly plan: readonly (readonly number[])[];
  readonly readings: Readings;
  /** What the last step made as it was decided, where it was then revised. */
  readonly decidedPower?: number;
}

/** A release cannot be held for so long whatever comes. Such a step is decided as the storages to end it on. */
export const aimsAtStorages = ({ stepDays }: Basin): boolean => stepDays > LONGEST_SHORT_STEP;

/** The releases that would end the step on these storages, as far as the turbines can. */
function releasesToReach(
  basin: Basin,
  { reservoirs }: Readings,
  step: number,
  days: number,
  aims: readonly number[],
): number[] {
  const capacities = turbineCapacities(basin);
  const [releases, moreFromAbove] = [aims.map(() => 0), aims.map(() => 0)];
  for (const lake of lakesDownstream(basin)) {
    const { storage, release, outflow } = reservoirs[lake];
    const wanted = outflow[step] + moreFromAbove[lake] + (storage[step] - aims[lake]) / (days * DAY_VOLUME);
    releases[lake] = clamp(wanted, 0, Math.max(release[step], capacities[lake]));
    const next = nextLake(basin, basin.stores[lake].name);
    const overflow = clamp(wanted - releases[lake], 0, outflow[step] - release[step]);
    if (next >= 0) moreFromAbove[next] += releases[lake] + overflow - outflow[step];
  }
  return releases;
}

/**
 * Runs each member's plan, and revises its last step. With `aims`, by member and reservoir, the releases follow the
 * inflow so as to end on those storages, unless that breaks a limit. Water that overflows goes through idle turbines
 * where that costs less.
 */
export function applyLastStep(
  basin: Basin,
  stretch: Stretch,
  plans: readonly AppliedStep['plan'][],
  aims?: readonly (readonly number[])[],
): AppliedStep[] {
  const { timeline } = stretch;
  const step = timeline.count - 1;
  const trade = (readings: Readings): number => tradeCosts(timeline, readings)[step];
  const penalty = (readings: Readings): number =>
    penaltyCosts(basin, timeline, findBreaches(basin, timeline, readings))[step];

  function revise(
    members: AppliedStep[],
    propose: (readings: Readings, member: number) => number[],
    isBetter: (revised: Readings, before: Readings) => boolean,
  ): AppliedStep[] {
    const proposed = members.map(({ plan, readings }, member) => {
      const changes = propose(readings, member).map((flow, lake) =>
        Math.abs(flow - readings.reservoirs[lake].release[step]) > FLOW_TOLERANCE ? flow : undefined,
      );
      if (changes.every((flow) => flow === undefined)) return plan;
      return plan.map((flows, index) => flows.with(step, changes[index] ?? flows[step]));
    });
    if (proposed.every((plan, member) => plan === members[member].plan)) return members;
    return underPlan(basin, stretch, proposed).map((readings, member) => {
      const before = members[member];
      if (proposed[member] === before.plan || !isBetter(readings, before.readings)) return before;
      return { plan: proposed[member], readings, decidedPower: before.decidedPower ?? before.readings.power[step] };
    });
  }

  let members: AppliedStep[] = underPlan(basin, stretch, plans).map((readings, member) => ({
    plan: plans[member],
    readings,
  }));
  if (aims)
    members = revise(
      members,
      (readings, member) => releasesToReach(basin, readings, step, timeline.days[step], aims[member]),
      // More power must earn something.
      (revised, before) =>
        penalty(revised) <= penalty(before) &&
        (revised.power[step] <= before.power[step] || trade(revised) < trade(before)),
    );
  const capacities = turbineCapacities(basin);
  const leastFlows: (number | undefined)[] = [];
  /** Only a first step is planned with least loads. Later, an overflow too small to run on is made up from storage. */
  function takeOverflow({ release, outflow }: Readings['reservoirs'][number], lake: number): number {
    const taken = Math.min(outflow[step], capacities[lake]);
    if (step === 0 || taken <= release[step] + FLOW_TOLERANCE) return Math.max(release[step], taken);
    const days = [timeline.edges[step], timeline.edges[step + 1] - 1] as const;
    return Math.max(taken, (leastFlows[lake] ??= leastTurbineFlow(basin, basin.stores[lake].name, days)));
  }
  return revise(
    members,
    ({ reservoirs }) => reservoirs.map(takeOverflow),
    (revised, before) => trade(revised) + penalty(revised) < trade(before) + penalty(before),
  );
}
