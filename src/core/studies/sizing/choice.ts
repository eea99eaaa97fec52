/** Which policy of its front stands for an alternative. */
import { z } from 'zod';
import { range } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import { choose, type Model, type Operation } from '../../engine/model.ts';
import { bestCompromise, countPolicies, withAdopted, type Front } from '../../engine/search.ts';
import { toCost } from '../../numerics/optimisers.ts';

export const choiceSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['saved', 'compromise']) }),
  z.strictObject({ kind: z.literal('best'), objective: z.string() }),
]);
export type Choice = z.infer<typeof choiceSchema>;

/** The chosen policy's index in the front. Undefined for the saved policy, or for an objective that the front lacks. */
export function chosenPolicyIndex(front: Front, choice: Choice): number | undefined {
  const all = range(countPolicies(front));
  if (choice.kind !== 'best') return choice.kind === 'saved' ? undefined : bestCompromise(front, all);
  const index = front.objectives.findIndex(({ id }) => id === choice.objective);
  if (index < 0) return undefined;
  const costs = all.map((policy) => toCost(front.objectives[index].direction, front.values[index][policy]));
  const least = costs.reduce((best, cost) => (cost < best ? cost : best), Infinity);
  const tied = all.filter((policy) => costs[policy] === least);
  return bestCompromise(front, tied);
}

/** The operation becomes the scenario's policy. A policy that others share is left to them. */
export function withScenarioPolicy(model: Model, series: readonly Series[], name: string, operation: Operation): Model {
  const { policy } = choose(model.scenarios, name, 'scenario');
  const isOwn = policy !== undefined && model.scenarios.filter((each) => each.policy === policy).length === 1;
  if (!isOwn) return withAdopted(model, series, operation, name);
  return {
    ...model,
    policies: model.policies.map((each) => (each.name === policy ? { ...each, ...operation } : each)),
  };
}

/** Without the scenario, and without the policy of the same name that was made for it. */
export function withoutAlternative(model: Model, name: string): Model {
  const scenarios = model.scenarios.filter((scenario) => scenario.name !== name);
  const isLeftOver = (policy: { name: string }): boolean =>
    policy.name === name && scenarios.every((scenario) => scenario.policy !== name);
  return { ...model, scenarios, policies: model.policies.filter((policy) => !isLeftOver(policy)) };
}
