/** The arithmetic of instantaneous flows that are joined by straight lines. Past either end, the flow holds. */
import { extent, sum } from '../../base/arrays.ts';
import { placeAmong } from '../../base/series.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Flood, Hydrograph } from '../schema/floods.ts';

type Flows = Pick<Hydrograph, 'hours' | 'flows'>;

export function flowAt({ hours, flows }: Flows, hour: number): number {
  const row = placeAmong(hours, hour);
  if (row < 0 || row === hours.length - 1) return flows[Math.max(row, 0)];
  return flows[row] + ((flows[row + 1] - flows[row]) * (hour - hours[row])) / (hours[row + 1] - hours[row]);
}

/** The exact mean between each two of some rising hours. */
export function meanFlows(hydrograph: Flows, edges: Float64Array): Float64Array {
  const { hours, flows } = hydrograph;
  let row = placeAmong(hours, edges[0]) + 1;
  let flow = flowAt(hydrograph, edges[0]);
  return edges.subarray(1).map((end, step) => {
    let [hour, area] = [edges[step], 0];
    for (; row < hours.length && hours[row] < end; row++) {
      area += ((flow + flows[row]) / 2) * (hours[row] - hour);
      [hour, flow] = [hours[row], flows[row]];
    }
    const atEnd = flowAt(hydrograph, end);
    area += ((flow + atEnd) / 2) * (end - hour);
    flow = atEnd;
    return area / (end - edges[step]);
  });
}

export function scaledBy<Given extends Flows>(hydrograph: Given, factor: number): Given {
  return factor === 1 ? hydrograph : { ...hydrograph, flows: hydrograph.flows.map((flow) => flow * factor) };
}

/** The sum of some hydrographs, at every hour that any of them has. */
export function totalFlow(hydrographs: readonly Flows[]): Flows {
  const hours = [...new Set(hydrographs.flatMap((each) => each.hours))].sort((a, b) => a - b);
  return { hours, flows: hours.map((hour) => sum(hydrographs.map((each) => flowAt(each, hour)))) };
}

export interface FloodSize {
  readonly peak: number;
  /** hm³ */
  readonly volume: number;
  readonly hours: number;
}

/** Of all its hydrographs together, as scaled. */
export function floodSize({ hydrographs, scale }: Pick<Flood, 'hydrographs' | 'scale'>): FloodSize {
  const total = totalFlow(hydrographs);
  const hours = total.hours[total.hours.length - 1];
  const [mean] = meanFlows(total, Float64Array.of(0, hours));
  return { peak: scale * extent(total.flows)[1], volume: (scale * mean * hours * DAY_VOLUME) / 24, hours };
}
