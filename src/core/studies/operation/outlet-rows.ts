/** A lake's outlets in one step of the programme: what spills of itself, and which outlet the water leaves by. */
import { clamp, sum } from '../../base/arrays.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { inOrderOfUse, outletsElsewhere, spillsFreely } from '../../engine/model.ts';
import {
  constant,
  minus,
  plus,
  single,
  times,
  type Builder,
  type Expression,
} from '../../numerics/linear-programming.ts';
import { lineariseGates, linesBelow } from './gates.ts';
import type { Basin } from './basin.ts';
import type { Readings } from './readings.ts';

/** The part of a step's setting that its outlets need. */
interface OutletSetting {
  readonly basin: Basin;
  readonly builder: Builder;
  readonly step: number;
  readonly days: number;
  readonly initialStorages: readonly number[];
  readonly expected: (read: (readings: Readings) => Float64Array) => number;
  slackVariable(upperBound: number, costRank: number): Expression;
  artificialVariable(): Expression;
}

/** A rating is read at the storage that ends the step, which is stable however long the step is. */
export function addFreeFlow(
  setting: OutletSetting,
  index: number,
  end: Expression,
  lowest: number,
  maxInflow: number,
): { flow: Expression; maxFlow: number } {
  const { basin, builder, step, days, expected, initialStorages } = setting;
  const { reservoir, floor, highest, ratedStorages: x } = basin.stores[index];
  if (!reservoir.outlets.some(spillsFreely)) return { flow: [], maxFlow: 0 };
  const y = x.map((_, at) => expected(({ reservoirs }) => reservoirs[index].freeFlows[at]));
  const reach = step === 0 ? initialStorages[index] + Math.max(0, maxInflow) * days * DAY_VOLUME : Infinity;
  const ceiling = lineariseGates({ x, y }, [floor, clamp(reach, floor, highest)]);
  const maxFlow = ceiling.capacityAt(clamp(reach, floor, highest));
  const flow = setting.slackVariable(ceiling.maxCapacity, 2);
  // At the floor the programme may have no water to spill.
  for (const [height, slope] of linesBelow({ x, y: y.with(0, 0) }))
    if (slope > 0) builder.row(height, minus(flow, times(end, slope)), Infinity);
  for (const [height, slope] of ceiling.lines) {
    const allowed = plus(times(end, slope), setting.artificialVariable());
    builder.row(-Infinity, minus(flow, allowed), height + Math.max(0, slope) * (floor - lowest));
  }
  return { flow, maxFlow };
}

export interface SharedOutflow {
  /** The part of the outlets' flow that is the bypass. */
  readonly bypassed: Expression;
  readonly elsewhere: readonly { readonly to?: string; readonly flow: Expression }[];
}

/**
 * Gated outlets open in their order. The linear relaxation of that: no group is further open than the one before it.
 * Free outlets share by their ratings at the highest level.
 */
export function shareAmongOutlets(
  { basin, builder, expected }: OutletSetting,
  index: number,
  { outlet, free }: Record<'outlet' | 'free', Expression>,
  bypass: number,
  maxCapacity: number,
): SharedOutflow {
  const { reservoir } = basin.stores[index];
  const apart = outletsElsewhere(reservoir);
  if (apart.length === 0) return { bypassed: outlet, elsewhere: [] };
  const [capacities, freeFlows] = (['capacity', 'freeFlow'] as const).map((key) =>
    reservoir.outlets.map((_, at) => expected(({ reservoirs }) => reservoirs[index].outlets[at][key])),
  );
  const gated = reservoir.outlets.map((): Expression => []);
  let opened = constant(1);
  for (const group of inOrderOfUse(reservoir)) {
    const open = single(builder.column(0, 1));
    builder.row(-Infinity, minus(open, opened), 0);
    for (const at of group.map((each) => reservoir.outlets.indexOf(each))) gated[at] = times(open, capacities[at]);
    opened = open;
  }
  // The capacities are those at today's level. What a higher lake adds is taken to go down the river.
  const added = single(builder.column(0, Infinity));
  if (maxCapacity < Infinity)
    builder.row(-Infinity, minus(added, times(opened, Math.max(0, maxCapacity - sum(capacities)))), 0);
  const bypassed = single(builder.column(0, bypass));
  builder.row(0, minus(outlet, plus(bypassed, added, ...gated)), 0);
  const elsewhere = apart.map((each) => {
    const at = reservoir.outlets.indexOf(each);
    return { to: each.to, flow: plus(gated[at], times(free, freeFlows[at] / (sum(freeFlows) || 1))) };
  });
  return { bypassed, elsewhere };
}
