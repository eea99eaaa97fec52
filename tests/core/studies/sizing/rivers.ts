import { readFileSync } from 'node:fs';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { emptyModel, modelSchema } from '../../../../src/core/engine/model/model.ts';
import { lastDay, type Series } from '../../../../src/core/base/series/series.ts';
import { flowOfFile } from '../../../../src/core/studies/sizing/flow-file.ts';
import { flowRecord } from '../../../../src/core/studies/sizing/record.ts';
import { sizingRequestSchema, type SizingInput } from '../../../../src/core/studies/sizing/request.ts';
import { sizeDam } from '../../../../src/core/studies/sizing/size.ts';
import { referenceFile } from '../../../support/reference-data.ts';

export function river(values: ArrayLike<number>, rest: Partial<Series> = {}): Series {
  const members = [Float64Array.from(values)];
  return {
    name: 'Flow',
    quantity: 'flow',
    step: 'day',
    start: toDay('2001-01-01'),
    members,
    source: '',
    synthetic: false,
    ...rest,
  };
}

export const recordOf = (series: Series) =>
  flowRecord({ series: [series], derivedSeries: [] }, { inflow: series.name });

export const size = (series: Series, request: Partial<SizingInput> = {}, model = emptyModel('Test')) =>
  sizeDam(model, [series], sizingRequestSchema.parse({ inflow: series.name, power: 10, ...request }));

/** A wet winter, a dry summer and a storm every 23 days, around a mean of 31 m³/s. */
export function seasonalFlows(years: number) {
  return Array.from({ length: 365 * years }, (_, day) => {
    const season = 1 + 0.8 * Math.cos((2 * Math.PI * day) / 365);
    return season * (18 + 110 * Math.exp(-(day % 23) / 2.2));
  });
}

const DOUBS_FILE = referenceFile('chatelot', '13Chatelot.csv');

export function realDoubs(): Series {
  const reading = readDataFile(readFileSync(DOUBS_FILE), 'doubs.csv');
  return { ...flowOfFile(reading, 'AverageDailyStreamflow').series, name: 'Flow' };
}

/** The series flows into "Lake" for its whole length. */
export function lakeModel(
  series: Series,
  lake: object,
  { elements = [], ...rest }: { elements?: object[]; [key: string]: unknown } = {},
) {
  return modelSchema.parse({
    name: 'Test',
    step: series.step === 'month' ? { unit: 'month' } : undefined,
    periods: [{ name: 'All', start: isoDate(series.start), end: isoDate(lastDay(series)) }],
    elements: [
      { kind: 'inflow', name: 'River', to: 'Lake', flow: { kind: 'series', name: series.name } },
      { kind: 'reservoir', name: 'Lake', ...lake },
      ...elements,
    ],
    ...rest,
  });
}

export const releasing = (flow: unknown, limit = 'exactly') => ({
  kind: 'release',
  id: 'release',
  name: 'Release',
  reservoir: 'Lake',
  limit,
  flow,
});
