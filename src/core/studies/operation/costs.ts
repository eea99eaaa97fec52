/** What simulated steps cost, by the same prices and penalties as the programme. */
import { sum } from '../../base/arrays.ts';
import type { Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { meanArea, type Basin } from './basin.ts';
import { planeAt, type Plane } from './envelope.ts';
import type { Limit } from './limit.ts';
import { quantityOfLimit } from './limits.ts';
import { boundsInForce, type Readings } from './readings.ts';

export const HOURS_PER_DAY = 24;

/** The penalty for exceeding a limit by one unit for a step. A ramp is paid for by the water that it moves too soon. */
export function stepPenalty({ stepDays, stores }: Basin, limit: Limit, days: number): number {
  const store = stores.find(({ name }) => name === limit.element);
  const perDay = {
    volume: 1 / stepDays,
    flow: DAY_VOLUME,
    power: HOURS_PER_DAY,
    flowRamp: days * DAY_VOLUME,
    levelRamp: store ? meanArea(store) : 0,
  };
  return limit.penalty * days * perDay[quantityOfLimit(limit)];
}

/** Imports less exports, by step. */
export function tradeCosts(
  { days }: Timeline,
  { power, load, importPrice, exportPrice, exportLimit }: Readings,
): Float64Array {
  return days.map((length, step) => {
    const lack = load[step] - power[step];
    const hourly = lack > 0 ? lack * importPrice[step] : -Math.min(-lack, exportLimit[step]) * exportPrice[step];
    return hourly * length * HOURS_PER_DAY;
  });
}

/** A miss within the error of the fitted power or of the losses is paid for, but is not called a violation. */
const TOLERANCES = { volume: 0.002, flow: 0.005, power: 0.01, flowRamp: 0.01, levelRamp: 0.05 };

export interface Breach {
  /** By step, how far the limit is passed. */
  readonly excess: Float64Array;
  readonly tolerance: Float64Array;
}

export function findBreaches(basin: Basin, timeline: Timeline, readings: Readings): Breach[] {
  return basin.limits.map((limit, index) => {
    const { bound, value } = readings.limits[index];
    const inForce = boundsInForce(limit, timeline, bound);
    const store =
      quantityOfLimit(limit) === 'volume' ? basin.stores.find(({ name }) => name === limit.element) : undefined;
    return {
      excess: inForce.map((at, step) => Math.max(0, limit.side === 'above' ? at - value[step] : value[step] - at) || 0),
      tolerance: bound.map(
        (at) => 1e-6 + TOLERANCES[quantityOfLimit(limit)] * (store ? store.full - store.floor : Math.abs(at)),
      ),
    };
  });
}

export function penaltyCosts(basin: Basin, { days }: Timeline, breaches: readonly Breach[]): Float64Array {
  return days.map((length, step) =>
    sum(breaches.map(({ excess }, index) => excess[step] * stepPenalty(basin, basin.limits[index], length))),
  );
}

/** The future cost of ending at these storages rather than full: convex and piecewise linear, the maximum of its planes. */
export function endCost(planes: readonly Plane[], storages: ArrayLike<number>): number {
  return planes.length === 0 ? 0 : Math.max(...planes.map((plane) => planeAt(plane, storages)));
}
