/**
 * The programme of a decision by water values. A member that is solved over the whole horizon knows its future, so the
 * members are followed only while that tells little, and the values take over from there.
 */
import { range, sum } from '../../base/arrays.ts';
import type { Timeline } from '../../base/time.ts';
import type { Cut } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { cutsOn, stageOn, wetnessGauge, type WaterValues } from './end-value.ts';
import type { Plane } from './envelope.ts';
import type { Fan } from './methods.ts';
import type { Programme } from './programme.ts';
import { withPumpedLakes } from './pumped-lakes.ts';
import type { Readings } from './readings.ts';
import type { Routing } from './routing.ts';
import { copyColumns, copyRows } from './sections.ts';
import { addSurprises, surpriseNumbers, surprises } from './surprise.ts';
import { solveColumns } from './members.ts';
import { weightedMean } from '../../inflows/ensembles.ts';
import { createBuilder, given, minus, plus, single, times, type Solver } from '../../numerics/linear-programming.ts';

/** What steers the members after the first step. */
export interface Steering {
  /** Over the whole horizon. */
  readonly programme: Programme;
  /** With none, water is worth `flat` on every day. */
  readonly values?: WaterValues;
  readonly flat: Plane;
  /** The morning's storages and the horizon's price of exports, by which a pumped lake is valued. */
  readonly starts: readonly number[];
  readonly meanPrice: number;
  /** The steps that a release needs to pass the reaches. A decision looks that much further, or it would seem lost. */
  readonly travelSteps: number;
}

export interface WaterWorth {
  readonly cuts: readonly Cut[];
  /** From the flows, by inflow, of the steps so far. */
  wetness(inflows: readonly ArrayLike<number>[]): number;
}

/** After the first `count` steps of the timeline. */
export function worthAfter(
  basin: Basin,
  { values, flat, starts, meanPrice }: Steering,
  { edges }: Timeline,
  count: number,
): WaterWorth {
  if (!values) return { cuts: [[...flat, 0]], wetness: () => 1 };
  return {
    cuts: withPumpedLakes(basin, cutsOn(values, edges[count]), starts, meanPrice),
    wetness: wetnessGauge(values, basin.model.step, edges[count], count),
  };
}

const SHARE_ARRIVED = 0.95;

export function travelSteps(routings: readonly Routing[]): number {
  const lags = routings.map(({ shares: [pulse] }) =>
    pulse.findIndex((_, step) => sum(pulse.subarray(0, step + 1)) >= SHARE_ARRIVED * sum(pulse)),
  );
  return sum(lags.map((lag) => Math.max(0, lag)));
}

/**
 * The values take a stage's inflow as known. So the members are followed for one stage, and on from there while their
 * volumes so far differ by no more than that of one stage does: a sharp forecast is followed to its end.
 */
function stepsFollowed(
  steering: Steering,
  timeline: Timeline,
  members: readonly Readings[],
  weights: readonly number[],
): number {
  if (!steering.values) return timeline.count;
  const { stage, days } = stageOn(steering.values, timeline.first);
  const volumes = members.map(() => 0);
  const firstTooFar = range(timeline.count).findIndex((step) => {
    members.forEach(
      ({ inflows }, at) => (volumes[at] += timeline.days[step] * sum(inflows.map((flows) => flows[step]))),
    );
    const mean = sum(volumes.map((volume, at) => weights[at] * volume));
    const spread = Math.sqrt(sum(volumes.map((volume, at) => weights[at] * (volume - mean) ** 2)));
    const isWithinStage = timeline.edges[step] < timeline.first + days || step <= steering.travelSteps;
    return !isWithinStage && spread > stage.spread * days + 1e-9 * Math.abs(mean);
  });
  return firstTooFar < 0 ? timeline.count : firstTooFar;
}

/** The first `count` steps, ending on cuts. A member gives its inflows, its wetness, and then its surprises. */
function endingOnCuts(
  basin: Basin,
  programme: Programme,
  count: number,
  cuts: readonly Cut[],
  wetnessSlot: number,
): Programme {
  const { steps, ends, moneyUnit } = programme;
  const builder = createBuilder();
  copyColumns(builder, programme, 0, count);
  const endCost = builder.column(-Infinity, Infinity, 1);
  const surprised = ends.map(() => builder.column(-Infinity, Infinity));
  const afterSurprise = (column: number): number => surprised[ends.indexOf(column)] ?? column;
  copyRows(builder, programme, 0, 1, (column) => column);
  copyRows(builder, programme, 1, count, afterSurprise);
  const steepest = Math.max(...cuts.map((cut) => Math.max(...cut.slice(1, -1).map(Math.abs))));
  addSurprises(builder, basin, programme, surprised, wetnessSlot + 1, (2 * steepest) / moneyUnit + 1e-3);
  const state = [...steps[count - 1].ends.map(afterSurprise).map(single), given(wetnessSlot)];
  for (const [height, ...slopes] of cuts) {
    const later = plus(...slopes.map((slope, axis) => times(state[axis], slope / moneyUnit)));
    builder.row(height / moneyUnit, minus(single(endCost), later), Infinity);
  }
  const { problem, givens } = builder.finish();
  const monetaryCosts = problem.cost.map((cost, column) =>
    column < endCost ? programme.monetaryCosts[column] : column === endCost ? cost : 0,
  );
  return { ...programme, problem, givens, monetaryCosts, steps: steps.slice(0, count), endCost };
}

/** The fan cut short, so that each member ends on the values at its own wetness. `members` have their own first step. */
export function fanEndingOnValues(
  solver: Solver,
  basin: Basin,
  steering: Steering,
  timeline: Timeline,
  members: readonly Readings[],
  fan: Fan,
): Fan {
  const { weights } = fan;
  const count = stepsFollowed(steering, timeline, members, weights);
  const { cuts, wetness } = worthAfter(basin, steering, timeline, count);
  const programme = endingOnCuts(basin, fan.programme, count, cuts, fan.inflows[0].length);
  const numbersWith = (volumes: readonly (readonly number[])[]): Float64Array[] =>
    fan.inflows.map((flows, member) =>
      Float64Array.from([...flows, wetness(members[member].inflows), ...surpriseNumbers(volumes[member])]),
    );
  const unsurprised = numbersWith(members.map(() => basin.stores.map(() => 0)));
  const onMean = solveColumns(solver, programme, weightedMean(unsurprised, weights));
  return {
    ...fan,
    programme,
    inflows: numbersWith(surprises(basin, programme, onMean, timeline.days[0], members, weights)),
  };
}
