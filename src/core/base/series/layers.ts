/** A series taken apart step by step, so that an edit can change a value and its marks together. */
import { extent } from '../arrays.ts';
import { InputError } from '../errors.ts';
import { isoDate, startOfMonth, type Day } from '../time/dates.ts';
import { mergeMarks, runsOf } from './gaps.ts';
import { markedSteps, marksOfMember, markStep, syntheticMarks } from './provenance.ts';
import { firstDayOfStep, lastDay, stepIndex, type Correction, type Filled, type Mark, type Series } from './series.ts';
import { valuesBetween } from './steps.ts';

type Filling = Pick<Filled, 'method' | 'synthetic'>;

/** Of one member, by the position of the step. */
export interface Layers {
  readonly values: Float64Array;
  readonly isSynthetic: Uint8Array;
  readonly fills: Map<number, Filling>;
  readonly corrections: Map<number, Omit<Correction, keyof Mark>>;
}

const MOST_VALUES = 50_000_000;

/** With values of its own, and gaps added to take in those days. */
export function extendedTo(series: Series, days: readonly Day[]): Series {
  const [earliest, latest] = extent([...days, series.start, lastDay(series)]);
  const start = series.step === 'month' ? startOfMonth(earliest) : earliest;
  if ((stepIndex({ ...series, start }, latest) + 1) * series.members.length > MOST_VALUES)
    throw new InputError(`From ${isoDate(start)} to ${isoDate(latest)} the series would hold too many values.`);
  return { ...series, start, members: series.members.map((_, member) => valuesBetween(series, member, start, latest)) };
}

/** The values are the series' own, and no copy. */
export function splitLayers(series: Series, member: number): Layers {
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
    layers.corrections.set(stepIndex(series, first), correction);
  return layers;
}

/** The series with these values and their marks. Which of its days are synthetic is left as it is. */
export function joinLayers(series: Series, members: readonly Layers[]): Series {
  const marked = <Entry>(choose: (layers: Layers) => Map<number, Entry>): (Mark & Entry)[] =>
    members.flatMap((layers, member) =>
      [...choose(layers)]
        .sort(([a], [b]) => a - b)
        .map(([index, entry]) => ({ ...markStep(series, index, member), ...entry })),
    );
  const [filled, corrected] = [mergeMarks(marked(({ fills }) => fills)), marked(({ corrections }) => corrections)];
  const { filled: oldFills, corrected: oldCorrections, ...plain } = series;
  return {
    ...plain,
    members: members.map(({ values }) => values),
    ...(filled.length > 0 && { filled }),
    ...(corrected.length > 0 && { corrected }),
  };
}

/** Synthetic on the days that the layers say, and not at all if there is none. */
export function withSyntheticDays(series: Series, members: readonly Layers[]): Series {
  const { syntheticDays: outdated, ...plain } = series;
  const syntheticDays = members.flatMap(({ values, isSynthetic }, member) =>
    runsOf(
      values.map((value, index) => (Number.isNaN(value) ? 0 : isSynthetic[index])),
      Boolean,
    ).map(([from, to]): Mark => ({ ...markStep(series, from, member), last: firstDayOfStep(series, to + 1) - 1 })),
  );
  const isWhole = members.every(({ values, isSynthetic }) =>
    values.every((value, index) => isSynthetic[index] || Number.isNaN(value)),
  );
  if (isWhole && syntheticDays.length > 0) return { ...plain, synthetic: true };
  return syntheticDays.length > 0 ? { ...plain, synthetic: true, syntheticDays } : { ...plain, synthetic: false };
}
