/** A line here is all that a new kind of objective needs. */
export { daysBeyond } from './days-beyond.ts';
export { deficit } from './deficit.ts';
export { energy } from './energy.ts';
export { fillingTime, paybackTime } from './filling.ts';
export { firmPower } from './firm-power.ts';
export { fit } from './fit.ts';
export { floodHazard } from './flood-hazard.ts';
export { flowAlteration } from './flow-alteration.ts';
export { ownFormula } from './formula.ts';
export { reliability, resilience, vulnerability } from './hashimoto.ts';
export { meanPower } from './mean-power.ts';
export { pulses } from './pulses.ts';
export { revenue } from './revenue.ts';
export { shoreFlooding } from './shore-flooding.ts';
export { spill } from './spill.ts';
export { statistic } from './statistic.ts';
