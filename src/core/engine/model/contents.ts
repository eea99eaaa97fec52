import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { parseOrRefuse } from '../../base/protocol.ts';
import { lastDay, seriesSchema, type Series } from '../../base/series.ts';
import { dayOf, type Day } from '../../base/time.ts';
import { modelSchema, type Model } from './model.ts';

const inCalendar = (day: Day): boolean => day >= dayOf(1, 1, 1) && day <= dayOf(9999, 12, 31);

function isWithinCalendar(series: Series): boolean {
  const { start, filled = [], corrected = [], syntheticDays = [], forecasts = [] } = series;
  return (
    [start, lastDay(series)].every(inCalendar) &&
    [...filled, ...corrected, ...syntheticDays].every(({ first, last }) => inCalendar(first) && inCalendar(last)) &&
    forecasts.every((forecast) => inCalendar(forecast.issued) && inCalendar(forecast.start))
  );
}

function isNeverInfinite({ members, forecasts = [] }: Series): boolean {
  const arrays = [...members, ...forecasts.flatMap((forecast) => forecast.members)];
  return arrays.every((values) => !values.includes(Infinity) && !values.includes(-Infinity));
}

const storedSeriesSchema = seriesSchema.pipe(
  z
    .custom<Series>()
    .refine(isWithinCalendar, 'Its dates must lie within the years 1 to 9999')
    .refine(isNeverInfinite, 'A value is infinite'),
);

/** What is edited, undone and kept in versions. Never changed in place, so parts are shared freely. */
export interface Contents {
  readonly model: Model;
  readonly series: readonly Series[];
}

export function parseModel(value: unknown): Model {
  return parseOrRefuse(modelSchema, value, 'Model');
}

export function parseSeries(value: unknown): Series {
  const name = z.object({ name: z.string() }).safeParse(value).data?.name;
  return parseOrRefuse(storedSeriesSchema, value, name ? `Series “${name}”` : 'Series');
}

export function refuseRepeatedNames(series: readonly Series[]): void {
  const names = new Set<string>();
  for (const { name } of series) {
    if (names.has(name)) throw new InputError(`Two series are named “${name}”.`);
    names.add(name);
  }
}
