import type { Step } from '../../../base/time.ts';
import { settleStep, setUpFlood } from '../../../engine/floods.ts';
import { explain, type Explanation } from '../../../engine/runs.ts';
import type { FloodCase } from './request.ts';

/** Why a release in the flood was what it was. `date` has a time, and `shown` is the step of the plot. */
export function explainFlood(
  { model, series, flood }: FloodCase,
  date: string,
  reservoir?: string,
  shown?: Step,
): Explanation {
  const step = flood.step ?? shown ?? settleStep(model, series, flood).step;
  const setup = setUpFlood(model, series, flood, step);
  const explanation = explain(setup.model, setup.series, date, { reservoir, period: flood.name, noise: false });
  return { ...explanation, warnings: [...setup.warnings, ...explanation.warnings] };
}
