/** Saved floods, and the means to route one. */
export { floodSize, meanFlows, scaledBy, totalFlow } from './floods/hydrograph.ts';
export { coverFlood } from './floods/other-series.ts';
export { describeOutage } from './floods/outages.ts';
export { arrivingFlow, highestArrivingFlow, pointsBelowDams } from './floods/peaks.ts';
export { factorAt, findFloods, recordedInflow } from './floods/record.ts';
export { createFloodRouter, safeLevel, staysUnder, type FloodRouter, type FloodRun } from './floods/router.ts';
export { floodStart, periodAroundFlood, setUpFlood, type FloodSetup } from './floods/setup.ts';
export { isSettled, settledStepSchema, settleStep, type SettledStep } from './floods/step.ts';
