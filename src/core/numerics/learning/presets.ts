import type { Learner } from './learner.ts';

const forest = { kind: 'forest', trees: 100, leafSize: 5, bootstrap: true, inputShare: 1, thresholds: 'best' } as const;
const boosting = {
  kind: 'boosting',
  trees: 250,
  learningRate: 0.06,
  maxLeaves: 16,
  leafSize: 10,
  inputShare: 0.3,
} as const;
const network = { kind: 'network', layers: [24], steps: 6000, learningRate: 0.02, decay: 1000 } as const;
const deepNetwork = { kind: 'network', layers: [24, 16, 8], steps: 5000, learningRate: 0.01, decay: 1000 } as const;

/** Settings for some thousands of rows and some tens of inputs. */
export const LEARNERS = {
  leastSquares: { kind: 'linear', penalty: 0 },
  ridge: { kind: 'linear', penalty: 0.01 },
  tree: { ...forest, trees: 1, bootstrap: false, leafSize: 20 },
  bagging: { ...forest, trees: 50 },
  forest: { ...forest, inputShare: 1 / 3 },
  extraTrees: { ...forest, trees: 50, leafSize: 3, bootstrap: false, thresholds: 'random' },
  boosting,
  supportVectors: { kind: 'support-vectors', cost: 3, epsilon: 0.1, sharpness: 0.25, rank: 200 },
  network,
  deepNetwork,
  blend: { kind: 'blend', members: [boosting, network, deepNetwork] },
} as const satisfies Record<string, Learner>;
