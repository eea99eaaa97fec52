/** What can be asked of dispatch. */
import { z } from 'zod';
import { timeOfDaySchema } from '../../base/time.ts';
import { dateSchema, LIMITS, LONGEST_HORIZON, nameSchema } from '../../engine/model.ts';
import { adjustmentSchema, predictionOptionsSchema } from '../../inflows/ensembles.ts';

export const METHODS = {
  'water-values': 'Water values',
  'median-scenario': 'Median scenario',
  'median-decision': 'Median decision',
  'unique-decision': 'Unique decision',
};
export type Method = keyof typeof METHODS;
export const METHOD_NAMES = Object.keys(METHODS) as [Method, ...Method[]];

/** Those of Arsenault and Côté (2019). */
const PAPER_METHODS: Method[] = ['median-scenario', 'median-decision', 'unique-decision'];

/** Whether it finds the one first step that is best over all members. The others pick a member by a percentile. */
export const decidesForAll = (method: string): boolean => method === 'unique-decision' || method === 'water-values';

export const END_VALUES = {
  dynamic: 'By the water values',
  flat: 'At the price of exports',
  none: 'Nothing',
};
export type EndValueKind = keyof typeof END_VALUES;

const percentileSchema = z.number().min(0).max(100).default(50);
const { bias, ...forecastShape } = predictionOptionsSchema.shape;

const sharedShape = {
  ...forecastShape,
  /** In steps. By default, the project's. */
  horizon: z.int().min(1).max(LONGEST_HORIZON).optional(),
  endValue: z.enum(['dynamic', 'flat', 'none']).default('dynamic'),
  /** Series to take as known ahead, besides those that the project lists. */
  knownAhead: z.array(nameSchema).max(LIMITS.listItems).optional(),
};

export const startSchema = z.union([
  z.strictObject({ reservoir: nameSchema, level: z.number() }),
  z.strictObject({ reservoir: nameSchema, storage: z.number() }),
]);
export type Start = z.infer<typeof startSchema>;

export const namedFlowSchema = z.object({ name: nameSchema, flow: z.number().min(0, 'A release cannot be negative') });
export type NamedFlow = z.infer<typeof namedFlowSchema>;

export const todayRequestSchema = z.object({
  ...sharedShape,
  date: dateSchema,
  /** On the project's clocks. With none, the morning is the start of the date. */
  time: timeOfDaySchema.optional(),
  /** At the morning. */
  starts: z.array(startSchema).default([]),
  /** In the step before the date. Ramp limits start from them. */
  lastReleases: z.array(namedFlowSchema).default([]),
  method: z.enum(METHOD_NAMES).default('unique-decision'),
  percentile: percentileSchema,
  bias,
  adjustments: z.array(adjustmentSchema).max(LIMITS.listItems).optional(),
  minimumGeneration: z.boolean().default(true),
});
export type TodayRequest = z.infer<typeof todayRequestSchema>;

/** The window and `outlook` join the sources. `dispatch` keeps the default that scripts rely on. */
export const joinedRequestSchema = todayRequestSchema.extend({
  source: forecastShape.source.unwrap().default('joined'),
});

export const testCaseSchema = z.object({
  method: z.enum([...METHOD_NAMES, 'perfect', 'rules']),
  percentile: percentileSchema,
  bias,
  minimumGeneration: z.boolean().default(true),
});
export type TestCase = z.infer<typeof testCaseSchema>;

/** What all the cases of a test bed share. */
export const testSetupSchema = z.object({ ...sharedShape, from: dateSchema, to: dateSchema });
export type TestSetup = z.infer<typeof testSetupSchema>;

export const testPlanSchema = testSetupSchema.extend({
  methods: z.array(z.enum(METHOD_NAMES)).max(METHOD_NAMES.length).default(PAPER_METHODS),
  percentiles: z.array(percentileSchema).min(1).max(21).default([50]),
  biases: z.array(bias).min(1).max(21).default([1]),
  minimumGeneration: z.array(z.boolean()).min(1).max(2).default([true]),
});
export type TestPlan = z.infer<typeof testPlanSchema>;

/** Every combination once, each group after the two cases that it is compared with. */
export function listTestCases({ methods, percentiles, biases, minimumGeneration }: TestPlan): TestCase[] {
  const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];
  return distinct(minimumGeneration).flatMap((isOn) => [
    ...(['rules', 'perfect'] as const).map((method) => ({ method, percentile: 50, bias: 1, minimumGeneration: isOn })),
    ...distinct(methods).flatMap((method) =>
      (decidesForAll(method) ? [50] : distinct(percentiles)).flatMap((percentile) =>
        distinct(biases).map((factor) => ({ method, percentile, bias: factor, minimumGeneration: isOn })),
      ),
    ),
  ]);
}

export function describeMethod(method: TestCase['method'], percentile = 50): string {
  if (method === 'rules' || method === 'perfect') return method === 'rules' ? 'Operating rules' : 'Perfect foresight';
  return decidesForAll(method) || percentile === 50
    ? METHODS[method]
    : `${METHODS[method].replace('Median s', 'S').replace('Median d', 'D')} at percentile ${percentile}`;
}

export function describeCase({ method, percentile, bias: factor, minimumGeneration }: TestCase): string {
  const change = Number((100 * (factor - 1)).toFixed(2));
  const biased = change === 0 ? [] : [`bias ${change > 0 ? '+' : '−'}${Math.abs(change)} %`];
  return [describeMethod(method, percentile), ...biased, ...(minimumGeneration ? [] : ['no minimum generation'])].join(
    ', ',
  );
}

export const verificationRequestSchema = predictionOptionsSchema.extend({
  /** By default, the first that feeds an inflow. */
  flow: nameSchema.optional(),
  /** By default, the later half of the record. */
  from: dateSchema.optional(),
  to: dateSchema.optional(),
  /** By default, the horizon. */
  days: z.int().min(1).max(366).optional(),
  every: z.int().min(1).max(366).default(15),
});
export type VerificationRequest = z.infer<typeof verificationRequestSchema>;
