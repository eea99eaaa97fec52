/**
 * Fits the daily autoregression so that the amounts keep their correlations. Fitted to ranks, drizzle would count for
 * as much as storms, and a river would answer to rain only weakly.
 */
import { CholeskyDecomposition, Matrix, solve } from 'ml-matrix';
import { range } from '../../base/arrays.ts';
import { present } from '../../numerics/statistics.ts';
import { DAILY_MEMORY, fitAutoregression, isStable, mixingMatrix, pairedCorrelation } from './autoregression.ts';
import { fitDistribution, hermiteWeights } from './distribution.ts';
import type { Autoregression } from './statistics.ts';

const { sharedLags, windows } = DAILY_MEMORY;
const LAGS = range(windows[windows.length - 1][1] + 1);
/** A ridge, which keeps the equations solvable where two series are identical. */
const RIDGE = 1e-4;
/** The amounts' share in the correlations. Normal scores cannot always reach theirs, and then give way to the ranks'. */
const SHARES = [1, 0.75, 0.5, 0.25];

/** By lag, later site and earlier site. */
type Lagged = number[][][];

function laggedCorrelations(sites: Float64Array[]): Lagged {
  return LAGS.map((lag) =>
    sites.map((later) => sites.map((earlier) => pairedCorrelation(later.subarray(lag), earlier))),
  );
}

/** The correlation ρ of two scores that gives their amounts `wanted`, which is Σ aₙ·bₙ·ρⁿ (Mehler's formula). */
function correlationOfScores(a: number[], b: number[], wanted: number): number {
  if (wanted === 0) return 0;
  let [low, high] = [-1, 1];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (a.reduceRight((total, weight, term) => (total + weight * b[term]) * middle, 0) < wanted) low = middle;
    else high = middle;
  }
  return low;
}

/** The terms of `drawScores`, as weights on each site's score at each lag: column lag·sites + site. */
function regressionTerms(site: number, sites: number): Matrix {
  const terms = Matrix.zeros(sharedLags * sites + windows.length, LAGS.length * sites);
  for (const term of range(sharedLags * sites)) terms.set(term, sites + term, 1);
  windows.forEach(([nearest, farthest], window) => {
    for (let lag = nearest; lag <= farthest; lag++)
      terms.set(sharedLags * sites + window, lag * sites + site, 1 / (farthest - nearest + 1));
  });
  return terms;
}

/** The Yule–Walker equations. Undefined if no process has these correlations. */
function solveCorrelations(lagged: Lagged): Autoregression | undefined {
  const sites = lagged[0].length;
  const columns = LAGS.flatMap((lag) => range(sites).map((site) => ({ lag, site })));
  const all = new Matrix(
    columns.map((a) =>
      columns.map((b) => {
        if (a === b) return 1 + RIDGE;
        return a.lag <= b.lag ? lagged[b.lag - a.lag][a.site][b.site] : lagged[a.lag - b.lag][b.site][a.site];
      }),
    ),
  );
  if (!all.isSymmetric() || !new CholeskyDecomposition(all).isPositiveDefinite()) return undefined;
  const residuals = Matrix.eye(sites, columns.length);
  const coefficients = range(sites).map((site) => {
    const terms = regressionTerms(site, sites);
    const products = terms.mmul(all);
    const row = solve(products.mmul(terms.transpose()), products.getColumnVector(site)).transpose();
    residuals.setRow(site, residuals.getRowVector(site).sub(row.mmul(terms)));
    return row.to1DArray();
  });
  const covariances = residuals.mmul(all).mmul(residuals.transpose());
  const shocks = covariances.diag().map(Math.sqrt);
  const correlations = covariances.divRowVector(shocks).divColumnVector(shocks).to2DArray();
  return { coefficients, mixing: mixingMatrix(correlations), shocks: shocks.map((shock) => [shock]) };
}

/** Both `amounts` and `scores` have a mean of 0 and a variance of 1 in each calendar month. */
export function fitDaily(amounts: Float64Array[], scores: Float64Array[]): Autoregression {
  if (amounts.length === 0) return { coefficients: [], mixing: [], shocks: [] };
  const weights = amounts.map((values) => hermiteWeights(fitDistribution(present(values), false)));
  const [ofAmounts, ofRanks] = [laggedCorrelations(amounts), laggedCorrelations(scores)];
  for (const share of SHARES) {
    const model = solveCorrelations(
      ofAmounts.map((rows, lag) =>
        rows.map((row, a) =>
          row.map(
            (wanted, b) =>
              share * correlationOfScores(weights[a], weights[b], wanted) + (1 - share) * ofRanks[lag][a][b],
          ),
        ),
      ),
    );
    if (model && isStable(model, DAILY_MEMORY)) return model;
  }
  return fitAutoregression(scores, DAILY_MEMORY);
}
