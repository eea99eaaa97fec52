/**
 * The first step is decided before its inflow is known. The programme gives all members their mean in it, so each
 * member's departure from that mean, its surprise, is put into the lakes before the second step.
 */
import { clamp, range, sum } from '../../base/arrays.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { ofKind } from '../../engine/model.ts';
import { evaluateExpression, given, minus, plus, single, type Builder } from '../../numerics/linear-programming.ts';
import { feedsDirectly, type Basin } from './basin.ts';
import type { Programme } from './programme.ts';
import type { Readings } from './readings.ts';
import { lakesDownstream, nextLake, turbineCapacities } from './cascade.ts';
import { aimsAtStorages } from './overflow.ts';

/**
 * By member and reservoir, in hm³. The turbines that are idle in `onMean`, the best plan for the mean inflow, can take
 * what more comes and pass it to the next lake. Where a step aims at storages, they also give way to what comes less.
 */
export function surprises(
  basin: Basin,
  { steps: [first] }: Programme,
  onMean: Float64Array,
  days: number,
  members: readonly Readings[],
  weights: readonly number[],
): number[][] {
  const { stores } = basin;
  const [capacities, isAimed] = [turbineCapacities(basin), aimsAtStorages(basin)];
  const inflows = ofKind(basin.model.elements, 'inflow');
  const volumes = members.map(() => stores.map(() => 0));
  for (const lake of lakesDownstream(basin)) {
    const { name } = stores[lake];
    const own = range(inflows.length).filter((inflow) => feedsDirectly(basin, inflows[inflow].name, name));
    const flows = members.map((readings) => sum(own.map((inflow) => readings.inflows[inflow][0])));
    const mean = sum(flows.map((flow, member) => flow * weights[member]));
    const release = evaluateExpression(first.decisions[lake], onMean);
    const [least, most] = [isAimed ? -release : 0, Math.max(0, capacities[lake] - release)];
    const next = nextLake(basin, name);
    volumes.forEach((ofMember, member) => {
      ofMember[lake] += (flows[member] - mean) * days * DAY_VOLUME;
      const taken = clamp(ofMember[lake], least * days * DAY_VOLUME, most * days * DAY_VOLUME);
      ofMember[lake] -= taken;
      if (next >= 0) ofMember[next] += taken;
    });
  }
  return volumes;
}

/** A member's given numbers for `addSurprises`: by reservoir, how much more came than the mean, and how much less. */
export function surpriseNumbers(volumes: readonly number[]): number[] {
  return volumes.flatMap((volume) => [Math.max(0, volume), Math.max(0, -volume)]);
}

/**
 * Ties `surprised`, the storages from which the second step starts, to those that the first step left. What does not
 * fit overflows without making power. What an empty lake cannot give is made up at `dearest`, the most that water is worth.
 */
export function addSurprises(
  builder: Builder,
  basin: Basin,
  { problem, ends }: Programme,
  surprised: readonly number[],
  firstSlot: number,
  dearest: number,
): void {
  const overflows = ends.map(() => single(builder.column(0, Infinity)));
  const nextLakes = basin.stores.map(({ name }) => nextLake(basin, name));
  ends.forEach((end, lake) => {
    const fromAbove = overflows.filter((_, above) => nextLakes[above] === lake);
    const [more, less] = [plus(given(firstSlot + 2 * lake), ...fromAbove), given(firstSlot + 2 * lake + 1)];
    // The simulator's first step may have left the lake above the programme's top.
    const [madeUp, aboveTop] = range(2).map(() => single(builder.column(0, Infinity, dearest)));
    builder.row(0, minus(plus(single(end), more, madeUp), plus(single(surprised[lake]), less, overflows[lake])), 0);
    builder.row(0, minus(more, overflows[lake]), Infinity);
    builder.row(0, minus(less, madeUp), Infinity);
    builder.row(-Infinity, minus(single(surprised[lake]), aboveTop), problem.columnUpper[end]);
  });
}
