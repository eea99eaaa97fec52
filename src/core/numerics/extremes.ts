export { CONFIDENCE, confidenceLimits, drawCurves, flowLimits, type Fitting } from './extremes/confidence.ts';
export {
  DISTRIBUTION_NAMES,
  DISTRIBUTIONS,
  exceedanceOfFlow,
  flowAtExceedance,
  frequencyCurveSchema,
  gumbelVariate,
  type Distribution,
  type FrequencyCurve,
} from './extremes/curve.ts';
export { fitByExpectedMoments, type RegionalSkew } from './extremes/expected-moments.ts';
export { fitByLMoments } from './extremes/l-moments.ts';
export { countLowOutliers } from './extremes/low-outliers.ts';
export { normalDeviate, normalExceedance } from './extremes/special-functions.ts';
