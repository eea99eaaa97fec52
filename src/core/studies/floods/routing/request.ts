import { z } from 'zod';
import { InputError, type Problem } from '../../../base/errors.ts';
import {
  choose,
  floodSchema,
  nameSchema,
  ofKind,
  resolveScenario,
  type Contents,
  type Flood,
} from '../../../engine/model.ts';

export const floodRequestSchema = z.object({
  /** One of the project's by name, or any other. */
  flood: z.union([nameSchema, floodSchema]),
  /** Whose system and rules meet the flood. By default, the project's own. */
  scenario: nameSchema.optional(),
});
export type FloodRequest = z.infer<typeof floodRequestSchema>;

export interface FloodCase extends Contents {
  readonly flood: Flood;
  readonly scenario?: string;
  readonly warnings: readonly Problem[];
}

export function resolveFlood({ model, series }: Contents, { flood: asked, scenario }: FloodRequest): FloodCase {
  const flood = typeof asked === 'string' ? choose(model.floods ?? [], asked, 'flood') : asked;
  if (ofKind(model.elements, 'reservoir').length === 0)
    throw new InputError('The project has no reservoir to route a flood through.');
  if (scenario === undefined) return { model, series, flood, warnings: [] };
  const chosen = choose(model.scenarios, scenario, 'scenario');
  // The scenario drops the flood's levels and outages for whatever it takes out.
  const resolved = resolveScenario({ ...model, floods: [flood] }, series, chosen);
  return {
    model: {
      ...resolved.model,
      periods: [resolved.period, ...resolved.model.periods.filter((each) => each !== resolved.period)],
    },
    series: resolved.series,
    flood: resolved.model.floods?.[0] ?? flood,
    scenario: chosen.name,
    warnings: resolved.warnings,
  };
}
