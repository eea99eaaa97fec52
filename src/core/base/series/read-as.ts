import { z } from 'zod';

/** How the latest file of a series was read, so that the next one can be read alike. */
export const readAsSchema = z.strictObject({
  file: z.string(),
  format: z.string(),
  sheet: z.string(),
  column: z.string(),
  /** As the file states them; empty where it does not. */
  unit: z.string(),
  station: z.string(),
  /** The names of the file's first columns. */
  headings: z.array(z.string()).readonly(),
  /** The options for reading that were given, and those that the file settled by itself. */
  hints: z.record(z.string(), z.unknown()),
  settled: z.record(z.string(), z.string()),
  /** Only where the user chose. */
  merge: z.boolean().optional(),
  prefer: z.string().optional(),
  /** That of the series then. A series made from it has another, and does not continue the file. */
  source: z.string(),
});
export type ReadAs = z.infer<typeof readAsSchema>;

export function rememberedReading({ readAs, source }: { readAs?: ReadAs; source: string }): ReadAs | undefined {
  return readAs?.source === source ? readAs : undefined;
}
