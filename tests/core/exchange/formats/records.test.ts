import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { inspectReading } from '../../../../src/core/exchange/formats/inspect.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { fillSeries } from '../../../../src/core/numerics/records/fill.ts';
import { findByName, stepIndex, type Series } from '../../../../src/core/base/series/series.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { read } from './support.ts';

const load = (path: string) => readFileSync(referenceFile(path));
const on = (series: Series, date: string) => series.members[0][stepIndex(series, toDay(date))];
const near = (value: number) => expect.closeTo(value, 3);

describe.skipIf(withoutReferenceData())('public records', () => {
  test.each<[string, number, object]>([
    ['formats/usgs-daily.rdb', 1, { start: '2012-09-01', count: 31, unitInFile: 'cfs', mean: near(10.867) }],
    ['formats/usgs-waterml2.xml', 1, { start: '2014-09-01', count: 8, unitInFile: 'cfs' }],
    ['formats/cdec.csv', 1, { start: '2019-11-04', count: 92, missing: 1, mean: near(323.355) }],
    ['formats/hydat.csv', 1, { start: '1968-01-01', count: 17_898, mean: near(23.011), unit: 'm³/s' }],
    ['formats/bom.csv', 1, { start: '2010-01-01', count: 3, unit: 'm³/s' }],
    ['formats/grdc_Q_Day.Cmd.txt', 1, { count: 33, unit: 'm³/s' }],
    ['formats/hydroportail.csv', 1, { start: '2019-01-01', unitInFile: 'l/s' }],
    ['formats/fews-ensemble.xml', 1, { members: 3, forecasts: 1, mean: 36 }],
    ['formats/fews-15-minutes.xml', 2, { step: '15 minutes', count: 660 }],
    ['formats/cnrfc-hourly.csv', 8, { name: 'CMPC1', step: 'hour', count: 361, unit: null }],
    ['formats/xm-hourly-price-2015.xlsx', 1, { start: '2015-01-01', end: '2015-12-31', count: 365 * 24 }],
    ['chatelot/13Chatelot.csv', 3, { start: '1990-01-01', end: '2009-12-31', missing: 0, unit: 'mm/day' }],
    ['gerd/BlueNile.csv', 1, { step: 'month', start: '1960-01-01', count: 456, unit: 'm³/s' }],
    ['folsom/folsom-daily-w2016.csv', 4, { name: 'inflow', start: '1904-10-01', end: '2016-09-30' }],
    ['quebec/Baskatong_Observations.csv', 4, { name: 'P', start: '1980-01-01', end: '2017-12-31' }],
    ['run-of-river/FR.csv', 4, { name: 'ror_MW', unit: 'MW', count: 1277 }],
    ['gr4j/gr4j_example_data.csv', 4, { start: '1991-01-01', end: '1992-12-30', missing: 0 }],
    ['gr4j/cemaneige_validation_data.csv', 5, { start: '1995-08-01', count: 3653 }],
  ])('%s', (path, count, expected) => {
    const { series } = inspectReading(readDataFile(load(path), path));
    expect(series).toHaveLength(count);
    expect(series[0]).toMatchObject(expected);
  });

  test.each([
    ['formats/hydroportail.csv', '2019-01-01', 3.43],
    ['formats/cnrfc-hourly.csv', '2019-03-31', 2.194],
    ['formats/xm-hourly-price-2015.xlsx', '2015-01-01', 178.605],
  ])('%s on %s', (path, date, value) => expect(on(read(load(path)).first, date)).toBeCloseTo(value, 3));

  test('the published workbook and the index table give the derived record', () => {
    const published = [
      ...read(load('nechi/TimeSeriesData_2000-2015.xlsx')).series,
      ...read(load('nechi/oni.ascii.txt')).series,
    ];
    const named = (name: string) => findByName(published, name)!;
    const spliced = fillSeries(
      named('IN_PorceIII'),
      { method: { kind: 'series', name: 'IN_PorceIII_modelled' }, first: toDay('2002-01-01') },
      published,
    ).series;
    const sources = [
      ...['Desviaciones', 'Tenche', 'Concepcion', 'Guadalupe', 'Grande', 'PorceII'].map((name) => named(`IN_${name}`)),
      spliced,
      named('ANOM'),
    ];
    const record = read(load('nechi/record.csv')).series;
    expect(record).toHaveLength(sources.length);
    record.forEach(({ members: [values], start, quantity }, index) => {
      const source = sources[index];
      expect(source.quantity).toBe(quantity);
      expect(
        Math.max(...values.map((value, day) => Math.abs(value - source.members[0][stepIndex(source, start + day)]))),
      ).toBeLessThan(0.00051);
    });
  });
});
