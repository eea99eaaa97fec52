// The terms of a reservoir's water balance, each as a flow on the same steps.
import {
  createSampler,
  firstTick,
  instantOfTick,
  isTimed,
  sampleSteps,
  tickIndex,
  type AnySeries,
  type Mark,
} from '../../base/series.ts';
import { MILLISECONDS_PER_DAY, type TimeZone } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';

/** Which end of its row's step a storage or a level was read at. */
export const STORAGE_TIMINGS = ['start', 'end'] as const;
export type StorageTiming = (typeof STORAGE_TIMINGS)[number];

/** What a reservoir did. Its storage is in the usual timing: see `inUsualTiming`. */
export interface Operation {
  readonly storage: AnySeries;
  readonly release: AnySeries;
  /** As a flow. */
  readonly evaporation?: AnySeries;
  readonly timeZone?: TimeZone;
}

export interface BalanceAxis {
  /** The series whose steps these are. */
  readonly grid: AnySeries;
  readonly instants: Float64Array;
  /** The length of each step. */
  readonly days: Float64Array;
  readonly timeZone: TimeZone;
}

export function axisOfSeries(grid: AnySeries, timeZone: TimeZone): BalanceAxis {
  const count = grid.members[0].length;
  const instants = new Float64Array(count + 1).map((_, step) => instantOfTick(grid, firstTick(grid, step), timeZone));
  const days = new Float64Array(count).map((_, step) => (instants[step + 1] - instants[step]) / MILLISECONDS_PER_DAY);
  return { grid, instants, days, timeZone };
}

export function meanStepInDays(series: AnySeries): number {
  const count = series.members[0].length;
  return (firstTick(series, count) - series.start) / count / (isTimed(series) ? MILLISECONDS_PER_DAY : 1);
}

/** The series with the longest steps, the first among equals: a balance on shorter ones would invent the timing of its flow. */
export function coarsest(all: readonly AnySeries[]): AnySeries {
  return all.reduce((best, each) => (meanStepInDays(each) > 1.2 * meanStepInDays(best) ? each : best));
}

export function meanFlows(flow: AnySeries | undefined, { instants, days, timeZone }: BalanceAxis): Float64Array {
  return flow ? sampleSteps(createSampler(flow, 0, timeZone, 'mean'), instants) : new Float64Array(days.length);
}

/** A daily or monthly storage is that at the end of its step, and a timed one that at its own time, the step's start. */
export function usualTiming(storage: AnySeries): StorageTiming {
  return isTimed(storage) ? 'start' : 'end';
}

function shifted<Kind extends AnySeries>(series: Kind, steps: number): Kind {
  const moved = <Marked extends Mark>(mark: Marked): Marked => ({
    ...mark,
    first: firstTick(series, tickIndex(series, mark.first) + steps),
    last: firstTick(series, tickIndex(series, mark.last) + steps + 1) - 1,
  });
  const { filled, corrected, syntheticDays } = series;
  return {
    ...series,
    start: firstTick(series, steps),
    ...(filled && { filled: filled.map(moved) }),
    ...(corrected && { corrected: corrected.map(moved) }),
    ...(syntheticDays && { syntheticDays: syntheticDays.map(moved) }),
  };
}

/** Dates the values as every series of storage or level is dated. Readings at irregular times are of those times. */
export function inUsualTiming<Kind extends AnySeries>(series: Kind, timing: StorageTiming): Kind {
  if (timing === usualTiming(series) || series.step === 'irregular') return series;
  return shifted(series, timing === 'start' ? -1 : 1);
}

/** ΔS/Δt, in m³/s. The first day has no storage before it, and so no change. */
export function storageChanges(storage: AnySeries, { instants, days, timeZone }: BalanceAxis): Float64Array {
  const padded = new Float64Array(storage.members[0].length + 1).fill(NaN);
  padded.set(storage.members[0], 1);
  const readings: AnySeries = isTimed(storage)
    ? { ...storage, sampling: 'reading' }
    : { ...storage, quantity: 'volume', start: firstTick(storage, -1), members: [padded] };
  const sample = createSampler(readings, 0, timeZone, 'last');
  const storages = instants.map((instant) => sample(instant, instant));
  return days.map((length, step) => (storages[step + 1] - storages[step]) / (DAY_VOLUME * length));
}

/** I = ΔS/Δt + release + evaporation. */
export function impliedInflows({ storage, release, evaporation }: Operation, axis: BalanceAxis): Float64Array {
  const [released, evaporated] = [meanFlows(release, axis), meanFlows(evaporation, axis)];
  return storageChanges(storage, axis).map((change, step) => change + released[step] + evaporated[step]);
}

export function axisOfOperation({ storage, release, timeZone }: Operation, inflow?: AnySeries): BalanceAxis {
  return axisOfSeries(coarsest(inflow ? [storage, release, inflow] : [storage, release]), timeZone);
}

/** A flow with a mean for each step of the axis. */
export function flowOnAxis(
  { grid }: BalanceAxis,
  values: Float64Array,
  { name, source, synthetic }: Pick<AnySeries, 'name' | 'source' | 'synthetic'>,
): AnySeries {
  const body = { name, quantity: 'flow' as const, start: grid.start, members: [values], source, synthetic };
  if (!isTimed(grid)) return { ...body, step: grid.step };
  const { step, times, localTimes } = grid;
  return { ...body, step, sampling: 'mean', ...(times && { times }), ...(localTimes && { localTimes }) };
}
