// What the user asks of an import, and what it needs to know of the project.
import { z } from 'zod';
import { PREFERENCES, type AnySeries } from '../../base/series.ts';
import type { Day, TimeZone } from '../../base/time.ts';
import type { UnitSystem } from '../../base/units.ts';

export const choicesSchema = z
  .strictObject({
    map: z.array(z.strictObject({ column: z.string(), series: z.string() })),
    /** With it, no column is imported but these and those in `map`. */
    only: z.array(z.string()),
    skip: z.array(z.string()),
    /** A series that a column names keeps its values on the dates for which the file has none. With `if-short`, only where the file falls short of it. */
    merge: z.union([z.boolean(), z.literal('if-short')]),
    prefer: z.enum(PREFERENCES),
    /** Each file is read like the last one of the series that it continues: any series, or only these. */
    asBefore: z.union([z.literal(true), z.array(z.string())]),
  })
  .partial();
export type Choices = z.infer<typeof choicesSchema>;

/** What an import needs to know of a project. */
export interface Destination {
  readonly series: readonly AnySeries[];
  /** The names of the series that the model uses, and of those that it derives. */
  readonly used: readonly string[];
  readonly derived: readonly string[];
  readonly periods: readonly { readonly name: string; readonly first: Day; readonly last: Day }[];
  readonly units: UnitSystem;
  readonly timeZone?: TimeZone;
}
