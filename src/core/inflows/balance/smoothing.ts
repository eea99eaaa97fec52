// Takes the noise of a level gauge out of a computed inflow, and keeps its volume.
import { clamp, mean, sum } from '../../base/arrays.ts';
import { findRuns } from '../../base/series.ts';
import { present, quantile } from '../../numerics/statistics.ts';

/** The weight of smoothness where the river is steady. The fit then spans about STIFFEST^¼ steps each way. */
const STIFFEST = 400;
const ADAPTATIONS = 6;
/** The weight that holds a step's inflow at zero. */
const HOLD = 1e7;
const MOST_SOLUTIONS = 40;
/** Fewer steps say nothing of the gauge's noise. */
const FEWEST_FOR_A_FIT = 8;

/** One pass of (1, 2, 1)/4 with repeated ends. Neighbours exchange volume, so the total stays on uneven steps too. */
function smoothOnce(flows: Float64Array, lengths: Float64Array): Float64Array {
  const smoothed = flows.slice();
  for (let step = 1; step < flows.length; step++) {
    const exchanged = ((flows[step] - flows[step - 1]) * Math.min(lengths[step], lengths[step - 1])) / 4;
    smoothed[step - 1] += exchanged / lengths[step - 1];
    smoothed[step] -= exchanged / lengths[step];
  }
  return smoothed;
}

/**
 * The deviation of one reading of storage. A fourth difference of white noise has 70 times its variance, and the median
 * passes over floods. Differences of zero are left out, since a gauge that is rounded stands still between its steps.
 */
function storageNoise(flows: Float64Array, lengths: Float64Array): number {
  const differences = flows
    .subarray(3)
    .map((flow, at) => Math.abs(flow - 3 * flows[at + 2] + 3 * flows[at + 1] - flows[at]) * lengths[at + 2]);
  const rounding = 1e-9 * mean(present(flows).map(Math.abs));
  const moving = differences.filter((difference) => difference > rounding);
  return moving.length === 0 ? 0 : quantile(moving, 0.5) / (0.6745 * Math.sqrt(70));
}

/** Solves a symmetric positive system, given by its diagonal and the two bands beside it, in place. */
function solvePentadiagonal([main, first, second]: Float64Array[], right: Float64Array): Float64Array {
  const count = right.length;
  for (let row = 0; row < count - 1; row++) {
    const [near, far] = [first[row] / main[row], second[row] / main[row]];
    main[row + 1] -= near * first[row];
    first[row + 1] -= near * second[row];
    right[row + 1] -= near * right[row];
    if (row + 2 === count) continue;
    main[row + 2] -= far * second[row];
    right[row + 2] -= far * right[row];
  }
  for (let row = count - 1; row >= 0; row--) {
    if (row + 1 < count) right[row] -= first[row] * right[row + 1];
    if (row + 2 < count) right[row] -= second[row] * right[row + 2];
    right[row] /= main[row];
  }
  return right;
}

/**
 * Moves the cumulative inflow by e at each edge of a step, and not at all at the two ends, to minimise
 * Σ e² + Σ stiffness·(change of inflow)² + Σ HOLD·(inflow of a held step)².
 */
function fitCumulative(
  flows: Float64Array,
  lengths: Float64Array,
  stiffness: Float64Array,
  isHeld: Uint8Array,
): Float64Array {
  const edges = flows.length + 1;
  const bands = [new Float64Array(edges).fill(1), new Float64Array(edges), new Float64Array(edges)];
  const right = new Float64Array(edges);
  /** Adds weight·(value + Σ slopes·e)², over the edges from `from` on. */
  function penalise(weight: number, value: number, from: number, slopes: readonly number[]): void {
    const last = Math.min(slopes.length, edges - 1 - from);
    for (let row = from === 0 ? 1 : 0; row < last; row++) {
      right[from + row] -= weight * value * slopes[row];
      for (let column = row; column < last; column++)
        bands[column - row][from + row] += weight * slopes[row] * slopes[column];
    }
  }
  for (let step = 0; step < flows.length; step++) {
    const [own, next] = [1 / lengths[step], 1 / lengths[step + 1]];
    if (isHeld[step]) penalise(HOLD, flows[step], step, [-own, own]);
    if (step + 1 < flows.length)
      penalise(stiffness[step], flows[step + 1] - flows[step], step, [own, -own - next, next]);
  }
  const moves = solvePentadiagonal(bands, right);
  return flows.map((flow, step) => flow + (moves[step + 1] - moves[step]) / lengths[step]);
}

/** The noise's variance over that of the inflow's changes nearby: stiff in low water, and slack in a flood, whose peak stays. */
function adaptStiffness(fitted: Float64Array, noise: number): Float64Array {
  const squares = fitted.subarray(1).map((flow, step) => (flow - fitted[step]) ** 2);
  return squares.map((_, step) => {
    const nearby = mean(squares.subarray(Math.max(0, step - 2), step + 3));
    return 1 / (nearby / noise ** 2 + 1 / STIFFEST);
  });
}

/** What is still below zero is taken from the steps after it, or at the very end from those before. */
function withoutNegatives(flows: Float64Array, lengths: Float64Array, volume: number): Float64Array {
  let [cumulative, reached] = [0, 0];
  return flows.map((flow, step) => {
    const before = reached;
    cumulative += flow * lengths[step];
    reached = clamp(cumulative, before, volume);
    return (reached - before) / lengths[step];
  });
}

function smoothStretch(flows: Float64Array, lengths: Float64Array, noise: number): Float64Array {
  const volume = sum(flows.map((flow, step) => flow * lengths[step]));
  // No rising curve ends below its start.
  if (volume < 0) return smoothOnce(flows, lengths);
  if (flows.length < FEWEST_FOR_A_FIT) return withoutNegatives(smoothOnce(flows, lengths), lengths, volume);
  const isHeld = new Uint8Array(flows.length);
  let stiffness: Float64Array = new Float64Array(flows.length - 1).fill(noise > 0 ? 1 : 0);
  let fitted = fitCumulative(flows, lengths, stiffness, isHeld);
  for (let round = 0; round < MOST_SOLUTIONS; round++) {
    const isAdapting = round < ADAPTATIONS && noise > 0;
    if (isAdapting) stiffness = adaptStiffness(fitted, noise);
    else if (fitted.every((flow, step) => Number(flow < 0) === isHeld[step])) break;
    // A held step stays just under zero for as long as it pulls that way.
    else fitted.forEach((flow, step) => (isHeld[step] = Number(flow < 0)));
    fitted = fitCumulative(flows, lengths, stiffness, isHeld);
  }
  return withoutNegatives(fitted, lengths, volume);
}

/** A smooth, rising fit to the cumulative inflow. Each stretch between gaps keeps its own volume, and gaps stay gaps. */
export function smoothInflows(flows: Float64Array, days: Float64Array): Float64Array {
  const usualLength = quantile(days, 0.5);
  const lengths = days.map((length) => length / usualLength);
  const smoothed = flows.slice();
  const noise = storageNoise(flows, lengths);
  for (const [from, to] of findRuns(flows, Number.isFinite))
    smoothed.set(smoothStretch(flows.subarray(from, to + 1), lengths.subarray(from, to + 1), noise), from);
  return smoothed;
}
