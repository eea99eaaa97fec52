/** The graph of a step, for studies that add to it. */
export { patternByStep } from './physics/amounts.ts';
export { tailwaterRating } from './physics/characteristic.ts';
export { largestOpening } from './physics/gate-flow.ts';
export { findStuckOpening } from './physics/gate-service.ts';
export { flowAtOpenings, gateRating, openingsForFlow } from './physics/gate-settings.ts';
export { meanOverOutages } from './physics/outages.ts';
export { FREE_TYPES } from './physics/outlets.ts';
export { energyPerVolume, plantAtRest, plantCurve } from './physics/plant-curve.ts';
export type { FilledPool } from './physics/pool.ts';
export { createRouter, reachAtPresent } from './physics/reach.ts';
export { FLOW_TOLERANCE } from './physics/release.ts';
export { flowByStage, stageAtFlow } from './physics/river-tables.ts';
export { byStage, passOrGoRound, whileInService } from './physics/service.ts';
export { daysInSeason } from './physics/step-parts.ts';
export { unitCurve } from './physics/unit-curves.ts';
export { createClock, remember } from './scope/clock.ts';
export { AS_FAR_AS_KNOWN } from './scope/memory.ts';
export {
  allProbes,
  finalProbe,
  knownProbe,
  mapProbe,
  namedProbes,
  stepsProbe,
  traceProbe,
  type Probe,
} from './scope/probe.ts';
export type { DayTest, Scope, Timing } from './scope/scope.ts';
export { createSeriesReader, named } from './scope/series-reader.ts';
export type { Decision } from './simulation/sweep.ts';
export { lastValueName } from './simulation/system.ts';
