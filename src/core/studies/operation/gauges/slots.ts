/** The steps of a series as stretches of time, each with its value and where that came from. */
import {
  extendedTo,
  firstTick,
  instantOfTick,
  isTimed,
  joinLayers,
  splitLayers,
  tickAt,
  tickIndex,
  type AnySeries,
  type Tick,
} from '../../../base/series.ts';
import { parseIsoTime, type Instant, type TimeZone } from '../../../base/time.ts';

/** A project keeps how a value came only in these words. */
export const ENTERED = 'Entered for ';
export const COMPUTED = 'Computed from levels and releases';
export const INTERPOLATED = 'Interpolated between readings';
export const HELD = 'Held at the last reading';

export interface Slot {
  readonly tick: Tick;
  readonly from: Instant;
  /** A level is that at this instant. */
  readonly to: Instant;
  /** NaN is a gap. */
  readonly value: number;
  /** `filled` is any filling but ours, and `cleared` a gap that the user made. */
  readonly state: 'gap' | 'cleared' | 'bridged' | 'filled' | 'computed' | 'entered' | 'recorded';
  /** The time of the entry that gave it. */
  readonly enteredFor?: Instant;
}

export const isMeasured = ({ state }: Slot): boolean => ['computed', 'entered', 'recorded'].includes(state);

/** Whether the readings may work out a value for it. */
export const isOpen = ({ state }: Slot): boolean => ['gap', 'bridged', 'computed'].includes(state);

const isReadings = (series: AnySeries): boolean => isTimed(series) && series.sampling === 'reading';

function spansEnding(series: AnySeries, after: Instant, until: Instant, zone: TimeZone): [Tick, Instant, Instant][] {
  if (isTimed(series) && series.times) {
    const times = [...series.times.subarray(0, -1).filter((time) => time > after && time <= until)];
    return times.map((time, at) => [time, times[at - 1] ?? after, time]);
  }
  const edge = (index: number): Instant => instantOfTick(series, firstTick(series, index), zone);
  const spans: [Tick, Instant, Instant][] = [];
  for (let index = tickIndex(series, tickAt(series, after, zone)); edge(index + 1) <= until; index++)
    spans.push([firstTick(series, index + Number(isReadings(series))), edge(index), edge(index + 1)]);
  return spans;
}

/** Those that end after one instant and by another, beyond the series too. A reading stands for the step before it. */
export function slotsEnding(series: AnySeries, after: Instant, until: Instant, zone: TimeZone): Slot[] {
  const spans = spansEnding(series, after, until, zone);
  const first = spans.at(0)?.[0] ?? Infinity;
  const fills = series.filled?.filter(({ last }) => last >= first) ?? [];
  const reasons = new Map(series.corrected?.flatMap((mark) => (mark.last >= first ? [[mark.first, mark.reason]] : [])));
  return spans.map(([tick, from, to]): Slot => {
    const slot = { tick, from, to, value: series.members[0][tickIndex(series, tick)] ?? NaN };
    const [fill, reason] = [fills.find((mark) => mark.first <= tick && tick <= mark.last), reasons.get(tick)];
    if (Number.isNaN(slot.value)) return { ...slot, state: reason === undefined ? 'gap' : 'cleared' };
    if (fill) return { ...slot, state: [INTERPOLATED, HELD].includes(fill.method) ? 'bridged' : 'filled' };
    if (!reason?.startsWith(ENTERED)) return { ...slot, state: reason === COMPUTED ? 'computed' : 'recorded' };
    return { ...slot, state: 'entered', enteredFor: parseIsoTime(reason.slice(ENTERED.length).split(',')[0], zone) };
  });
}

/** Whether the series can take a value that ends just then. */
export function hasEdgeAt(series: AnySeries, time: Instant, zone: TimeZone): boolean {
  if (series.step === 'irregular') return isReadings(series);
  return slotsEnding(series, time - 1, time, zone).length > 0;
}

export interface Estimate {
  readonly tick: Tick;
  /** NaN takes the value away, with its marks. */
  readonly value: number;
  readonly method?: string;
}

/** With values that were not measured, marked as filled. */
export function withEstimates(original: AnySeries, estimates: readonly Estimate[]): AnySeries {
  if (estimates.length === 0) return original;
  const series = extendedTo(
    original,
    estimates.map(({ tick }) => tick),
  );
  const layers = splitLayers(series, 0);
  for (const { tick, value, method } of estimates) {
    const index = tickIndex(series, tick);
    layers.values[index] = value;
    layers.corrections.delete(index);
    if (method === undefined) layers.fills.delete(index);
    else layers.fills.set(index, { method });
  }
  return joinLayers(series, [layers]);
}
