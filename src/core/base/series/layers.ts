/** A series taken apart step by step, so that an edit can change a value and its marks together. */
import { extent } from '../arrays.ts';
import { InputError } from '../errors.ts';
import type { Instant } from '../time/calendar.ts';
import { mergeMarks, findRuns } from './gaps.ts';
import { markedSteps, marksOfMember, markStep, syntheticMarks } from './provenance.ts';
import { isTimed, type AnySeries, type Correction, type Filled, type Mark, type Tick } from './series.ts';
import { valuesBetween } from './steps.ts';
import { describeTick, firstTick, lastTick, placeAmong, tickIndex } from './ticks.ts';

type Filling = Pick<Filled, 'method' | 'synthetic'>;

/** Of one member, by the position of the step. */
export interface Layers {
  readonly values: Float64Array;
  readonly isSynthetic: Uint8Array;
  readonly fills: Map<number, Filling>;
  readonly corrections: Map<number, Omit<Correction, keyof Mark>>;
}

const MOST_VALUES = 50_000_000;

/** An irregular series with more steps. A reading that is added is a gap, and a step that is cut keeps its volume. */
export function withTimes<Kind extends AnySeries>(series: Kind, added: ArrayLike<Instant>): Kind {
  if (!isTimed(series) || !series.times) return series;
  const { times: own, sampling } = series;
  const isReading = sampling === 'reading';
  const edges = new Set([...(isReading ? own.subarray(0, -1) : own), ...Array.from(added)]);
  const sorted = Float64Array.from(edges).sort();
  const end = Math.max(own[own.length - 1], sorted[sorted.length - 1] + 1);
  const times = isReading ? Float64Array.from([...sorted, end]) : sorted;
  const members = series.members.map((values) =>
    times.subarray(0, -1).map((time, index) => {
      const from = placeAmong(own, time);
      const value = isReading && own[from] !== time ? NaN : (values[from] ?? NaN);
      return sampling === 'total' ? value * ((times[index + 1] - time) / (own[from + 1] - own[from])) : value;
    }),
  );
  return { ...series, start: times[0], times, members };
}

/** With values of its own, and gaps added to take in those ticks. */
export function extendedTo<Kind extends AnySeries>(series: Kind, ticks: readonly Tick[]): Kind {
  if (series.step === 'irregular') {
    const beyond = ticks.flatMap((tick) => (tick < series.start ? tick : tick > lastTick(series) ? tick + 1 : []));
    return withTimes(series, beyond);
  }
  const [earliest, latest] = extent([...ticks, series.start, lastTick(series)]);
  const start = firstTick(series, tickIndex(series, earliest));
  if ((tickIndex({ ...series, start }, latest) + 1) * series.members.length > MOST_VALUES) {
    const [from, to] = [start, latest].map((tick) => describeTick(series, tick));
    throw new InputError(`From ${from} to ${to} the series would hold too many values.`);
  }
  return { ...series, start, members: series.members.map((_, member) => valuesBetween(series, member, start, latest)) };
}

/** The values are the series' own, and no copy. */
export function splitLayers(series: AnySeries, member: number): Layers {
  const values = series.members[member];
  const layers: Layers = {
    values,
    isSynthetic: new Uint8Array(values.length),
    fills: new Map(),
    corrections: new Map(),
  };
  for (const mark of marksOfMember(syntheticMarks(series), member))
    layers.isSynthetic.fill(1, ...markedSteps(series, mark));
  for (const { first, last, member: only, ...filling } of marksOfMember(series.filled, member)) {
    const [from, to] = markedSteps(series, { first, last });
    for (let index = from; index < to; index++) layers.fills.set(index, filling);
  }
  for (const { first, last, member: only, ...correction } of marksOfMember(series.corrected, member))
    layers.corrections.set(tickIndex(series, first), correction);
  return layers;
}

/** The series with these values and their marks. Which of its days are synthetic is left as it is. */
export function joinLayers<Kind extends AnySeries>(series: Kind, members: readonly Layers[]): Kind {
  const marked = <Entry>(choose: (layers: Layers) => Map<number, Entry>): (Mark & Entry)[] =>
    members.flatMap((layers, member) =>
      [...choose(layers)]
        .sort(([a], [b]) => a - b)
        .map(([index, entry]) => ({ ...markStep(series, index, member), ...entry })),
    );
  const [filled, corrected] = [mergeMarks(marked(({ fills }) => fills)), marked(({ corrections }) => corrections)];
  const { filled: oldFills, corrected: oldCorrections, ...plain } = series;
  return {
    ...(plain as Kind),
    members: members.map(({ values }) => values),
    ...(filled.length > 0 && { filled }),
    ...(corrected.length > 0 && { corrected }),
  };
}

/** Synthetic on the days that the layers say, and not at all if there is none. */
export function withSyntheticDays<Kind extends AnySeries>(series: Kind, members: readonly Layers[]): Kind {
  const { syntheticDays: outdated, ...rest } = series;
  const plain = rest as Kind;
  const syntheticDays = members.flatMap(({ values, isSynthetic }, member) =>
    findRuns(
      values.map((value, index) => (Number.isNaN(value) ? 0 : isSynthetic[index])),
      Boolean,
    ).map(([from, to]): Mark => ({ ...markStep(series, from, member), last: firstTick(series, to + 1) - 1 })),
  );
  const isWhole = members.every(({ values, isSynthetic }) =>
    values.every((value, index) => isSynthetic[index] || Number.isNaN(value)),
  );
  if (isWhole && syntheticDays.length > 0) return { ...plain, synthetic: true };
  return syntheticDays.length > 0 ? { ...plain, synthetic: true, syntheticDays } : { ...plain, synthetic: false };
}
