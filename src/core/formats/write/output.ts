import { z } from 'zod';
import { isoDate } from '../../calendar/dates.ts';

const cellSchema = z.union([
  z.string(),
  z.custom<number>((value) => typeof value === 'number'),
  z.null(),
  z.strictObject({ day: z.int(), monthly: z.boolean().optional() }),
]);

/** Text stays text in every format. NaN and null leave a cell empty. */
export const outputTableSchema = z.strictObject({
  name: z.string(),
  headings: z.array(z.string()).readonly(),
  rows: z.array(z.array(cellSchema).readonly()).readonly(),
});

export type OutputCell = z.infer<typeof cellSchema>;
export type OutputTable = z.infer<typeof outputTableSchema>;

export function dateText({ day, monthly }: { day: number; monthly?: boolean }): string {
  return isoDate(day).slice(0, monthly ? 7 : 10);
}
