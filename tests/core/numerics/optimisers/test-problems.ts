import { range, sum } from '../../../../src/core/base/arrays.ts';
import { hypervolume } from '../../../../src/core/numerics/optimisers/hypervolume.ts';
import { mergeSeeds } from '../../../../src/core/numerics/optimisers/merge.ts';
import { searchSeed } from '../../../../src/core/numerics/optimisers/run.ts';
import { startSearch } from '../../../../src/core/numerics/optimisers/state.ts';

export const problemOf = (variables, objectives, bounds: any = () => ({ min: 0, max: 1 })) => ({
  variables: range(variables).map(bounds),
  goals: range(objectives).map(() => ({ direction: 'minimise' as const })),
  starts: [],
});

const zdt = (first, g) => [first, g * (1 - Math.sqrt(first / g))];

export function dtlz2(x, objectives) {
  const radius = 1 + sum(x.slice(objectives - 1).map((value) => (value - 0.5) ** 2));
  const angles = x.slice(0, objectives - 1).map((value) => (value * Math.PI) / 2);
  return range(objectives).map((axis) => {
    const cosines = angles.slice(0, objectives - 1 - axis).reduce((product, angle) => product * Math.cos(angle), 1);
    return radius * cosines * (axis > 0 ? Math.sin(angles[objectives - 1 - axis]) : 1);
  });
}

/** Each reference is 1.1 times the true front's worst values, and `volume` is that front's in closed form. */
export const TEST_PROBLEMS = {
  ZDT1: {
    problem: problemOf(30, 2),
    evaluate: (x) => zdt(x[0], 1 + (9 * sum(x.slice(1))) / 29),
    reference: [1.1, 1.1],
    volume: 1.21 - 1 / 3,
  },
  ZDT4: {
    problem: problemOf(10, 2, (index) => (index === 0 ? { min: 0, max: 1 } : { min: -5, max: 5 })),
    evaluate: (x) => zdt(x[0], 91 + sum(x.slice(1).map((value) => value ** 2 - 10 * Math.cos(4 * Math.PI * value)))),
    reference: [1.1, 1.1],
    volume: 1.21 - 1 / 3,
  },
  DTLZ1: {
    problem: problemOf(7, 3),
    evaluate(x) {
      const ripples = x.slice(2).map((value) => (value - 0.5) ** 2 - Math.cos(20 * Math.PI * (value - 0.5)));
      const half = (1 + 100 * (5 + sum(ripples))) / 2;
      return [half * x[0] * x[1], half * x[0] * (1 - x[1]), half * (1 - x[0])];
    },
    reference: [0.55, 0.55, 0.55],
    volume: 0.55 ** 3 - 0.5 ** 3 / 6,
  },
  DTLZ2: {
    problem: problemOf(12, 3),
    evaluate: (x) => dtlz2(x, 3),
    reference: [1.1, 1.1, 1.1],
    volume: 1.1 ** 3 - Math.PI / 6,
  },
};

export async function search(problem, evaluate, algorithm, evaluations, seed = 1) {
  const state = startSearch(problem, algorithm, seed);
  await searchSeed(problem, state, { evaluations, evaluate: (sets) => sets.map((set) => evaluate(set)) });
  return state;
}

export async function shareOfTrueVolume(name, algorithm, seed) {
  const { problem, evaluate, reference, volume } = TEST_PROBLEMS[name];
  const { solutions } = mergeSeeds([await search(problem, evaluate, algorithm, 50_000, seed)]);
  const points = solutions.map(({ values }) => values);
  return hypervolume(points, reference) / volume;
}
