import type { Sampling } from '../../../core/base/series.ts';

export const SAMPLING_LABELS: Record<Sampling, string> = {
  mean: 'Means over each step',
  total: 'Totals over each step',
  reading: 'Readings at an instant',
};
