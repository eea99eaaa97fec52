/** What the training period shows of the lake itself. */
import { extent, mean, range, toDigits } from '../../base/arrays.ts';
import { DAYS_PER_YEAR } from '../../base/time.ts';
import { formatQuantity, toStored, unitOf, type UnitSystem } from '../../base/units.ts';
import { roundShown } from '../../engine/model.ts';
import { interpolate } from '../../numerics/kernel.ts';
import { completePairs, median } from '../../numerics/learning.ts';
import { present, quantile } from '../../numerics/statistics.ts';
import { balancingInflow, monthlyMeans, type Columns } from './history.ts';
import type { Estimate } from './result.ts';
import { roundStep, roundTo } from './round-numbers.ts';

export interface StorageLimits {
  readonly dead: number;
  readonly capacity: number;
  readonly estimates: readonly Estimate[];
}

/** Within these shares of the recorded range, a storage has reached an extreme, and rests on it. */
const [NEAR, RESTING] = [0.02, 0.0001];
/** An extreme is a limit of the lake if it was reached in so many years, or rested on for so many steps. */
const VISITS_TO_A_LIMIT = 3;
/** The room that is allowed beyond an extreme that is no limit, as a share of the range. */
const ROOM = 0.1;

/** Without lone readings that stand off from both their neighbours by a tenth of the median storage. */
function withoutSpikes({ storage, days }: Columns): Float64Array {
  const leap = 0.1 * median(Array.from(storage));
  return storage.map((value, step) => {
    const [before, after] = [value - storage[step - 1], value - storage[step + 1]];
    const isSpike =
      days[step] < 2 &&
      before * after > 0 &&
      Math.min(Math.abs(before), Math.abs(after)) > leap + Math.abs(before - after);
    return isSpike ? NaN : value;
  });
}

export function estimateLimits(training: Columns, units: UnitSystem): StorageLimits {
  const storages = withoutSpikes(training);
  const [lowest, highest] = extent(present(storages));
  const span = highest - lowest || highest;
  const stepsNear = (extreme: number, share: number): number[] =>
    range(storages.length).filter((step) => Math.abs(storages[step] - extreme) <= share * span);
  function isLimit(extreme: number): boolean {
    const stepsInYear = DAYS_PER_YEAR / mean(training.days);
    const visits = stepsNear(extreme, NEAR).filter((step, at, all) => !(step - all[at - 1] < stepsInYear / 2));
    return visits.length >= VISITS_TO_A_LIMIT || stepsNear(extreme, RESTING).length >= VISITS_TO_A_LIMIT;
  }
  // A lake also keeps coming to the foot of its guide curve, but it does not run short there.
  const runsShort =
    median(stepsNear(lowest, NEAR).map((step) => training.release[step])) <= quantile(present(training.release), 0.1);
  const [fills, empties] = [isLimit(highest), isLimit(lowest) && (runsShort || lowest < ROOM * highest)];
  const step = roundStep(span / 200, 'volume', units);
  const capacity = roundTo(highest + (fills ? 0 : ROOM * span), step, Math.ceil);
  const dead = roundTo(Math.max(0, lowest - (empties ? 0 : ROOM * span)), step, Math.floor);
  const basis = (isReached: boolean, word: string, extreme: number): string =>
    isReached
      ? `The ${word} storage of the training period, which the lake rested on or kept coming to.`
      : `The ${word} storage of the training period, ${formatQuantity(extreme, 'volume', units)}, does not show as a limit, so a tenth of the recorded range is allowed beyond it.`;
  return {
    dead,
    capacity,
    estimates: [
      { label: 'Capacity', value: capacity, quantity: 'volume', basis: basis(fills, 'highest', highest) },
      { label: 'Dead storage', value: dead, quantity: 'volume', basis: basis(empties, 'lowest', lowest) },
    ],
  };
}

export type Row = [level: number, storage: number];

const BANDS = 20;
/** The table runs on to this share of the capacity, for a period that starts above it. */
export const TABLE_TOP = 1.5;

/** The medians of equal bands of storage, which stray readings do not move. Empty if they give no rising curve. */
export function recordedTable({ storage, level }: Columns, { dead, capacity }: StorageLimits): Row[] {
  const { observed: storages, modelled: levels } = completePairs(storage, level);
  const bands = Map.groupBy(range(storages.length), (at) =>
    Math.floor((BANDS * (storages[at] - dead)) / (capacity - dead)),
  );
  const rows: Row[] = [];
  for (const band of range(BANDS + 1)) {
    const steps = bands.get(band) ?? [];
    const [atLevel, atStorage] = [levels, storages].map((values) => toDigits(median(steps.map((at) => values[at])), 7));
    const [lastLevel, lastStorage] = rows.at(-1) ?? [-Infinity, 0];
    if (atLevel > lastLevel && atStorage > lastStorage) rows.push([atLevel, atStorage]);
  }
  if (rows.length < 2) return [];
  const curve = { x: rows.map((row) => row[1]), y: rows.map((row) => row[0]) };
  const slope = (curve.y[1] - curve.y[0]) / (curve.x[1] - curve.x[0]);
  const top = TABLE_TOP * capacity;
  return [[curve.y[0] - slope * curve.x[0], 0], ...rows, [interpolate(curve, top, 'extend'), top]];
}

/** With no levels, one whose level reads as the percentage of the capacity. */
export function nominalTable({ capacity }: StorageLimits, units: UnitSystem): Row[] {
  return [0, 1, TABLE_TOP].map((share) => [toStored(100 * share, unitOf('level', units)), share * capacity]);
}

/** A balance that is out by less than this share of the mean inflow in every month closes. */
const CLOSES = 0.005;
const FAR_OUT = 0.25;

/** By month, what reached or left the lake unrecorded. Nothing where the balance closes. */
export function estimateImbalance(
  training: Columns,
  units: UnitSystem,
): { flows?: number[]; estimates: Estimate[]; warnings: string[] } {
  const residuals = balancingInflow(training).map((flow, step) => flow - training.inflow[step]);
  if (present(residuals).length === 0) return { estimates: [], warnings: [] };
  const monthly = monthlyMeans(residuals, training.months);
  const scale = mean(present(training.inflow).map(Math.abs));
  if (monthly.every((flow) => Math.abs(flow) <= CLOSES * scale)) return { estimates: [], warnings: [] };
  const flows = monthly.map((flow) => roundShown(units, flow, 'flow'));
  const share = mean(flows.map(Math.abs)) / scale;
  const basis = 'What closes the water balance in the mean of each calendar month. A loss is negative.';
  const advice = share > FAR_OUT ? ' That is a great deal: check the columns and their units.' : '';
  return {
    flows,
    estimates: [{ label: 'Unrecorded flow, mean', value: mean(flows), quantity: 'flow', basis }],
    warnings: [
      `The record’s water balance is out by ${formatQuantity(share, 'fraction', units, 2)} of the inflow. The project closes it with an unrecorded flow for each month.${advice}`,
    ],
  };
}
