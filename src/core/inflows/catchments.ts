/** Rainfall–runoff models and their calibration. */
export {
  calibrate,
  calibrationOptionsSchema,
  type Calibration,
  type CalibrationOptions,
} from './catchments/calibration.ts';
export { simulateFlow, withModelledFlows } from './catchments/catchment.ts';
export {
  caveatTexts,
  describeDoubtfulValues,
  summariseCaveats,
  type Caveat,
  type DatedCaveats,
} from './catchments/caveats.ts';
export { isUncalibrated } from './catchments/trust.ts';
export { dailyBetween, storedSeries, weatherSeries } from './catchments/weather.ts';
