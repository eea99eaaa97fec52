import { clamp, sum } from '../../base/arrays.ts';
import { below, uniform, type RandomState } from '../statistics/random.ts';
import { dot } from './products.ts';
import {
  allRows,
  fitScale,
  standardise,
  standardRows,
  type Columns,
  type Heartbeat,
  type Samples,
  type Scale,
} from './samples.ts';

/** ε-insensitive regression with a Gaussian kernel, on standardised inputs and target. */
export interface SupportVectorSettings {
  readonly kind: 'support-vectors';
  /** C: the weight of errors against flatness. */
  readonly cost: number;
  /** Errors within ε standard deviations of the target cost nothing. */
  readonly epsilon: number;
  /** k(a, b) = exp(−sharpness · mean((a − b)²)) */
  readonly sharpness: number;
  /** The kernel matrix is replaced by one of at most this rank, which makes the time linear in the rows. */
  readonly rank: number;
}

export interface SupportVectorModel {
  readonly kind: 'support-vectors';
  readonly inputScales: readonly Scale[];
  readonly targetScale: Scale;
  readonly sharpness: number;
  /** Standardised rows, one after another. */
  readonly centres: Float64Array;
  readonly weights: Float64Array;
}

const MOST_PASSES = 300;
/** In standard deviations of the target. */
const TOLERANCE = 0.01;

/** The constant 1 stands in for the intercept. */
function kernel(
  a: Float64Array,
  rowA: number,
  b: Float64Array,
  rowB: number,
  width: number,
  sharpness: number,
): number {
  let squares = 0;
  for (let input = 0; input < width; input++) {
    const difference = a[rowA * width + input] - b[rowB * width + input];
    squares += difference * difference;
  }
  return 1 + Math.exp((-sharpness * squares) / Math.max(width, 1));
}

interface Factor {
  /** F, with F·Fᵀ ≈ K, in rows of `stride` numbers. */
  readonly values: Float64Array;
  readonly stride: number;
  readonly pivots: readonly number[];
}

/** Randomly pivoted partial Cholesky: each pivot is drawn in proportion to its entry on the residual diagonal. */
function pivotedCholesky(
  entry: (a: number, b: number) => number,
  count: number,
  stride: number,
  random: RandomState,
  heartbeat: Heartbeat,
): Factor {
  const values = new Float64Array(count * stride);
  const rest = Float64Array.from({ length: count }, (_, row) => entry(row, row));
  const pivots: number[] = [];
  for (let total = sum(rest); pivots.length < stride && total > 1e-8 * count; total = sum(rest)) {
    heartbeat();
    let pivot = 0;
    for (let draw = uniform(random) * total; pivot < count - 1 && (draw -= rest[pivot]) > 0;) pivot++;
    const column = pivots.push(pivot) - 1;
    const root = Math.sqrt(rest[pivot]);
    for (let row = 0; row < count; row++) {
      const value = (entry(row, pivot) - dot(values, row * stride, values, pivot * stride, column)) / root;
      values[row * stride + column] = value;
      rest[row] = Math.max(rest[row] - value * value, 0);
    }
  }
  return { values, stride, pivots };
}

/**
 * Minimises ½|w|² + C·Σ max(|F·w − y| − ε, 0) by coordinate descent on its dual (Ho and Lin, 2012). A row that
 * stays at 0 or at a bound is set aside, until the rest have settled.
 */
function descend(
  { values, stride, pivots: { length: rank } }: Factor,
  target: Float64Array,
  { cost, epsilon }: SupportVectorSettings,
  random: RandomState,
  heartbeat: Heartbeat,
): Float64Array {
  const count = target.length;
  const weights = new Float64Array(rank);
  const duals = new Float64Array(count);
  const norms = duals.map((_, row) => dot(values, row * stride, values, row * stride, rank));
  const order = allRows(count);
  for (let visits = 0, active = count, margin = Infinity; visits < MOST_PASSES * count;) {
    heartbeat();
    const wasWhole = active === count;
    let largestMove = 0;
    for (let place = 0; place < active; place++, visits++) {
      const other = place + below(random, active - place);
      const row = order[other];
      order[other] = order[place];
      order[place] = row;
      const error = dot(values, row * stride, weights, 0, rank) - target[row];
      const free = duals[row] - error / norms[row];
      const dual = Math.sign(free) * clamp(Math.abs(free) - epsilon / norms[row], 0, cost);
      const move = dual - duals[row];
      if (move === 0) {
        if (Math.abs(Math.abs(error) - epsilon) <= margin) continue;
        order[place--] = order[--active];
        order[active] = row;
        continue;
      }
      duals[row] = dual;
      largestMove = Math.max(largestMove, Math.abs(move) * norms[row]);
      for (let column = 0, at = row * stride; column < rank; column++) weights[column] += move * values[at + column];
    }
    margin = largestMove / 4;
    if (largestMove > TOLERANCE) continue;
    if (wasWhole) break;
    [active, margin] = [count, Infinity];
  }
  return weights;
}

export function trainSupportVectors(
  settings: SupportVectorSettings,
  { columns, target }: Samples,
  random: RandomState,
  heartbeat: Heartbeat,
): SupportVectorModel {
  const [count, width, { sharpness }] = [target.length, columns.length, settings];
  const [inputScales, targetScale] = [columns.map(fitScale), fitScale(target)];
  const rows = standardRows(columns, inputScales, count);
  const entry = (a: number, b: number): number => kernel(rows, a, rows, b, width, sharpness);
  const factor = pivotedCholesky(entry, count, Math.min(settings.rank, count), random, heartbeat);
  const weights = descend(factor, standardise(target, targetScale), settings, random, heartbeat);
  // The pivots' rows of F form a triangle L, and Lᵀ·α = w gives the weight of each pivot's kernel.
  const { values, stride, pivots } = factor;
  const centres = new Float64Array(pivots.length * width);
  for (let column = pivots.length - 1; column >= 0; column--) {
    for (let later = column + 1; later < pivots.length; later++)
      weights[column] -= values[pivots[later] * stride + column] * weights[later];
    weights[column] /= values[pivots[column] * stride + column];
    centres.set(rows.subarray(pivots[column] * width, (pivots[column] + 1) * width), column * width);
  }
  return { kind: 'support-vectors', inputScales, targetScale, sharpness, centres, weights };
}

export function predictSupportVectors(model: SupportVectorModel, columns: Columns, count: number): Float64Array {
  const { inputScales, targetScale, sharpness, centres, weights } = model;
  const rows = standardRows(columns, inputScales, count);
  return new Float64Array(count).map((_, row) => {
    let total = 0;
    for (let centre = 0; centre < weights.length; centre++)
      total += weights[centre] * kernel(rows, row, centres, centre, columns.length, sharpness);
    return targetScale.centre + targetScale.spread * total;
  });
}
