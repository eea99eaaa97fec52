/** What the writers of files take: cells that are already converted. `fileTable` makes it from a table. */
import { z } from 'zod';
import { anyNumberSchema } from '../protocol/numbers.ts';
import { isTimeZone } from '../time/calendar.ts';

const cellSchema = z.union([
  z.string(),
  anyNumberSchema,
  z.null(),
  z.strictObject({ day: z.int(), monthly: z.boolean().optional() }),
  z.strictObject({ instant: z.number(), zone: z.string().refine(isTimeZone).optional() }),
]);

const noteSchema = z.tuple([z.string(), z.string()]).readonly();

/** Text stays text in every format. NaN and null leave a cell empty. */
export const outputTableSchema = z.strictObject({
  name: z.string(),
  /** What it is of, and its warnings: see `aboutNotes`. */
  notes: z.array(noteSchema).readonly().optional(),
  headings: z.array(z.string()).readonly(),
  rows: z.array(z.array(cellSchema).readonly()).readonly(),
});

export type OutputCell = z.infer<typeof cellSchema>;
export type OutputTable = z.infer<typeof outputTableSchema>;

/** A label and its text. */
export type Note = z.infer<typeof noteSchema>;

/** A table whose rows may be made as they are written. */
export interface TableSource extends Omit<OutputTable, 'rows'> {
  readonly rowCount: number;
  readonly batches: Iterable<OutputTable['rows']>;
}

/** Takes the next bytes of a file. */
export type Sink = (bytes: Uint8Array) => void;

/** Of a finite number, the same digits as String(), which keeps each result in a cache and so grows the heap. */
export function numberText(value: number): string {
  return JSON.stringify(value);
}
