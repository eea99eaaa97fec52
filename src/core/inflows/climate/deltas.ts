/** From many climate models' monthly changes in flow to one factor for each month. */
import { z } from 'zod';
import { extent, mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { integrateSpan, MONTH_NAMES, monthSpans, type Timeline } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { nameSchema } from '../../engine/model.ts';
import { quantile } from '../../numerics/statistics.ts';

const twelve = z.array(z.number()).length(12);

export const climateModelSchema = z.strictObject({
  name: nameSchema,
  /** Its mean flow in each month of the historical period, in m³/s. Without it, the model cannot be screened. */
  historical: twelve.optional(),
  /** In %, for each future that it was run for. */
  changes: z.array(z.strictObject({ future: nameSchema, percent: twelve })),
});
export type ClimateModel = z.infer<typeof climateModelSchema>;

const monthsSchema = z.array(z.int().min(1).max(12));
export const treatmentSchema = z.strictObject({
  /** The months in which a model's history is held against the record. By default, the wet season. */
  screenedMonths: monthsSchema.optional(),
  /** A model is left out once it misses the record's range in this many of them. */
  misses: z.int().min(1).max(12).default(2),
  correctedMonths: monthsSchema.default([]),
  /** What is scaled by simulated / observed flow in those months: the change alone, or the whole future flow. */
  correction: z.enum(['change', 'flow']).default('change'),
});
export type Treatment = z.infer<typeof treatmentSchema>;

/** Of the monthly means of the record. */
export interface MonthRange {
  readonly lowest: number;
  readonly mean: number;
  readonly highest: number;
}

export function monthRanges(timeline: Timeline, flows: Float64Array): MonthRange[] {
  const whole = monthSpans(timeline).filter(({ days }) => Math.round(days) >= 28);
  return range(12).map((month) => {
    const means = whole.filter(({ key }) => key % 12 === month).map((span) => integrateSpan(span, flows) / span.days);
    if (means.length === 0)
      throw new InputError(`The period has no ${MONTH_NAMES[month]} to compare climate models with.`);
    const [lowest, highest] = extent(means);
    return { lowest, mean: mean(means), highest };
  });
}

export interface Projection {
  readonly screening: readonly { readonly name: string; readonly missed?: readonly number[]; readonly kept: boolean }[];
  /** For each month: the median of the kept models' historical flow over the observed, where it is corrected. */
  readonly ratios: readonly (number | undefined)[];
  readonly futures: readonly {
    readonly name: string;
    readonly models: number;
    readonly median: number[];
    readonly factors: number[];
  }[];
  readonly notes: readonly string[];
}

const listFutures = (models: readonly ClimateModel[]): string[] => [
  ...new Set(models.flatMap(({ changes }) => changes.map(({ future }) => future))),
];

/** A table that stays under this probably holds factors or shares. */
const SUSPECT_PERCENT = 3;

function ratioFor(month: number, kept: readonly ClimateModel[], observed: MonthRange): number {
  const simulated = kept.flatMap(({ historical }) => historical?.[month] ?? []);
  const name = MONTH_NAMES[month];
  if (simulated.length === 0)
    throw new InputError(`Correcting ${name} takes the models’ historical flows, and no model that is kept has them.`);
  if (!(observed.mean > 0))
    throw new InputError(`${name} cannot be corrected: its observed mean flow is not above zero.`);
  return quantile(simulated, 0.5) / observed.mean;
}

export function projectClimate(
  models: readonly ClimateModel[],
  observed: readonly MonthRange[],
  treatment: Treatment & { screenedMonths: number[] },
): Projection {
  const screening = models.map(({ name, historical }) => {
    const missed =
      historical &&
      treatment.screenedMonths.filter((month) => {
        const { lowest, highest } = observed[month - 1];
        return historical[month - 1] < lowest || historical[month - 1] > highest;
      });
    return { name, missed, kept: (missed?.length ?? 0) < treatment.misses };
  });
  const kept = models.filter((_, index) => screening[index].kept);
  const ratios = range(12).map((month) =>
    kept.length > 0 && treatment.correctedMonths.includes(month + 1)
      ? ratioFor(month, kept, observed[month])
      : undefined,
  );
  const notes: string[] = [];
  const futures = listFutures(models).flatMap((name) => {
    const changes = kept.flatMap((model) => model.changes.filter(({ future }) => future === name));
    if (changes.length === 0) {
      notes.push(
        `Every model of “${name}” misses the historical range. Check that their flows are for this site and in m³/s, or allow more misses.`,
      );
      return [];
    }
    const median = range(12).map((month) =>
      quantile(
        changes.map(({ percent }) => percent[month]),
        0.5,
      ),
    );
    const factors = median.map((percent, month) => {
      const ratio = ratios[month] ?? 1;
      return Math.max(0, treatment.correction === 'flow' ? (1 + percent / 100) * ratio : 1 + (percent / 100) * ratio);
    });
    return { name, models: changes.length, median, factors };
  });
  const modelsBehind = ({ name }: { name: string }): string =>
    JSON.stringify(kept.flatMap((model) => (model.changes.some(({ future }) => future === name) ? model.name : [])));
  if (new Set(futures.map(modelsBehind)).size > 1)
    notes.push('The futures are medians of different models, so they differ by more than their pathways.');
  for (const { name, factors } of futures) {
    const dry = MONTH_NAMES.filter((_, month) => factors[month] === 0);
    if (dry.length > 0)
      notes.push(`“${name}” takes all the flow, or more, in ${listInWords(dry)}. The factor there is 0.`);
  }
  if (treatment.correction === 'flow' && treatment.correctedMonths.length === 0)
    notes.push('No month is corrected, so scaling the whole future flow changes nothing.');
  const percents = models.flatMap(({ changes }) => changes.flatMap(({ percent }) => percent));
  if (percents.length > 0 && percents.every((percent) => Math.abs(percent) < SUSPECT_PERCENT))
    notes.push(
      `No change is as large as ${SUSPECT_PERCENT} %. The table is read in %, so a factor of 1.15 must be written as 15.`,
    );
  if (treatment.misses > treatment.screenedMonths.length)
    notes.push('Fewer months are screened than it takes misses to leave a model out, so every model is kept.');
  const unscreened = screening.filter(({ missed }) => !missed).map(({ name }) => `“${name}”`);
  if (unscreened.length > 0)
    notes.push(`Kept without screening, for want of historical flows: ${listInWords(unscreened)}.`);
  return { screening, ratios, futures, notes };
}
