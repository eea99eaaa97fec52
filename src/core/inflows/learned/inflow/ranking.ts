import { extent } from '../../../base/arrays.ts';
import { lowestFirst } from '../../../numerics/learning.ts';
import type { InflowScores } from './results.ts';

/**
 * Best first, by the weighted mean of the RMSE for all, high and low flows, each as a multiple of the lowest that
 * any model reached. Models that are given the future come last, whatever their errors.
 */
export function rankModels(models: readonly InflowScores[], highFlowWeight: number): InflowScores[] {
  const criteria = (
    [
      ['medianRmse', 1],
      ['medianHighFlowRmse', highFlowWeight],
      ['medianLowFlowRmse', 1],
    ] as const
  )
    .map(([key, weight]) => ({ key, weight, lowest: extent(models.map((model) => model.onSharedDays[key]))[0] }))
    .filter(({ lowest }) => Number.isFinite(lowest));
  const ranked = lowestFirst(models, ({ onSharedDays }) =>
    criteria.reduce((total, { key, weight, lowest }) => total + (weight * onSharedDays[key]) / (lowest || 1e-12), 0),
  );
  return ranked.sort((a, b) => Number(a.usesFutureInputs) - Number(b.usesFutureInputs));
}
