import { z } from 'zod';
import { sum } from '../../base/arrays.ts';
import { InputError, messageOf } from '../../base/errors.ts';
import { parseOrRefuse } from '../../base/protocol.ts';
import type { Mark, Series } from '../../base/series.ts';
import { isoDate, parseIsoDate, toDay } from '../../base/time.ts';
import { formatNumber } from '../../base/units.ts';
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

function withIsoDates(marks?: readonly Mark[]): object[] | undefined {
  return marks?.map((mark) => ({ ...mark, first: isoDate(mark.first), last: isoDate(mark.last) }));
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
  const written = series.map(parseSeries).map(({ members, syntheticDays, filled, corrected, forecasts, ...rest }) => ({
    ...rest,
    start: isoDate(rest.start),
    syntheticDays: withIsoDates(syntheticDays),
    filled: withIsoDates(filled),
    corrected: withIsoDates(corrected),
    members,
    forecasts: forecasts?.map((each) => ({ ...each, issued: isoDate(each.issued), start: isoDate(each.start) })),
  }));
  return `${layOut({ headrace: TEXT_FORMAT, model, series: written }, '')}\n`;
}

const day = z
  .string()
  .refine((text) => parseIsoDate(text) !== undefined, 'Expected a date such as 2024-03-01')
  .transform(toDay);
const members = z.array(
  z.array(z.number().nullable()).transform((list) => Float64Array.from(list, (value) => value ?? NaN)),
);
const marks = z.array(z.looseObject({ first: day, last: day })).optional();
const writtenSeries = z.looseObject({
  start: day,
  members,
  source: z.string().default(''),
  synthetic: z.boolean().default(false),
  syntheticDays: marks,
  filled: marks,
  corrected: marks,
  forecasts: z.array(z.looseObject({ issued: day, start: day, members })).optional(),
});
const documentSchema = z.strictObject({
  headrace: z.int().min(1).default(TEXT_FORMAT),
  model: z.unknown(),
  series: z.array(z.unknown()).default([]),
});

/** Scripts find a price among Today's settings, unless the model has the one price that takes its place. */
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
  const series: Series[] = parseOrRefuse(z.array(writtenSeries), document.series, 'Series').map(parseSeries);
  refuseRepeatedNames(series);
  return { model: withExportPrice(parseModel(document.model)), series };
}
