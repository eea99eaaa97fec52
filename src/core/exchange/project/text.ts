import { z } from 'zod';
import { sum } from '../../base/arrays.ts';
import { InputError, messageOf } from '../../base/errors.ts';
import { parseOrRefuse } from '../../base/protocol.ts';
import { usualAggregation, isTimed, type AnySeries, type Mark, type Tick } from '../../base/series.ts';
import {
  isoDate,
  isoTime,
  isUnderADay,
  parseIsoDate,
  parseIsoTime,
  toDay,
  writeStep,
  type Step,
  type TimeZone,
} from '../../base/time.ts';
import { formatNumber, type Quantity } from '../../base/units.ts';
import {
  ASSUMED_PRICE,
  parseModel,
  parseSeries,
  projectPrice,
  refuseRepeatedNames,
  type Contents,
  type Model,
} from '../../engine/model.ts';

/** The format of the text, which is independent of the project file's. */
const TEXT_FORMAT = 1;
const VALUES_ON_A_LINE = 12;
/** With all their digits, more would not fit in a string. */
const MOST_VALUES = 15_000_000;

/** JSON with a field on each line and a table's row on each line, so that a changed value changes one line. */
function layOut(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const block = (open: string, lines: string[], close: string): string =>
    lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (!Array.isArray(value) && !(value instanceof Float64Array)) {
    const fields = Object.entries(value).filter(([key, field]) => field !== undefined && key !== 'uid');
    return block(
      '{',
      fields.map(([key, field]) => `${JSON.stringify(key)}: ${layOut(field, inner)}`),
      '}',
    );
  }
  const items: unknown[] = Array.from(value);
  const texts = items.map((item) => layOut(item, inner));
  if (items.some((item) => typeof item === 'object' && item !== null)) return block('[', texts, ']');
  if (texts.length <= VALUES_ON_A_LINE) return `[${texts.join(', ')}]`;
  const lines = Array.from({ length: Math.ceil(texts.length / VALUES_ON_A_LINE) }, (_, line) =>
    texts.slice(line * VALUES_ON_A_LINE, (line + 1) * VALUES_ON_A_LINE).join(', '),
  );
  return block('[', lines, ']');
}

/** A timed series' instants are written on the project's clocks, with their offset. */
function writeSeries(series: AnySeries, timeZone: TimeZone): object {
  const write = (tick: Tick): string => (isTimed(series) ? isoTime(tick, timeZone) : isoDate(tick));
  const writeMarks = (marks?: readonly Mark[]): object[] | undefined =>
    marks?.map((mark) => ({ ...mark, first: write(mark.first), last: write(mark.last) }));
  const { members, syntheticDays, filled, corrected, forecasts, readAs, ...rest } = series;
  return {
    ...rest,
    start: write(rest.start),
    times: isTimed(series) ? series.times && Array.from(series.times, write) : undefined,
    syntheticDays: writeMarks(syntheticDays),
    filled: writeMarks(filled),
    corrected: writeMarks(corrected),
    members,
    forecasts: forecasts?.map((each) => ({ ...each, issued: write(each.issued), start: write(each.start) })),
  };
}

/** A step under a day is written like `15min`. */
function withShortStep<Holder extends { readonly step?: Step }>(holder: Holder): object {
  return holder.step && isUnderADay(holder.step) ? { ...holder, step: writeStep(holder.step) } : holder;
}

/** Things are known by name alone. Dates are ISO, and a gap is null. Every value keeps all its digits. */
export function writeContents({ model, series }: Contents): string {
  const parts = series.flatMap((each) => [each, ...(each.forecasts ?? [])]);
  const count = sum(parts.map(({ members }) => members.length * members[0].length));
  if (count > MOST_VALUES) {
    throw new InputError(
      `The series hold ${formatNumber(count)} values, and exported text at most ${formatNumber(MOST_VALUES)}. Save a copy of the project instead.`,
    );
  }
  const written = series.map(parseSeries).map((each) => writeSeries(each, model.timeZone));
  const [periods, scenarios] = [model.periods.map(withShortStep), model.scenarios.map(withShortStep)];
  return `${layOut({ headrace: TEXT_FORMAT, model: { ...withShortStep(model), periods, scenarios }, series: written }, '')}\n`;
}

const day = z
  .string()
  .refine((text) => parseIsoDate(text) !== undefined, 'Expected a date such as 2024-03-01')
  .transform(toDay);
const members = z.array(
  z.array(z.number().nullable()).transform((list) => Float64Array.from(list, (value) => value ?? NaN)),
);

function writtenSeriesSchema(tick: z.ZodType<Tick, string>): z.ZodType<Record<string, unknown>> {
  const marks = z.array(z.looseObject({ first: tick, last: tick })).optional();
  return z.looseObject({
    start: tick,
    times: z
      .array(tick)
      .transform((times) => Float64Array.from(times))
      .optional(),
    members,
    source: z.string().default(''),
    synthetic: z.boolean().default(false),
    syntheticDays: marks,
    filled: marks,
    corrected: marks,
    forecasts: z.array(z.looseObject({ issued: tick, start: tick, members })).optional(),
  });
}

const CALENDAR_STEPS = new Map<unknown, string>(
  Object.entries({ day: 'day', '1d': 'day', month: 'month', '1mo': 'month' }),
);

function readSeries(written: unknown, index: number, timeZone: TimeZone): AnySeries {
  const { name, step = 'day', quantity }: Record<string, unknown> = Object(written);
  const what = `Series › ${typeof name === 'string' && name ? `“${name}”` : `item ${index + 1}`}`;
  if (CALENDAR_STEPS.has(step)) {
    const series = parseOrRefuse(writtenSeriesSchema(day), written, what);
    return parseSeries({ ...series, step: CALENDAR_STEPS.get(series.step) });
  }
  const instant = z
    .string()
    .transform((text) => parseIsoTime(text, timeZone))
    .pipe(z.number('Expected a time such as 2024-03-01T06:00'));
  const aggregation = usualAggregation(quantity as Quantity);
  const sampling = aggregation === 'last' ? 'reading' : aggregation;
  return parseSeries({ sampling, ...parseOrRefuse(writtenSeriesSchema(instant), written, what) });
}

const documentSchema = z.strictObject({
  headrace: z.int().min(1).default(TEXT_FORMAT),
  model: z.unknown(),
  series: z.array(z.unknown()).default([]),
});

/** Scripts find a price among the optimiser's settings, unless the model has the one price that takes its place. */
function withExportPrice(model: Model): Model {
  const { dispatch, price } = model;
  if (!dispatch || price !== undefined) return model;
  return {
    ...model,
    dispatch: { ...dispatch, exportPrice: dispatch.exportPrice ?? projectPrice(model) ?? ASSUMED_PRICE },
  };
}

export function parseJson(bytes: Uint8Array, fileName: string): unknown {
  // Windows PowerShell redirects text as UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new InputError(`${fileName} is not JSON in UTF-8: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** Reads what `writeContents` wrote, or a model alone. */
export function readContents(bytes: Uint8Array, fileName: string): Contents {
  const value = parseJson(bytes, fileName);
  const { headrace, model }: Record<string, unknown> = Object(value);
  if (typeof headrace === 'number' && headrace > TEXT_FORMAT) {
    throw new InputError(`${fileName} was written by a newer version of Headrace. Update Headrace to read it.`);
  }
  const document = parseOrRefuse(documentSchema, headrace || model ? value : { model: value }, fileName);
  const parsed = parseModel(document.model);
  const series = document.series.map((each, index) => readSeries(each, index, parsed.timeZone));
  refuseRepeatedNames(series);
  return { model: withExportPrice(parsed), series };
}
