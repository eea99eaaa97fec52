/** A search holds its policies to the limits in the searched years alone. These say which break them in the test years. */
import { range } from '../../base/arrays.ts';
import { formatQuantity, plural, type Units } from '../../base/units.ts';
import { shortfall } from '../../numerics/optimisers.ts';
import { policyRow, countPolicies, type Front } from './front.ts';
import { objectiveGoal } from './study.ts';

type Objective = Front['objectives'][number];

/** A score with no value has not kept its limit. */
export function breaksLimit(objective: Objective, value: number): boolean {
  return objective.limit !== undefined && (Number.isNaN(value) || shortfall(objectiveGoal(objective), value) > 0);
}

export function hasTestedLimits({ objectives, testValues }: Front): boolean {
  return testValues !== undefined && objectives.some(({ limit }) => limit !== undefined);
}

export function limitsBrokenOnTest({ objectives, testValues }: Front, policy: number): Objective[] {
  return objectives.filter((objective, index) => testValues && breaksLimit(objective, testValues[index][policy]));
}

/** For each limit, how many of the policies break it. */
export function warnOfTestLimits(front: Front): string[] {
  const { objectives, testValues, settings } = front;
  return objectives.flatMap((objective, index) => {
    const count = testValues?.[index].filter((value) => breaksLimit(objective, value)).length ?? 0;
    const share = `${count} of ${plural(countPolicies(front), 'policy', 'policies')}`;
    return count > 0 ? `On “${settings.testPeriod}”, the limit on “${objective.name}” is broken by ${share}.` : [];
  });
}

/** Each limit that one policy breaks, with its score. */
export function describeBrokenLimits(front: Front, policy: number, units: Units): string[] {
  const { objectives, testValues, settings } = front;
  if (!testValues) return [];
  const scores = policyRow(testValues, policy);
  return range(objectives.length).flatMap((index) => {
    const { name, limit, direction, quantity } = objectives[index];
    if (limit === undefined || !breaksLimit(objectives[index], scores[index])) return [];
    const show = (value: number): string => formatQuantity(value, quantity, units);
    const found = Number.isNaN(scores[index]) ? 'has no value' : `is ${show(scores[index])}`;
    const bound = `${direction === 'maximise' ? 'at least' : 'at most'} ${show(limit)}`;
    return `On “${settings.testPeriod}” this policy breaks a limit: ${name} ${found}, and must be ${bound}.`;
  });
}
