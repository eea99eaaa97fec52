import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { parseOrRefuse } from '../../base/protocol.ts';
import {
  allInDays,
  isTimed,
  lastTick,
  seriesSchema,
  timedSeriesSchema,
  type AnySeries,
  type Series,
  type Tick,
} from '../../base/series.ts';
import { dayOf, MILLISECONDS_PER_DAY } from '../../base/time.ts';
import { modelSchema, type Model } from './model.ts';

function isWithinCalendar(series: AnySeries): boolean {
  const ticksInDay = isTimed(series) ? MILLISECONDS_PER_DAY : 1;
  const inCalendar = (tick: Tick): boolean =>
    tick >= dayOf(1, 1, 1) * ticksInDay && tick < dayOf(10_000, 1, 1) * ticksInDay;
  const { start, filled = [], corrected = [], syntheticDays = [], forecasts = [] } = series;
  return (
    [start, lastTick(series)].every(inCalendar) &&
    [...filled, ...corrected, ...syntheticDays].every(({ first, last }) => inCalendar(first) && inCalendar(last)) &&
    forecasts.every((forecast) => inCalendar(forecast.issued) && inCalendar(forecast.start))
  );
}

function isNeverInfinite({ members, forecasts = [] }: AnySeries): boolean {
  const arrays = [...members, ...forecasts.flatMap((forecast) => forecast.members)];
  return arrays.every((values) => !values.includes(Infinity) && !values.includes(-Infinity));
}

const storableSchema = z
  .custom<AnySeries>()
  .refine(isWithinCalendar, 'Its dates must lie within the years 1 to 9999')
  .refine(isNeverInfinite, 'A value is infinite');

/** What is edited, undone and kept in versions. Never changed in place, so parts are shared freely. */
export interface Contents {
  readonly model: Model;
  readonly series: readonly AnySeries[];
}

/** The series as daily methods take them. What is made from these must never be stored in place of the originals. */
export function dailySeries({ model, series }: Contents): readonly Series[] {
  return allInDays(series, model.timeZone);
}

export function parseModel(value: unknown): Model {
  return parseOrRefuse(modelSchema, value, 'Model');
}

export function parseSeries(value: unknown): AnySeries {
  const { name, step }: Record<string, unknown> = Object(value);
  const what = typeof name === 'string' && name ? `Series “${name}”` : 'Series';
  const schema: z.ZodType<AnySeries> = step === 'day' || step === 'month' ? seriesSchema : timedSeriesSchema;
  return parseOrRefuse(storableSchema, parseOrRefuse(schema, value, what), what);
}

export function refuseRepeatedNames(series: readonly AnySeries[]): void {
  const names = new Set<string>();
  for (const { name } of series) {
    if (names.has(name)) throw new InputError(`Two series are named “${name}”.`);
    names.add(name);
  }
}
