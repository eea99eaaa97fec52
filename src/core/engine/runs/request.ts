import { z } from 'zod';
import type { AnySeries } from '../../base/series.ts';
import { stepSchema } from '../../base/time.ts';
import { policySchema, scenarioSchema, type Model } from '../model/model.ts';
import { choose, resolveScenario, withPolicy, type Resolved } from '../model/scenario.ts';
import { nameSchema } from '../schema/values.ts';

/** Which run is meant. With nothing given: the current rules on the project's own system, in its first period. */
export const runRequestSchema = z.object({
  /** One of the project's by name, or any other. */
  scenario: z.union([nameSchema, scenarioSchema.partial()]).optional(),
  /** In place of the scenario's. */
  period: nameSchema.optional(),
  /** In place of the scenario's, the period's and the project's. */
  step: stepSchema.optional(),
  /** Rules, zones and tunable numbers, in place of the scenario's policy. */
  operation: policySchema.omit({ name: true }).optional(),
  noise: z.boolean().optional(),
});
export type RunRequest = z.infer<typeof runRequestSchema>;

export function resolveRequest(model: Model, series: readonly AnySeries[], request: RunRequest): Resolved {
  const { scenario = {}, operation } = request;
  const chosen = typeof scenario === 'string' ? choose(model.scenarios, scenario, 'scenario') : scenario;
  const recipe = { ...chosen, period: request.period ?? chosen.period, step: request.step ?? chosen.step };
  const resolved = operation
    ? resolveScenario(withPolicy(model, operation), series, { ...recipe, policy: undefined })
    : resolveScenario(model, series, recipe);
  const unscored = model.objectives
    .filter(({ id }) => !resolved.model.objectives.some((objective) => objective.id === id))
    .map(({ name }) => ({
      where: `Objective “${name}”`,
      message: 'It is not scored, since the scenario takes out what it measures.',
      warning: true,
    }));
  return { ...resolved, warnings: [...resolved.warnings, ...unscored] };
}
