/**
 * A long run cut down to what a plot can show. In each pixel, every line keeps the steps of its lowest and its highest
 * value. The steps between those are merged: a level is that at their end, and a rate is their mean.
 */
import { placeAmong } from '../../base/series.ts';
import { isUnderADay, type Position } from '../../base/time.ts';
import { isInstantaneous, VARIABLES, type Variable } from '../schema/variables.ts';
import type { Trace } from './spread.ts';
import type { RunView } from './view.ts';

const PIXELS = 1200;
/** Up to so many steps are sent as they are. */
const MOST_STEPS = 20_000;

type Steps = readonly [first: number, end: number];

function forEachPixel([first, end]: Steps, visit: (from: number, to: number) => void): void {
  const stride = Math.ceil((end - first) / PIXELS);
  for (let from = first; from < end; from += stride) visit(from, Math.min(from + stride, end));
}

function keepExtremes(kept: Uint8Array, values: Float64Array, steps: Steps): void {
  forEachPixel(steps, (from, to) => {
    let [lowest, highest, low, high] = [from, from, Infinity, -Infinity];
    for (let step = from; step < to; step++) {
      const value = values[step];
      if (value < low) {
        low = value;
        lowest = step;
      }
      if (value > high) {
        high = value;
        highest = step;
      }
    }
    kept[lowest] = kept[highest] = 1;
  });
}

/** So that a rule that seldom governs still shows. */
function keepEachCause(kept: Uint8Array, causes: Float64Array, steps: Steps): void {
  forEachPixel(steps, (from, to) => {
    const seen = new Set<number>();
    for (let step = from; step < to; step++) {
      if ((step > from && causes[step] === causes[step - 1]) || seen.has(causes[step])) continue;
      seen.add(causes[step]);
      kept[step] = 1;
    }
  });
}

/** 1 for each step that the plot needs. */
function stepsToKeep(
  { edges, traces, fillings, observed, governing }: RunView,
  zoom?: readonly [Position, Position],
): Uint8Array {
  const count = edges.length - 1;
  const kept = new Uint8Array(count);
  const lines = [...traces.values(), ...fillings.map(({ trace }) => trace)]
    .flatMap(({ values, low, high }) => [values, ...(low && high ? [low, high] : [])])
    .concat([...observed.values()]);
  function keep(steps: Steps): void {
    if (steps[1] - steps[0] <= MOST_STEPS) return void kept.fill(1, ...steps);
    for (const values of lines) keepExtremes(kept, values, steps);
    if (governing) keepEachCause(kept, governing.steps, steps);
  }
  keep([0, count]);
  if (zoom) {
    const [first, end] = zoom.map((position) => edges.findLastIndex((edge) => edge <= position));
    keep([Math.max(0, first - 1), Math.min(count, end + 2)]);
  }
  return kept;
}

function mergeSteps(view: RunView, kept: Uint8Array): RunView {
  const { edges, governing } = view;
  const starts = [0];
  for (let step = 1; step < kept.length; step++) if (kept[step] || kept[step - 1]) starts.push(step);
  starts.push(kept.length);
  const byStep = (value: (from: number, to: number) => number): Float64Array =>
    new Float64Array(starts.length - 1).map((_, index) => value(starts[index], starts[index + 1]));
  const atEnds = (values: Float64Array): Float64Array => byStep((_, to) => values[to - 1]);
  const means = (values: Float64Array): Float64Array =>
    byStep((from, to) => {
      // Summing differences from the first keeps a steady value exact.
      let difference = 0;
      for (let step = from + 1; step < to; step++) difference += values[step] - values[from];
      return values[from] + difference / (to - from);
    });
  const merging = (variable: Variable): typeof means =>
    isInstantaneous(VARIABLES[variable].quantity) ? atEnds : means;
  const thinTrace = ({ values, low, high }: Trace, merge: typeof means): Trace => ({
    values: merge(values),
    ...(low && high && { low: merge(low), high: merge(high) }),
  });
  return {
    ...view,
    edges: Float64Array.from(starts, (step) => edges[step]),
    merged: Uint8Array.from(byStep((from, to) => Number(to - from > 1))),
    traces: new Map([...view.traces].map(([variable, trace]) => [variable, thinTrace(trace, merging(variable))])),
    observed: new Map([...view.observed].map(([variable, values]) => [variable, merging(variable)(values)])),
    fillings: view.fillings.map(({ name, trace }) => ({ name, trace: thinTrace(trace, atEnds) })),
    parts: view.parts?.map((part) => ({ ...part, trace: thinTrace(part.trace, merging(part.variable)) })),
    zones: view.zones.map((zone) => ({ ...zone, top: atEnds(zone.top) })),
    governing: governing && { ...governing, steps: byStep((from, to) => governing.steps[(from + to - 1) >> 1]) },
  };
}

const isLong = ({ step, edges }: RunView): boolean => isUnderADay(step) && edges.length - 1 > MOST_STEPS;

/**
 * `zoom` is the stretch that fills the plot. A time that one view keeps is kept in all, so that the pointer never
 * reads a step of one beside a merged mean of another.
 */
export function thinTogether(views: readonly RunView[], zoom?: readonly [Position, Position]): RunView[] {
  const times: Position[] = [];
  for (const view of views.filter(isLong))
    stepsToKeep(view, zoom).forEach((isKept, step) => isKept && times.push(view.edges[step]));
  return views.map((view) => {
    if (!isLong(view)) return view;
    const kept = new Uint8Array(view.edges.length - 1);
    for (const time of times) {
      const step = placeAmong(view.edges, time);
      if (step >= 0 && step < kept.length) kept[step] = 1;
    }
    return mergeSteps(view, kept);
  });
}

export function thinView(view: RunView, zoom?: readonly [Position, Position]): RunView {
  return thinTogether([view], zoom)[0];
}
