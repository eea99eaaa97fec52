/** Storage, yield and reliability of a reservoir that starts full, gives a steady flow and loses nothing. */
import { range } from '../../base/arrays.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { FlowRecord } from './record.ts';

type Flows = Pick<FlowRecord, 'flows' | 'timeline' | 'meanFlow'>;

export interface SequentPeak {
  /** hm³ drawn from a full lake by the end of each step. */
  readonly drawdown: Float64Array;
  readonly storage: number;
  /** The steps, both included, from the last full lake to the deepest drawdown. Absent if nothing is drawn. */
  readonly critical?: readonly [first: number, last: number];
}

/** K(t) = max(0, K(t − 1) + (yield − inflow(t))·Δt). The storage is the greatest K. */
export function sequentPeak({ flows, timeline: { days } }: Flows, steadyFlow: number, drawnAtStart = 0): SequentPeak {
  const drawdown = new Float64Array(flows.length);
  let [drawn, storage, began] = [drawnAtStart, 0, 0];
  let critical: SequentPeak['critical'];
  for (let step = 0; step < flows.length; step++) {
    drawdown[step] = drawn = Math.max(0, drawn + (steadyFlow - flows[step]) * days[step] * DAY_VOLUME);
    if (drawn === 0) began = step + 1;
    else if (drawn > storage) [storage, critical] = [drawn, [began, step]];
  }
  return { drawdown, storage, critical };
}

/** The storage if the record repeats, which joins a drought at its end to one at its start. */
export function cyclicStorage(record: Flows, steadyFlow: number): number {
  const { drawdown } = sequentPeak(record, steadyFlow);
  return sequentPeak(record, steadyFlow, drawdown[drawdown.length - 1]).storage;
}

/** The share of the time in which the whole flow is supplied. */
export function timeReliability({ flows, timeline }: Flows, steadyFlow: number, storage: number): number {
  const { days } = timeline;
  let [drawn, failed] = [0, 0];
  for (let step = 0; step < flows.length; step++) {
    drawn += (steadyFlow - flows[step]) * days[step] * DAY_VOLUME;
    if (drawn < 0) drawn = 0;
    else if (drawn > storage) {
      drawn = storage;
      failed += days[step];
    }
  }
  return 1 - failed / timeline.dates.length;
}

const HALVINGS = 24;

/** Bisection for the value nearest to `bad` that `holds`, given that `good` does. */
function bisect(good: number, bad: number, holds: (value: number) => boolean): number {
  if (holds(bad)) return bad;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The least storage that supplies a flow for that share of the time. */
export function storageFor(record: Flows, steadyFlow: number, reliability: number): number {
  const { storage } = sequentPeak(record, steadyFlow);
  if (reliability === 1) return storage;
  return bisect(storage, 0, (tried) => timeReliability(record, steadyFlow, tried) >= reliability - 1e-12);
}

/** The greatest flow that a storage never fails to supply. More than the mean inflow could not last. */
export function firmYield(record: Flows, storage: number): number {
  return bisect(0, Math.max(record.meanFlow, 0), (tried) => timeReliability(record, tried, storage) === 1);
}

export const RELIABILITIES = [1, 0.99, 0.95, 0.9];
const CURVE_POINTS = 40;

export interface StorageCurves {
  /** Evenly from 0 to the mean inflow. */
  readonly yields: number[];
  readonly curves: { readonly reliability: number; readonly storages: number[] }[];
}

export function storageCurves(record: Flows, onPoint?: () => void): StorageCurves {
  const yields = range(CURVE_POINTS + 1).map((point) => (Math.max(record.meanFlow, 0) * point) / CURVE_POINTS);
  const curves = RELIABILITIES.map((reliability) => ({
    reliability,
    storages: yields.map((steadyFlow) => {
      onPoint?.();
      return storageFor(record, steadyFlow, reliability);
    }),
  }));
  return { yields, curves };
}
