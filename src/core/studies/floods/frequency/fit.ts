/** Fits one set of annual maxima. */
import { InputError } from '../../../base/errors.ts';
import { formatQuantity, plural, type Units } from '../../../base/units.ts';
import {
  countLowOutliers,
  fitByExpectedMoments,
  fitByLMoments,
  flowAtExceedance,
  type Distribution,
  type Fitting,
  type FrequencyCurve,
  type RegionalSkew,
} from '../../../numerics/extremes.ts';
import { sorted, varies } from '../../../numerics/statistics.ts';
import type { AnnualMaximum } from './annual-maxima.ts';
import type { FrequencyRequest } from './request.ts';

/** Bulletin 17C's least record. */
const FEWEST_YEARS = 10;
const FEWEST_EXACT = 5;
/** A peak this close to a threshold is on it, whatever a change of unit has done to either. */
const ROUNDING = 1e-6;

export interface MaximaFit extends Fitting {
  readonly curves: Readonly<Record<Distribution, FrequencyCurve>>;
  readonly stationSkew: number;
  /** Absent where nothing is censored. */
  readonly threshold?: number;
  readonly warnings: readonly string[];
}

export type FitOptions = Pick<FrequencyRequest, 'regionalSkew' | 'regionalMse' | 'lowThreshold' | 'grubbsBeck'>;

function chooseRegional({ regionalSkew: skew, regionalMse: meanSquareError }: FitOptions): RegionalSkew | undefined {
  if (skew !== undefined && meanSquareError !== undefined) return { skew, meanSquareError };
  if (skew === undefined && meanSquareError === undefined) return undefined;
  throw new InputError(
    'A regional skew is weighted by its mean square error, so give both or neither (--regional-skew and --regional-mse).',
  );
}

function chooseThreshold(
  rising: Float64Array,
  { lowThreshold, grubbsBeck }: FitOptions,
  show: (flow: number) => string,
): { threshold: number; how: string; offer?: string } {
  const leastFlow = rising.find((flow) => flow > 0) ?? Infinity;
  if (lowThreshold === 0) return { threshold: leastFlow, how: 'the least flow above zero' };
  if (lowThreshold !== undefined) return { threshold: lowThreshold, how: 'the threshold given' };
  const outliers = countLowOutliers(rising);
  const found = rising[outliers] ?? Infinity;
  if (grubbsBeck || rising[0] <= 0) return { threshold: found, how: 'by the multiple Grubbs–Beck test' };
  const offer = `the multiple Grubbs–Beck test finds ${plural(outliers, 'low outlier')} under ${show(found)}, which can bend the curve of rare floods. Nothing is censored unless you ask (--grubbs-beck).`;
  return { threshold: 0, how: '', offer: outliers > 0 ? offer : undefined };
}

/** `label` says what the maxima are of, and opens each warning. */
export function fitMaxima(
  maxima: readonly AnnualMaximum[],
  label: string,
  options: FitOptions,
  units: Units,
): MaximaFit {
  const show = (flow: number): string => formatQuantity(flow, 'flow', units);
  const regional = chooseRegional(options);
  const rising = sorted(maxima.map(({ flow }) => flow));
  const [years, greatest] = [rising.length, rising[rising.length - 1]];
  if (years < FEWEST_YEARS)
    throw new InputError(
      `A frequency curve needs ${FEWEST_YEARS} years or more, and the record has ${plural(years, 'whole water year')}.`,
    );
  if (!varies(rising)) throw new InputError(`${label}: every year has ${show(greatest)}, so there is nothing to fit.`);
  const { threshold, how, offer } = chooseThreshold(rising, options, show);
  const exact = rising.filter((flow) => flow > 0 && flow >= threshold * (1 - ROUNDING));
  if (exact.length < FEWEST_EXACT || !varies(exact))
    throw new InputError(
      `${label}: too few different years lie above ${show(threshold)} (${how}) to fit a curve. The greatest has ${show(greatest)}.`,
    );
  const censored = years - exact.length;
  const sample = { exact: exact.map(Math.log10), censored, threshold: Math.log10(threshold) };
  const { stationSkew, isSettled, ...moments } = fitByExpectedMoments(sample, regional);
  const curves = { lp3: { id: 'lp3', ...moments }, gev: { id: 'gev', ...fitByLMoments(rising) } } as const;
  const zeros = rising.filter((flow) => flow <= 0).length;
  const bound = flowAtExceedance(curves.lp3, 1e-12);
  const warnings = [
    offer,
    censored > 0 &&
      `log-Pearson III censors ${plural(censored, 'year')} under ${show(threshold)} (${how})${zeros > 0 ? `, ${zeros} with no flow` : ''}. The GEV takes every year as it is.`,
    censored > years / 2 && 'over half of the years are censored, so the curve rests on few floods.',
    !isSettled && 'the expected moments do not settle on a skew. Try another threshold, or a regional skew.',
    bound < greatest &&
      `log-Pearson III has an upper bound of ${show(bound)}, under the greatest year’s ${show(greatest)}. Do not use it: censor the low years, or give a regional skew.`,
  ];
  return {
    ...{ years, censored, regional, curves, stationSkew },
    threshold: censored > 0 ? threshold : undefined,
    warnings: warnings.flatMap((warning) => (warning ? `${label}: ${warning}` : [])),
  };
}
