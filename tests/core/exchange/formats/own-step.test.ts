import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { correctSeries } from '../../../../src/core/base/series/correct.ts';
import { trimmed } from '../../../../src/core/base/series/gaps.ts';
import type { TimedSeries } from '../../../../src/core/base/series/series.ts';
import { withUnitGiven } from '../../../../src/core/exchange/formats/give-unit.ts';
import type { Hints } from '../../../../src/core/exchange/formats/hints.ts';
import { planImport } from '../../../../src/core/exchange/formats/import-plan.ts';
import { inspectReading } from '../../../../src/core/exchange/formats/inspect.ts';
import { readPastedValues } from '../../../../src/core/exchange/formats/pasted-values.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { writeSeries } from '../../../../src/core/exchange/formats/write/series.ts';
import { seriesStatistics } from '../../../../src/core/numerics/statistics/series.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { bytesOf, count, lines, pad, rounded } from './support.ts';

const [HOUR, BERLIN] = [3_600_000, 'Europe/Berlin'];

function load(
  content: string | Uint8Array,
  timeZone?: string,
  hints: Hints = {},
  stored: TimedSeries[] = [],
  merge = false,
) {
  const reading = readDataFile(bytesOf(content), 'file', { keepStep: true, projectZone: timeZone, ...hints });
  const destination = { series: stored, used: [], derived: [], periods: [], units: 'si' as const, timeZone };
  const { columns, warnings } = planImport(reading, { merge }, destination);
  const series = columns[0].series as TimedSeries;
  return {
    series,
    values: rounded(series.members[0]),
    columns,
    problem: columns[0].problem,
    warnings: warnings.join('\n'),
  };
}

const hours = (length: number, first = 0) => count(length, first);
const AUTUMN = [0, 1, 2, 2, ...hours(21, 3)];
const SPRING = [0, 1, ...hours(21, 3)];
const day = (heading: string, date: string, clock: number[], suffix: (at: number) => string = () => '') =>
  `time,${heading}\n${lines(clock.length, (at) => `${date} ${pad(clock[at])}:00${suffix(at)},${at + 1}`)}`;
const PRICE = 'Price (EUR/MWh)';
const LONG_DAYS = {
  'local times': day(PRICE, '2021-10-31', AUTUMN),
  offsets: day(PRICE, '2021-10-31', AUTUMN, (at) => (at < 3 ? '+02:00' : '+01:00')),
  'names of zones': day(PRICE, '2021-10-31', AUTUMN, (at) => (at < 3 ? ' CEST' : ' CET')),
  'hours 1 to 25': `Date,Hour,${PRICE}\n${lines(25, (at) => `2021-10-31,${at + 1},${at + 1}`)}`,
  'hours across': `Date,${count(25).map((hour) => `H${hour}`)}\n2021-10-31,${count(25)}`,
  'ends of hours': day(
    PRICE,
    '2021-10-31',
    AUTUMN.map((hour) => hour + 1),
  ),
  'the newest first': `time,${PRICE}\n${day(PRICE, '2021-10-31', AUTUMN).split('\n').slice(1).reverse().join('\n')}`,
  WaterML: `<Collection xmlns="http://www.opengis.net/waterml/2.0"><MeasurementTimeseries><interpolationType href="AverageSucc"/>${lines(25, (at) => `<MeasurementTVP><time>2021-10-31T${pad(AUTUMN[at])}:00:00+0${at < 3 ? 2 : 1}:00</time><value>${at + 1}</value></MeasurementTVP>`)}</MeasurementTimeseries></Collection>`,
};

describe.each(Object.entries(LONG_DAYS))('a day of 25 hours, written with %s', (_, file) => {
  test('keeps its 25 values on the clocks of the project', () => {
    const { series, values } = load(file, BERLIN);
    expect(series).toMatchObject({ step: '1h', sampling: 'mean', start: Date.parse('2021-10-30T22:00Z') });
    expect(values).toEqual(count(25));
  });

  test('keeps them with no time zone, and says how they are shown', () => {
    const { values, warnings } = load(file);
    expect(values).toEqual(count(25));
    expect(warnings).toMatch(/shown in (UTC|winter time)/);
  });

  test.each([BERLIN, undefined])('averages all of them to its day, in the zone %s', (zone) => {
    const { series, values } = load(file, zone, { keepStep: false });
    expect([series.step, series.filled, values]).toEqual(['day', undefined, [13]]);
  });
});

test('a day of 23 hours has no gap', () => {
  const numbered = `Date,Hour,${PRICE}\n${lines(47, (at) => `2021-03-${at < 23 ? 28 : 29},${at < 23 ? at + 1 : at - 22},${at + 1}`)}`;
  expect(load(day(PRICE, '2021-03-28', SPRING), BERLIN).values).toEqual(count(23));
  expect(load(numbered, BERLIN).values).toEqual(count(47));
  const { series, values } = load(day(PRICE, '2021-03-28', SPRING), BERLIN, { keepStep: false });
  expect([series.filled, values]).toEqual([undefined, [12]]);
});

test('amounts keep their volume, by the hour and over a day of 25 hours', () => {
  const file = day('Inflow (m3)', '2021-10-31', AUTUMN);
  expect(load(file, BERLIN).values).toEqual(rounded(count(25).map((amount) => amount / 3600)));
  expect(load(file, BERLIN, { keepStep: false }).values).toEqual(rounded([325 / (25 * 3600)]));
  expect(load(file, undefined, { keepStep: false }).values).toEqual(rounded([325 / (24 * 3600)]));
});

test('a clock that never changes is pointed out in a zone whose clocks do, and can be given', () => {
  const file = day('Flow (m3/s)', '2021-03-28', hours(24));
  expect(load(file, BERLIN).warnings).toContain('1 value at times that the clocks of Europe/Berlin skip');
  const { series, values } = load(file, BERLIN, { timeZone: '+01:00' });
  expect([series.start, values]).toEqual([Date.parse('2021-03-27T23:00Z'), count(24)]);
});

test('the USGS names the zone beside each reading', () => {
  const rows = ['00:30\tEDT', '01:00\tEDT', '01:30\tEDT', '01:00\tEST', '01:30\tEST', '02:00\tEST'];
  const file = `agency_cd\tsite_no\tdatetime\ttz_cd\t69928_00060\t69928_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n${lines(6, (at) => `USGS\t01646500\t2021-11-07 ${rows[at]}\t${100 + at}\tA`)}`;
  const { series, values, columns } = load(file, 'America/Chicago');
  expect(columns).toHaveLength(1);
  expect(series).toMatchObject({ step: '30min', sampling: 'reading', start: Date.parse('2021-11-07T04:30Z') });
  expect(values).toEqual(rounded(count(6, 100).map((cfs) => cfs * 0.3048 ** 3)));
});

test('hour 24:00 ends a mean and dates a reading, and the user can say otherwise', () => {
  const file = `Date,Time,Flow (m3/s),Level (m)\n${lines(3, (at) => `2021-06-01,${22 + at}:00,${at},${at}`)}`;
  const taken = (hints?: Hints) =>
    load(file, undefined, hints).columns.map(({ series }) => [
      (series as TimedSeries).sampling,
      (series.start / HOUR) % 24,
    ]);
  expect(taken()).toEqual([
    ['mean', 21],
    ['reading', 22],
  ]);
  expect(taken({ samplings: [{ column: 'Flow', sampling: 'reading' }] })[0]).toEqual(['reading', 22]);
  expect(taken({ columnStamps: [{ column: 'Flow', stamps: 'start' }] })[0]).toEqual(['mean', 22]);
  expect(load(file, undefined, { samplings: [{ sampling: 'total' }] }).problem).toContain('not a total');
});

test('a row that is given twice on a Sunday night is no change of the clocks', () => {
  const file = `${day('Flow (m3/s)', '2021-10-10', hours(5))}\n2021-10-10 02:00,3`;
  expect(load(file, BERLIN).values).toEqual(count(5));
  expect(load(`${file}\n2021-10-10 04:00,5`).values).toEqual(count(5));
});

test('a column of hours is found above a row of units', () => {
  expect(load('Date,Hour,Flow\n,-,m3/s\n2021-06-14,1,5\n2021-06-14,2,6\n2021-06-14,3,7').values).toEqual([5, 6, 7]);
});

test('with no project, a file’s span is given on its own clock', () => {
  const { series } = inspectReading(readDataFile(bytesOf(LONG_DAYS.offsets), 'file', { keepStep: true }));
  expect(series).toMatchObject([{ start: '2021-10-31T00:00+02:00', end: '2021-10-31T23:00+01:00', count: 25 }]);
});

test('a range of times is no offset', () => {
  const file = `time,${PRICE}\n${lines(8, (at) => `2021-06-01 ${pad(at)}:00-${pad(at + 1)}:00,${at + 1}`)}`;
  expect(load(file, BERLIN).series).toMatchObject({ step: '1h', start: Date.parse('2021-05-31T22:00Z') });
});

test('irregular readings keep their times, a long silence is a gap, and their mean is over time', () => {
  const file = 'time,Flow (m3/s)\n2021-06-01 00:00,0\n2021-06-01 00:10,6\n2021-06-01 01:00,0';
  const { series } = load(file);
  expect(series).toMatchObject({ step: 'irregular', sampling: 'reading' });
  expect(seriesStatistics(series).mean).toBeCloseTo(3, 12);
  expect(load(`${file}\n2021-07-01 00:07,1`).values).toEqual([0, 6, 0, NaN, 1]);
});

test('totals with no unit become their rate when they are given one', () => {
  const { series } = load(day('Gauge', '2021-06-01', [0, 6, 12]), undefined, { samplings: [{ sampling: 'total' }] });
  expect(withUnitGiven(series, 'mm')).toMatchObject({
    quantity: 'depthRate',
    sampling: 'mean',
    members: [Float64Array.of(4, 8, 12)],
  });
});

test('two resolutions are never merged, and one replaces the other only with a warning', () => {
  const { series } = load(day('Flow (m3/s)', '2021-06-01', hours(24)));
  const daily = 'date,Flow (m3/s)\n2021-06-02,5\n2021-06-03,6';
  expect(load(daily, undefined, {}, [series], true).problem).toContain('cannot be merged');
  expect(load(daily, undefined, {}, [series]).warnings).toContain('was hourly, and becomes daily');
  expect(load(day('Flow (m3/s)', '2021-06-02', [0, 1]), undefined, {}, [series], true).values).toEqual([
    ...count(24),
    1,
    2,
  ]);
});

test('pasted times that come twice are taken in turn', () => {
  const start = Date.parse('2021-10-31T00:00Z');
  const target = {
    step: '1h',
    start,
    timeZone: BERLIN,
    member: 0,
    memberCount: 1,
    quantity: 'flow',
    units: 'si',
  } as const;
  const pasted = readPastedValues('2021-10-31 02:00\t1\n2021-10-31 02:00\t2', target);
  expect(pasted).toMatchObject({ value: { edits: [{ day: start }, { day: start + HOUR }] } });
  expect(readPastedValues('2021-10-31 04:30\t1', target)).toEqual({ error: expect.stringContaining('No step') });
});

describe.each(['csv', 'xlsx', 'xml'] as const)('an export as %s reads back the same', (format) => {
  const wave = (length: number, shift = 0) =>
    Float64Array.from(count(length), (at) => (at === 9 ? NaN : at + shift + 0.5));
  const base = { name: 'Gauge', quantity: 'flow', sampling: 'mean', source: '', synthetic: false } as const;
  const kinds = (start: number): TimedSeries[] => {
    const times = Float64Array.from(count(41, 0), (at) => start + 60_000 * (17 * at + (at % 3) ** 2));
    const forecasts = [0, 6].map((later) => ({
      issued: start + later * HOUR,
      start: start + later * HOUR,
      members: [wave(8, later), wave(8, 20)],
    }));
    return [
      correctSeries(
        { ...base, step: '1h', start, members: [wave(30)] },
        [{ day: start + 5 * HOUR, value: 3 }],
        'Typed',
      ),
      { ...base, step: '15min', sampling: 'reading', start, members: [wave(60), wave(60, 1)] },
      { ...base, step: '6h', quantity: 'energy', sampling: 'total', start, members: [wave(12)] },
      { ...base, step: '1h', quantity: 'volume', start, members: [wave(30)] },
      { ...base, step: '1h', quantity: 'number', sampling: 'total', start, members: [wave(30)] },
      { ...base, step: 'irregular', start, times, members: [wave(40)] },
      { ...base, step: '1h', start, members: [wave(14), wave(14)], forecasts },
    ];
  };
  const essence = (series: TimedSeries) => {
    const { name, quantity, step, sampling, start, times, members, forecasts, corrected } = trimmed(series);
    return {
      name,
      quantity,
      step,
      sampling,
      start,
      times,
      values: forecasts ?? members,
      marks: corrected?.map(({ first }) => first),
    };
  };

  test.each([
    ['2021-03-27T20:00Z', BERLIN],
    ['2021-10-30T20:00Z', BERLIN],
    ['2021-10-31T01:00Z', BERLIN],
    ['2021-11-07T01:00Z', 'America/New_York'],
    ['2021-10-30T20:00Z', undefined],
  ])('from %s in %s', async (start, zone) => {
    for (const series of kinds(Date.parse(start)))
      expect(essence(load(await writeSeries([series], format, 'si', undefined, zone), zone).series)).toEqual(
        essence(series),
      );
  });
});

describe.skipIf(withoutReferenceData())('public records at their own step', () => {
  const bytes = (path: string) => readFileSync(referenceFile(path));
  const cells = (path: string) =>
    bytes(path)
      .toString()
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(','));

  test('John Martin’s design flood, counted in hours', () => {
    const { series, values } = load(bytes('john-martin/pmf.csv'), 'America/Denver', { startsAt: '2021-11-05T06:00' });
    expect(series).toMatchObject({ step: '1h', sampling: 'reading', start: Date.parse('2021-11-05T12:00Z') });
    expect(values).toEqual(cells('john-martin/pmf.csv').map(([, cfs]) => expect.closeTo(Number(cfs) * 0.3048 ** 3, 4)));
  });

  test('German prices', () => {
    const { series } = load(bytes('prices/DE.csv'));
    expect([series.step, series.start]).toEqual(['1h', Date.parse('2016-01-04T00:00Z')]);
    expect([...series.members[0]]).toEqual(cells('prices/DE.csv').map(([, price]) => Number(price)));
  });

  test('Mossyrock’s floods, with gaps between them', () => {
    const rows = cells('mossyrock/hourly-events.csv');
    const { series } = load(bytes('mossyrock/hourly-events.csv')).columns.find(({ column }) => /inflow/.test(column))!;
    const at = (time: string) => series.members[0][(Date.parse(`${time}Z`) - series.start) / HOUR];
    expect(
      rows.filter(([time, , cfs]) => cfs !== '' && !(Math.abs(at(time) - Number(cfs) * 0.3048 ** 3) < 1e-9)),
    ).toEqual([]);
    expect(series.members[0].filter(Number.isFinite)).toHaveLength(rows.filter(([, , cfs]) => cfs !== '').length);
  });

  test.each([
    ['formats/fews-15-minutes.xml', { step: '15min', sampling: 'reading' }],
    ['formats/cnrfc-hourly.csv', { step: '1h', count: 361, missing: 0 }],
    [
      'formats/xm-hourly-price-2015.xlsx',
      { step: '1h', start: '2015-01-01T00:00', end: '2015-12-31T23:00', count: 8760 },
    ],
  ])('%s', (path, expected) => {
    expect(inspectReading(readDataFile(bytes(path), path, { keepStep: true })).series[0]).toMatchObject(expected);
  });
});
