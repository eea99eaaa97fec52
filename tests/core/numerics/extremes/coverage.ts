import { drawCurves, flowLimits } from '../../../../src/core/numerics/extremes/confidence.ts';
import { flowAtExceedance } from '../../../../src/core/numerics/extremes/curve.ts';
import { fitByExpectedMoments } from '../../../../src/core/numerics/extremes/expected-moments.ts';
import { fitByLMoments } from '../../../../src/core/numerics/extremes/l-moments.ts';
import { normal, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';

const YEARS = 40;
const lp3 = (shape: number) => ({ id: 'lp3', location: 2, scale: 0.3, shape }) as const;

export const COVERAGE_CASES = [
  { name: 'log-Pearson III, skew 0.3', truth: lp3(0.3), censored: 0, regionalMse: 0 },
  { name: 'with a regional skew', truth: lp3(0.3), censored: 0, regionalMse: 0.12 },
  { name: 'skew −0.5, 10 years censored', truth: lp3(-0.5), censored: 10, regionalMse: 0 },
  {
    name: 'GEV, shape −0.15',
    truth: { id: 'gev', location: 100, scale: 30, shape: -0.15 } as const,
    censored: 0,
    regionalMse: 0,
  },
];

/** The shares of random records whose limits have the true 100-year flood below them, and above them. */
export function measureCoverage(
  { truth, censored, regionalMse }: (typeof COVERAGE_CASES)[number],
  records: number,
  draws: number,
) {
  const [random, flood] = [seedRandom(5), flowAtExceedance(truth, 0.01)];
  let [below, above] = [0, 0];
  for (let record = 0; record < records; record++) {
    const flows = new Float64Array(YEARS).map(() => flowAtExceedance(truth, uniform(random))).sort();
    const exact = flows.subarray(censored).map(Math.log10);
    const skew = truth.shape + Math.sqrt(regionalMse) * normal(random);
    const regional = regionalMse > 0 ? { skew, meanSquareError: regionalMse } : undefined;
    const fit =
      truth.id === 'gev'
        ? fitByLMoments(flows)
        : fitByExpectedMoments({ exact, censored, threshold: exact[0] }, regional);
    const { low, high } = flowLimits(
      drawCurves({ id: truth.id, ...fit }, { years: YEARS, censored, regional }, draws, record),
      0.01,
    );
    below += Number(flood < low);
    above += Number(flood > high);
  }
  return { below: below / records, above: above / records };
}
