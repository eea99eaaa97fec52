/** The saved form of a study. Energies are GWh, and a year's is charged for the storage that it ends without. */
import { z } from 'zod';
import { modelSchema } from '../../engine/model.ts';
import { diagnosticsSchema } from '../../inflows/ensembles.ts';
import { valuesSchema } from '../../numerics/learning.ts';
import { candidateSchema } from './candidates.ts';
import { forecastChoiceSchema, settingsSchema } from './settings.ts';
import { trajectorySchema } from './trajectory.ts';

const numbers = z.array(z.number());

const outcomeSchema = z.object({
  energyPerYear: z.number(),
  years: numbers,
  /** For each month of a mean year: what was generated, and the worth of the storage gained. */
  generated: numbers,
  stored: numbers,
});
export type Outcome = z.infer<typeof outcomeSchema>;

const performanceSchema = z.object({ all: outcomeSchema, training: outcomeSchema, heldOut: outcomeSchema.optional() });
export type Performance = z.infer<typeof performanceSchema>;

/** One policy for each seed, and the run over all years of the middle one. */
const policiesSchema = z.object({ seeds: z.array(performanceSchema).min(1), trajectory: trajectorySchema });
export type Policies = z.infer<typeof policiesSchema>;

/** What a step was computed from. It is out of date once that changes. */
const basis = z.string();

const ceilingSchema = z.object({
  basis,
  reservoir: z.string(),
  start: z.string(),
  end: z.string(),
  step: modelSchema.shape.step,
  timeZone: modelSchema.shape.timeZone,
  yearStart: z.int(),
  heldOutFrom: z.string().optional(),
  inflow: valuesSchema,
  price: z.number().optional(),
  currency: z.string().optional(),
  today: z.number(),
  notes: z.array(z.string()),
  design: z.object({ kind: z.enum(['radial-basis', 'rules']), lowestFilling: z.number() }),
  evaluations: z.int(),
  perfect: policiesSchema,
  baseline: policiesSchema,
  genes: z.array(numbers),
});
export type Ceiling = z.infer<typeof ceilingSchema>;

const selectionSchema = z.object({
  basis,
  candidates: z.array(candidateSchema),
  runs: z
    .array(
      z.object({ given: z.number(), selected: z.array(z.object({ candidate: z.int(), gain: z.number() })).readonly() }),
    )
    .min(1),
});
export type Selection = z.infer<typeof selectionSchema>;

const assessmentSchema = z.object({
  basis,
  inputs: z.array(candidateSchema),
  forecast: forecastChoiceSchema,
  notes: z.array(z.string()),
  diagnostics: z.array(
    z.object({ input: candidateSchema, used: diagnosticsSchema, archive: diagnosticsSchema.optional() }),
  ),
  informed: policiesSchema,
  control: z.array(performanceSchema),
});
export type Assessment = z.infer<typeof assessmentSchema>;

const curveSchema = z.object({
  basis,
  evaluations: z.int(),
  points: z.array(z.object({ skill: z.number(), seeds: z.array(performanceSchema) })),
});
export type Curve = z.infer<typeof curveSchema>;

const climateSchema = z.object({ basis, name: z.string(), ceiling: ceilingSchema, assessment: assessmentSchema });
export type Climate = z.infer<typeof climateSchema>;

export const studySchema = z.object({
  settings: settingsSchema,
  ceiling: ceilingSchema,
  selection: selectionSchema.optional(),
  assessment: assessmentSchema.optional(),
  curve: curveSchema.optional(),
  climates: z.array(climateSchema).default([]),
});
export type Study = z.infer<typeof studySchema>;
