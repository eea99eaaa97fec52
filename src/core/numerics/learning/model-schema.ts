import { z } from 'zod';
import type { TrainedModel } from './learner.ts';
import type { Tree } from './trees/tree.ts';

export const valuesSchema = z.custom<Float64Array>((value) => value instanceof Float64Array, 'Expected values');

const scale = z.object({ centre: z.number(), spread: z.number() });
const scales = { inputScales: z.array(scale), targetScale: scale };

/** Children come after their parent, so every walk down a tree ends. */
function isWalkable({ inputs, values, children }: Tree): boolean {
  const fits = (input: number, node: number): boolean =>
    input < 0 || (children[node] > node && children[node] + 1 < inputs.length);
  return inputs.length > 0 && values.length === inputs.length && inputs.every(fits);
}

const tree = z
  .object({ inputs: z.instanceof(Int16Array), values: valuesSchema, children: z.instanceof(Int32Array) })
  .refine(isWalkable, 'Expected a tree');

const single = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('linear'), intercept: z.number(), coefficients: valuesSchema }),
  z.object({
    kind: z.literal('trees'),
    base: z.number(),
    weight: z.number(),
    trees: z.array(tree),
    importances: valuesSchema,
  }),
  z.object({
    kind: z.literal('support-vectors'),
    ...scales,
    sharpness: z.number(),
    centres: valuesSchema,
    weights: valuesSchema,
  }),
  z.object({ kind: z.literal('network'), ...scales, weights: z.array(valuesSchema), biases: z.array(valuesSchema) }),
]);

export const trainedModelSchema: z.ZodType<TrainedModel> = z.union([
  single,
  z.object({
    kind: z.literal('blend'),
    members: z.array(single).min(1),
    guard: z.object({ from: z.number(), to: z.number() }),
  }),
]);
