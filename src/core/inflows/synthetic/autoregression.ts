import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { range } from '../../base/arrays.ts';
import { normal, seedRandom, type RandomState } from '../../numerics/statistics.ts';
import { rootMeanSquare } from './months.ts';
import type { Autoregression } from './statistics.ts';

/** What a site's next score depends on. */
export interface Memory {
  /** Every site's score at each of the last so many steps. */
  readonly sharedLags: number;
  /** Its own mean score between two lags: a few terms for a long memory. */
  readonly windows: readonly (readonly [nearest: number, farthest: number])[];
  /** Steps in a cycle over which the persistence and the shocks vary. */
  readonly seasons: number;
}

export const MONTHLY_MEMORY: Memory = {
  sharedLags: 1,
  windows: [
    [2, 3],
    [4, 12],
    [13, 24],
  ],
  seasons: 12,
};
export const DAILY_MEMORY: Memory = {
  sharedLags: 2,
  windows: [
    [3, 4],
    [5, 14],
  ],
  seasons: 1,
};

/** A multiple of twelve, so that the seasons stay in place. */
const WARM_UP_STEPS = 120;

function termCount({ sharedLags, windows, seasons }: Memory, sites: number): number {
  return sharedLags * sites + windows.length + (seasons > 1 ? 2 * (1 + windows.length) : 0);
}

/** A gap, or a step before the first, counts as the mean. */
function fillTerms(terms: Float64Array, memory: Memory, scores: Float64Array[], site: number, step: number): void {
  const own = scores[site];
  let term = 0;
  for (let lag = 1; lag <= memory.sharedLags; lag++)
    for (const other of scores) terms[term++] = (step >= lag && other[step - lag]) || 0;
  for (const window of memory.windows) {
    let total = 0;
    for (let lag = window[0]; lag <= window[1] && lag <= step; lag++) total += own[step - lag] || 0;
    terms[term++] = total / (window[1] - window[0] + 1);
  }
  if (memory.seasons === 1) return;
  const angle = (2 * Math.PI * (step % memory.seasons)) / memory.seasons;
  const firstWindow = term - memory.windows.length;
  for (let window = -1; window < memory.windows.length; window++) {
    const steady = terms[window < 0 ? site : firstWindow + window];
    terms[term++] = steady * Math.cos(angle);
    terms[term++] = steady * Math.sin(angle);
  }
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

export function drawScores(model: Autoregression, memory: Memory, steps: number, random: RandomState): Float64Array[] {
  const sites = model.coefficients.length;
  const scores = range(sites).map(() => new Float64Array(WARM_UP_STEPS + steps));
  const [terms, shocks] = [new Float64Array(termCount(memory, sites)), new Float64Array(sites)];
  for (let step = 0; step < WARM_UP_STEPS + steps; step++) {
    for (let site = 0; site < sites; site++) shocks[site] = normal(random);
    for (let site = 0; site < sites; site++) {
      fillTerms(terms, memory, scores, site, step);
      const shock = model.shocks[site][step % memory.seasons] * dot(model.mixing[site], shocks);
      scores[site][step] = dot(model.coefficients[site], terms) + shock;
    }
  }
  return scores.map((values) => values.subarray(WARM_UP_STEPS));
}

function regress(memory: Memory, scores: Float64Array[], site: number, ridge: number): [number[], Float64Array] {
  const terms = new Float64Array(termCount(memory, scores.length));
  const products = range(terms.length).map(() => new Float64Array(terms.length));
  const moments = new Float64Array(terms.length);
  scores[site].forEach((score, step) => {
    if (Number.isNaN(score)) return;
    fillTerms(terms, memory, scores, site, step);
    for (let row = 0; row < terms.length; row++) {
      moments[row] += terms[row] * score;
      for (let column = 0; column < terms.length; column++) products[row][column] += terms[row] * terms[column];
    }
  });
  const penalised = new Matrix(products).add(Matrix.eye(terms.length).mul(ridge));
  const coefficients = solve(penalised, Matrix.columnVector(moments)).to1DArray();
  const residuals = scores[site].map((score, step) => {
    fillTerms(terms, memory, scores, site, step);
    return score - dot(coefficients, terms);
  });
  return [coefficients, residuals];
}

/** Of two series with a mean of 0, over the steps where both are present. */
export function pairedCorrelation(a: Float64Array, b: Float64Array): number {
  let [product, squaresA, squaresB] = [0, 0, 0];
  for (let step = 0; step < a.length; step++) {
    if (Number.isNaN(a[step] + b[step])) continue;
    product += a[step] * b[step];
    squaresA += a[step] ** 2;
    squaresB += b[step] ** 2;
  }
  return product / Math.sqrt(squaresA * squaresB) || 0;
}

/** A square root of the correlations. With gaps they need not be consistent, so negative eigenvalues are dropped. */
export function mixingMatrix(correlations: number[][]): number[][] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlations, { assumeSymmetric: true });
  return eigenvectorMatrix.to2DArray().map((vector) => {
    const row = vector.map((value, index) => value * Math.sqrt(Math.max(0, realEigenvalues[index])));
    return row.map((value) => value / Math.hypot(...row));
  });
}

const TRIAL_STEPS = 6000;
/** The scores have a variance of 1, so a model that strays this far is close to unstable. */
const WIDEST_SPREAD = 1.5;

export function isStable(model: Autoregression, memory: Memory): boolean {
  const trial = drawScores(model, memory, TRIAL_STEPS, seedRandom(0));
  return trial.every((values) => values.every(Number.isFinite) && rootMeanSquare(values) < WIDEST_SPREAD);
}

/** Least squares, with a ridge that is raised until the model is stable, as a trend in the record may prevent. */
export function fitAutoregression(scores: Float64Array[], memory: Memory): Autoregression {
  for (let ridge = 1; ; ridge *= 3) {
    const fits = scores.map((_, site) => regress(memory, scores, site, ridge));
    const model = {
      coefficients: fits.map(([coefficients]) => coefficients),
      mixing: mixingMatrix(fits.map(([, a]) => fits.map(([, b]) => (a === b ? 1 : pairedCorrelation(a, b))))),
      shocks: fits.map(([, residuals]) =>
        range(memory.seasons).map((season) =>
          rootMeanSquare(residuals.filter((_, step) => step % memory.seasons === season)),
        ),
      ),
    };
    if (isStable(model, memory)) return model;
  }
}
