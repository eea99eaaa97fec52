import { LEARNERS, type SingleLearner } from '../../../numerics/learning.ts';

/** Generation changes slowly, so a few years hold few independent samples, and every learner is held back more. */
export const GENERATION_LEARNERS = {
  linear: { ...LEARNERS.ridge, penalty: 0.03 },
  svr: { ...LEARNERS.supportVectors, cost: 1, sharpness: 0.1 },
  boosting: { ...LEARNERS.boosting, maxLeaves: 8, learningRate: 0.03 },
  forest: LEARNERS.forest,
  network: { ...LEARNERS.network, steps: 3000, decay: 10_000 },
} as const satisfies Record<string, SingleLearner>;

export type LearnerId = keyof typeof GENERATION_LEARNERS;
export const LEARNER_IDS = Object.keys(GENERATION_LEARNERS) as [LearnerId, ...LearnerId[]];
export const GENERATION_MODEL_IDS = ['calendar', ...LEARNER_IDS, 'hybrid'] as const;
export type GenerationModelId = (typeof GENERATION_MODEL_IDS)[number];

export const GENERATION_LABELS: Readonly<Record<GenerationModelId, string>> = {
  calendar: 'Calendar mean',
  linear: 'Linear (ridge)',
  svr: 'Support vectors',
  boosting: 'Gradient boosting',
  forest: 'Random forest',
  network: 'Neural network',
  hybrid: 'Hybrid of the best two',
};
