/** What a comparison with the record is asked, and what it keeps. */
import { z } from 'zod';
import { anyNumberSchema } from '../../../base/protocol.ts';
import { nameSchema, variableSignalSchema } from '../../../engine/model.ts';

const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array);

export const comparisonRequestSchema = z.object({
  scenario: nameSchema.optional(),
  period: nameSchema.optional(),
  /** Reservoirs that replay their records in the free run. */
  replay: z.array(nameSchema).default([]),
  /** The share of a reservoir's mean recorded flow within which the record and the rules agree. */
  tolerance: z.number().positive().max(10).default(0.1),
});
export type ComparisonRequest = z.output<typeof comparisonRequestSchema>;

/** An error is the simulated value less the recorded one. A score that is not defined is NaN. */
const scoresSchema = z.object({
  steps: z.int(),
  recorded: anyNumberSchema,
  simulated: anyNumberSchema,
  rmse: anyNumberSchema,
  nse: anyNumberSchema,
  kge: anyNumberSchema,
  /** Of the mean, as a share of the recorded one. */
  bias: anyNumberSchema,
});
export type Scores = z.infer<typeof scoresSchema>;

const comparedSchema = z.object({
  of: variableSignalSchema,
  /** The free run, one in which this reservoir replays its record, or each step from the recorded storage. */
  run: z.enum(['free', 'replayed', 'fromRecord']),
  whole: scoresSchema,
  years: z.array(scoresSchema.extend({ year: z.int() })),
  seasons: z.array(scoresSchema.extend({ season: z.string() })),
  /** Between the result's `edges`. */
  recorded: numbers,
  simulated: numbers,
});
export type ComparedVariable = z.infer<typeof comparedSchema>;

const departureSchema = z.object({
  /** The first and the last day. */
  from: z.string(),
  to: z.string(),
  days: z.number(),
  /** Mean flows. */
  recorded: z.number(),
  ruled: z.number(),
  /** The rule or the physical limit that governed for longest. */
  cause: z.string(),
  /** The step that differed most: a date, or a time where steps are under a day. */
  worst: z.string(),
});
export type Departure = z.infer<typeof departureSchema>;

const agreementSchema = z.object({
  cause: z.string(),
  days: z.number(),
  /** The share of those days on which the record was within the tolerance. */
  agreed: z.number(),
  recorded: z.number(),
  ruled: z.number(),
});
export type Agreement = z.infer<typeof agreementSchema>;

const judgedSchema = z.object({
  reservoir: nameSchema,
  /** Whether its storage is recorded, so that each step started from that. */
  fromRecord: z.boolean(),
  /** The reservoirs that replayed their records while it was judged. */
  replay: z.array(nameSchema),
  /** m³/s. */
  tolerance: z.number(),
  departures: z.array(departureSchema),
  byCause: z.array(agreementSchema),
});
export type JudgedReservoir = z.infer<typeof judgedSchema>;

export const comparisonSchema = comparisonRequestSchema.extend({
  period: nameSchema,
  /** Of the traces: the run's steps, or its days where it has very many. */
  edges: numbers,
  variables: z.array(comparedSchema),
  reservoirs: z.array(judgedSchema),
  warnings: z.array(z.string()),
});
export type Comparison = z.infer<typeof comparisonSchema>;
