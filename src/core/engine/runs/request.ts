import { z } from 'zod';
import type { AnySeries } from '../../base/series.ts';
import { stepSchema } from '../../base/time.ts';
import { policySchema, scenarioSchema, type Model } from '../model/model.ts';
import { choose, resolveScenario, withPolicy, type Resolved } from '../model/scenario.ts';
import { ofKind } from '../schema/elements/index.ts';
import { nameSchema } from '../schema/values.ts';
import type { RunOptions } from './prepare.ts';
import { holdsState, savedStateSchema } from './saved-state.ts';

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
  /** Reservoirs that replay their records, besides those of the scenario. */
  replay: scenarioSchema.shape.replay,
  noise: z.boolean().optional(),
  /** To carry on from. With no period named, the run is in the first that holds its time. */
  from: savedStateSchema.optional(),
  /** Whether the run's own state is to be saved. */
  continues: z.boolean().optional(),
});
export type RunRequest = z.infer<typeof runRequestSchema>;

export function runOptions({ period }: Resolved, { noise, from, continues }: RunRequest): RunOptions {
  return { period: period.name, noise, from, continues };
}

export function resolveRequest(model: Model, series: readonly AnySeries[], request: RunRequest): Resolved {
  const { scenario = {}, operation, from } = request;
  const chosen = typeof scenario === 'string' ? choose(model.scenarios, scenario, 'scenario') : scenario;
  const holding = from && model.periods.find((period) => holdsState(period, from, model.timeZone));
  const reservoirs = ofKind(model.elements, 'reservoir');
  const replayed = request.replay?.map((name) => choose(reservoirs, name, 'reservoir').name) ?? [];
  const recipe = {
    ...chosen,
    period: request.period ?? chosen.period ?? holding?.name,
    step: request.step ?? chosen.step,
    replay: [...new Set([...(chosen.replay ?? []), ...replayed])],
  };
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
