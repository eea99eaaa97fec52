// The U.S. Geological Survey's WaterServices, and the OGC API that follows it.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { tidyText } from '../cells/sheet.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type Warn } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { inUnitOfSeries } from '../xml/waterml-series.ts';
import { collectPoints, fields, longList, parseAnswer, readNumber, readTime, warnOfMorePages } from './points.ts';

const STATISTICS = new Map(
  Object.entries({ '00001': 'Maximum', '00002': 'Minimum', '00003': 'Mean', '00006': 'Sum', '00008': 'Median' }),
);
const PRECIPITATION = '00045';
/** The OGC API gives only the code. */
const PARAMETERS = new Map(
  Object.entries({
    '00010': 'Water temperature',
    '00020': 'Air temperature',
    [PRECIPITATION]: 'Precipitation',
    '00054': 'Reservoir storage',
    '00060': 'Streamflow',
    '00062': 'Reservoir elevation',
    '00065': 'Gage height',
    '62614': 'Lake elevation above NGVD 1929',
    '62615': 'Lake elevation above NAVD 1988',
  }),
);
const QUALIFIERS = new Map(
  Object.entries({
    p: 'provisional',
    e: 'estimated',
    '<': 'less than given',
    '>': 'more than given',
    ice: 'affected by ice',
  }),
);
const NO_DATA = -999_999;

function findDoubts(qualifiers: unknown): string[] {
  return [qualifiers].flat(2).flatMap((each) => {
    const code = typeof each === 'string' ? each.trim().toLowerCase() : '';
    return ['', 'a', 'approved', 'r', 'revised'].includes(code)
      ? []
      : (QUALIFIERS.get(code) ?? quote(code).slice(1, -1));
  });
}

/** A daily value is dated by its day. Any other is a reading, but for rain, which fell in the step before its time. */
function describeStatistic(name: string, parameter: string, statistic: string, warn: Warn): Partial<FoundSeries> {
  const word = STATISTICS.get(statistic);
  if (word === undefined)
    return parameter === PRECIPITATION
      ? { sampling: 'total', totals: true, endStamped: true }
      : { sampling: 'reading' };
  if (word !== 'Mean' && word !== 'Sum')
    warn(`${quote(name)} holds the ${word.toLowerCase()} of each day, and not its mean.`);
  return { sampling: word === 'Sum' ? 'total' : 'mean', totals: word === 'Sum' };
}

/** Readings once a day, and sums of rain, have a statistic of their own, and dates with no clock. */
function withDays(series: FoundSeries): FoundSeries {
  return series.clock ? series : { ...series, endStamped: false };
}

const codes = z.array(z.object({ value: z.string() })).default([]);
const pointList = z.custom<Iterable<unknown>>((list) => Symbol.iterator in fields(list));
const waterServicesSchema = z.array(
  z.object({
    sourceInfo: z.object({ siteName: z.string().nullish(), siteCode: codes }),
    variable: z.object({
      variableCode: codes,
      variableName: z.string().default(''),
      unit: z.object({ unitCode: z.string().nullish() }).nullish(),
      options: z
        .object({ option: z.array(z.object({ name: z.string(), optionCode: z.string().nullish() })) })
        .nullish(),
      noDataValue: z.coerce.number().nullish(),
    }),
    values: z.array(
      z.object({ value: pointList, method: z.array(z.object({ methodDescription: z.string().nullish() })).nullish() }),
    ),
  }),
);

export function readWaterServices(timeSeries: unknown, warn: Warn): FoundSeries[] {
  return parseAnswer(waterServicesSchema, timeSeries, 'USGS WaterServices').flatMap(
    ({ sourceInfo, variable, values }) => {
      const [siteCode, parameter] = [sourceInfo.siteCode, variable.variableCode].map((each) => each.at(0)?.value ?? '');
      const [site, property] = [
        tidyText(sourceInfo.siteName ?? '') || siteCode,
        tidyText(variable.variableName.split(',')[0]),
      ];
      const name = `${site} ${property}`.trim();
      const statistic = variable.options?.option.find((option) => option.name === 'Statistic')?.optionCode ?? '';
      // A site with two sensors has a list for each.
      return values.map(({ value: written, method }) => {
        const points = collectPoints(name, warn);
        for (const point of written) {
          const { dateTime, value, qualifiers } = fields(point);
          const [{ time, offset }, number] = [readTime(dateTime), readNumber(value, warn)];
          points.add(time, offset, number === (variable.noDataValue ?? NO_DATA) ? NaN : number, findDoubts(qualifiers));
        }
        return withDays({
          name,
          aliases: [site, property, siteCode],
          qualifiers: [STATISTICS.get(statistic) ?? '', tidyText(method?.at(0)?.methodDescription ?? ''), parameter],
          unit: variable.unit?.unitCode ?? '',
          ...describeStatistic(name, parameter, statistic, warn),
          ...points.finish(),
        });
      });
    },
  );
}

const collectionSchema = z.object({
  features: longList,
  links: z.array(z.object({ rel: z.string().nullish() })).nullish(),
});

export function readFeatures(collection: unknown, warn: Warn): FoundSeries[] {
  const { features, links } = parseAnswer(collectionSchema, collection, 'the USGS Water Data API');
  const all = features.map((feature) => fields(fields(feature).properties));
  if (all.length > 0 && !all.some((each) => 'time' in each && 'value' in each))
    throw new InputError(
      'This GeoJSON holds places, and no times with values. From the USGS Water Data API, download the “daily” or the “continuous” collection.',
    );
  if (links?.some(({ rel }) => rel === 'next')) warnOfMorePages(warn);
  const text = (value: unknown): string => (typeof value === 'string' ? value : '');
  const identify = (each: (typeof all)[number]): string[] =>
    [each.monitoring_location_id, each.parameter_code, each.statistic_id, each.time_series_id].map(text);
  const groups = Map.groupBy(all, (each) => identify(each).join());
  enforceLimit('series', groups.size);
  return [...groups.values()].map((group) => {
    const [site, parameter, statistic, id] = identify(group[0]).map(tidyText);
    const property = PARAMETERS.get(parameter) ?? parameter;
    const name = `${site} ${property}`.trim();
    const unit = text(group.find((each) => each.unit_of_measure)?.unit_of_measure);
    const points = collectPoints(name, warn);
    // The service gives its features in no order.
    const dated = group.map((each) => ({ each, ...readTime(each.time) })).sort((a, b) => a.time - b.time);
    for (const { each, time, offset } of dated) {
      const number = readNumber(each.value, warn);
      const value = number === NO_DATA ? NaN : inUnitOfSeries(name, number, text(each.unit_of_measure) || unit, unit);
      points.add(time, offset, value, findDoubts([each.approval_status, each.qualifier]));
    }
    return withDays({
      name,
      aliases: [site, property, site.replace(/^USGS-/, '')],
      qualifiers: [STATISTICS.get(statistic) ?? '', id.slice(0, 8)],
      unit,
      ...describeStatistic(name, parameter, statistic, warn),
      ...points.finish(),
    });
  });
}
