import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { range } from '../../base/arrays.ts';
import { dot } from './products.ts';
import { fitScale, standardise, type Columns, type Samples, type Scale } from './samples.ts';

export interface LinearSettings {
  readonly kind: 'linear';
  /** Ridge's weight on the squared standardised coefficients, against the mean squared error. 0 is least squares. */
  readonly penalty: number;
}

export interface LinearModel {
  readonly kind: 'linear';
  readonly intercept: number;
  readonly coefficients: Float64Array;
}

/** All that least squares needs of the samples, so that many subsets of the inputs can be tried cheaply. */
export interface Moments {
  readonly count: number;
  readonly inputScales: readonly Scale[];
  readonly targetScale: Scale;
  /** Correlations between the inputs, with the target in the last row and column. */
  readonly correlations: readonly Float64Array[];
}

/** Keeps the equations solvable when an input is constant or a copy of another. */
const LEAST_PENALTY = 1e-10;

export function sampleMoments({ columns, target }: Samples): Moments {
  const count = target.length;
  const scales = [...columns, target].map(fitScale);
  const standard = [...columns, target].map((column, index) => standardise(column, scales[index]));
  const correlations = standard.map(() => new Float64Array(standard.length));
  for (let a = 0; a < standard.length; a++)
    for (let b = 0; b <= a; b++)
      correlations[a][b] = correlations[b][a] = dot(standard[a], 0, standard[b], 0, count) / count;
  return { count, inputScales: scales.slice(0, -1), targetScale: scales[columns.length], correlations };
}

/** Standardised coefficients of the chosen inputs, from (XᵀX/n + λI)·β = Xᵀy/n. */
function solveRidge({ correlations }: Moments, inputs: readonly number[], penalty: number): number[] {
  if (inputs.length === 0) return [];
  const left = new Matrix(inputs.map((a) => inputs.map((b) => correlations[a][b])));
  for (const index of inputs.keys()) left.set(index, index, left.get(index, index) + Math.max(penalty, LEAST_PENALTY));
  const right = Matrix.columnVector(inputs.map((input) => correlations[correlations.length - 1][input]));
  return new CholeskyDecomposition(left).solve(right).getColumn(0);
}

/** 1 − R² of least squares on the chosen inputs. */
export function unexplainedShare(moments: Moments, inputs: readonly number[]): number {
  const withTarget = moments.correlations[moments.correlations.length - 1];
  const explained = solveRidge(moments, inputs, 0).reduce(
    (total, beta, index) => total + beta * withTarget[inputs[index]],
    0,
  );
  return Math.max(1 - explained, 1e-12);
}

export function trainLinear({ penalty }: LinearSettings, samples: Samples): LinearModel {
  const moments = sampleMoments(samples);
  const { inputScales, targetScale } = moments;
  const coefficients = Float64Array.from(
    solveRidge(moments, range(inputScales.length), penalty),
    (beta, input) => (beta * targetScale.spread) / inputScales[input].spread,
  );
  const intercept = inputScales.reduce(
    (rest, { centre }, input) => rest - coefficients[input] * centre,
    targetScale.centre,
  );
  return { kind: 'linear', intercept, coefficients };
}

export function predictLinear({ intercept, coefficients }: LinearModel, columns: Columns, count: number): Float64Array {
  const predictions = new Float64Array(count).fill(intercept);
  columns.forEach((column, input) => {
    for (let row = 0; row < count; row++) predictions[row] += coefficients[input] * column[row];
  });
  return predictions;
}
