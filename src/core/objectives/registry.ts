import { z } from 'zod';
import { required } from '../errors.ts';
import type { ObjectiveDefinition } from './definition.ts';
import { daysBeyond } from './kinds/days-beyond.ts';
import { deficit } from './kinds/deficit.ts';
import { energy } from './kinds/energy.ts';
import { fillingTime, paybackTime } from './kinds/filling.ts';
import { firmPower } from './kinds/firm-power.ts';
import { floodHazard } from './kinds/flood-hazard.ts';
import { flowAlteration } from './kinds/flow-alteration.ts';
import { reliability, resilience, vulnerability } from './kinds/hashimoto.ts';
import { meanPower } from './kinds/mean-power.ts';
import { pulses } from './kinds/pulses.ts';
import { revenue } from './kinds/revenue.ts';
import { shoreFlooding } from './kinds/shore-flooding.ts';
import { spill } from './kinds/spill.ts';
import { statistic } from './kinds/statistic.ts';

/** In the order in which the window offers them. */
const KINDS = [
  meanPower,
  firmPower,
  energy,
  revenue,
  spill,
  deficit,
  reliability,
  resilience,
  vulnerability,
  statistic,
  daysBeyond,
  pulses,
  floodHazard,
  flowAlteration,
  shoreFlooding,
  fillingTime,
  paybackTime,
];

type ObjectiveSchema = (typeof KINDS)[number]['schema'];
export const objectiveSchema = z.discriminatedUnion(
  'kind',
  KINDS.map(({ schema }) => schema) as [ObjectiveSchema, ...ObjectiveSchema[]],
);
export type Objective = z.infer<ObjectiveSchema>;

/** A definition is only ever given objectives of its own kind, which the type system cannot follow through a list. */
export const OBJECTIVE_KINDS = KINDS as unknown as readonly ObjectiveDefinition<Objective>[];

export function objectiveDefinitionOf({ kind }: { readonly kind: string }): ObjectiveDefinition<Objective> {
  return required(
    OBJECTIVE_KINDS.find((definition) => definition.kind === kind),
    `objective kind ${kind}`,
  );
}
