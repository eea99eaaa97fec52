import { z } from 'zod';
import { InputError } from '../errors.ts';
import { scenarioSchema, type Model } from '../model/model.ts';
import { choose, resolveScenario, withParameters, type Resolved } from '../model/scenario.ts';
import { nameSchema } from '../model/values.ts';
import type { Series } from '../series/series.ts';

/** Which run is meant. With nothing given: the current rules on the project's own system, in its first period. */
export const runRequestSchema = z.object({
  /** One of the project's by name, or any other. */
  scenario: z.union([nameSchema, scenarioSchema.partial()]).optional(),
  /** In place of the scenario's. */
  period: nameSchema.optional(),
  /** Values by name, in place of the policy's. */
  parameters: z
    .array(z.object({ name: nameSchema, value: z.number() }))
    .readonly()
    .optional(),
  noise: z.boolean().optional(),
});
export type RunRequest = z.infer<typeof runRequestSchema>;

export function resolveRequest(model: Model, series: readonly Series[], request: RunRequest): Resolved {
  const { scenario = {}, parameters } = request;
  const chosen = typeof scenario === 'string' ? choose(model.scenarios, scenario, 'scenario') : scenario;
  const resolved = resolveScenario(model, series, { ...chosen, period: request.period ?? chosen.period });
  if (!parameters) return resolved;
  const given = new Map(parameters.map(({ name, value }) => [name, value]));
  const unknown = parameters.find(({ name }) => !resolved.model.parameters.some((own) => own.name === name));
  if (unknown) throw new InputError(`The rules no longer have a tunable number “${unknown.name}”.`);
  const values = resolved.model.parameters.map(({ name, value }) => given.get(name) ?? value);
  return { ...resolved, model: withParameters(resolved.model, values) };
}
