/** One unit's physics as plain numbers: P = min(its installed power, ρ g · flow · efficiency(load, head) · head). */
import { range } from '../../base/arrays.ts';
import { WATER_POWER } from '../../base/units.ts';
import type { UnitGroup } from '../schema/elements/plant.ts';
import { allowedBands, bestEfficiency, unitEfficiency, type Band } from '../schema/units.ts';

export interface UnitCurve {
  readonly bands: readonly Band[];
  /** Under this net head no flow reaches the installed power. */
  readonly ratedHead: number;
  /** MW at a flow and a net head. */
  powerAt(flow: number, head: number): number;
  /** The flow at which it reaches its installed power, or else its full flow. It may lie outside the bands. */
  flowAtCapacity(head: number): number;
}

const SCANNED_LOADS = 20;

/** A unit that is in service for a `share` of the step counts as that share of a unit. */
export function unitCurve(group: UnitGroup, share = 1): UnitCurve {
  const [fullFlow, capacity] = [share * group.fullFlow, share * group.capacity];
  const efficiency = unitEfficiency(group);
  const uncapped = (flow: number, head: number): number =>
    flow > 0 ? WATER_POWER * flow * head * efficiency(flow / fullFlow, head) : 0;

  function flowAtCapacity(head: number): number {
    const step = fullFlow / SCANNED_LOADS;
    const first = range(SCANNED_LOADS).findIndex((index) => uncapped((index + 1) * step, head) > capacity);
    if (first < 0) return fullFlow;
    let [below, above] = [first * step, (first + 1) * step];
    for (let halving = 0; halving < 32; halving++) {
      const middle = (below + above) / 2;
      if (uncapped(middle, head) < capacity) below = middle;
      else above = middle;
    }
    return above;
  }

  return {
    bands: share > 0 ? allowedBands(group).map(([least, most]) => [share * least, share * most]) : [],
    ratedHead: group.capacity / (WATER_POWER * group.fullFlow * Math.max(bestEfficiency(group), 1e-9)),
    powerAt: (flow, head) => Math.min(capacity, uncapped(flow, head)),
    flowAtCapacity,
  };
}
