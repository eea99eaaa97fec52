import { describe, expect, test } from 'vitest';
import { cwms, features, load, loadTimed, waterServices } from './binary-support.ts';
import { brief, rounded } from './support.ts';

const inCms = (...cfs: number[]) => rounded(cfs.map((value) => value * 0.028316846592));

describe('USGS', () => {
  test('daily values have their unit, their gaps and their qualifiers', async () => {
    const { first, warnings } = await load(
      waterServices([
        ['2020-01-01T00:00:00.000', '10', 'e'],
        ['2020-01-02T00:00:00.000', '-999999', 'Ice'],
        ['2020-01-03T00:00:00.000', '30', 'P'],
      ]),
    );
    expect([first.name, ...brief(first)]).toEqual([
      'MILL CREEK Streamflow',
      'flow',
      'day',
      '2020-01-01',
      ...inCms(10, NaN, 30),
    ]);
    expect(warnings).toMatch(/1 value flagged as estimated.*\n.*1 value flagged as provisional/);
  });

  test('readings keep their instants when the clocks go back', async () => {
    const times = ['00:00:00.000-04:00', '01:00:00.000-04:00', '01:00:00.000-05:00', '02:00:00.000-05:00'];
    const [series] = await loadTimed(
      waterServices(
        times.map((time, at) => [`2020-11-01T${time}`, `${at}`]),
        { statistic: '00000' },
      ),
    );
    expect(series).toMatchObject({ step: '1h', start: Date.UTC(2020, 10, 1, 4), sampling: 'reading' });
    expect(rounded(series.members[0])).toEqual(inCms(0, 1, 2, 3));
  });

  test('features come in any order, and a further page is told of', async () => {
    const { first, warnings } = await load(
      features(
        [
          ['2020-01-03', '30', 'ESTIMATED'],
          ['2020-01-01', '10'],
          ['2020-01-02', null, 'ICE'],
        ],
        {},
        [{ rel: 'next' }],
      ),
    );
    expect([first.name, ...brief(first)]).toEqual([
      'USGS-01234567 Streamflow',
      'flow',
      'day',
      '2020-01-01',
      ...inCms(10, NaN, 30),
    ]);
    expect(warnings).toMatch(/only one page.*\n.*flagged as estimated/);
  });

  test('a maximum is not passed off as a mean', async () => {
    const answers = ['00001', '00003'].map((code) => features([['2020-01-01', '1']], { statistic_id: code }));
    const { names, warnings } = await load(`[${answers.join()}]`);
    expect(names).toEqual(['USGS-01234567 Streamflow, Maximum', 'USGS-01234567 Streamflow, Mean']);
    expect(warnings).toMatch(/holds the maximum of each day/);
  });
});

describe('CWMS', () => {
  // The clocks go forward on the 8th.
  const midnights = ['2020-03-07T06:00Z', '2020-03-08T06:00Z', '2020-03-09T05:00Z', '2020-03-10T05:00Z'];
  const daily = (name: string, unit: string, values: (number | null)[], qualities: number[] = []) =>
    cwms(
      name,
      unit,
      values.map((value, at) => [midnights[at], value, qualities[at]]),
    );

  test.each([
    ['KEYS.Flow-Res In.Ave.~1Day.1Day.Rev', 'cms', ['flow', 'day', '2020-03-06', 1, 2, 4, 8]],
    ['KEYS.Flow.Ave.1Day.1DayBOP.Rev', 'cms', ['flow', 'day', '2020-03-07', 1, 2, 4, 8]],
    ['KEYS.Elev.Inst.~1Day.0.Rev', 'm', ['level', 'day', '2020-03-06', 1, 2, 4, 8]],
    ['KEYS.Stor.Inst.~1Day.0.Rev', 'mcm', ['volume', 'day', '2020-03-06', 1, 2, 4, 8]],
    ['KEYS.Precip-Inc.Total.~1Day.1Day.Rev', 'mm', ['depthRate', 'day', '2020-03-06', 1, 2, 4, 8]],
    ['KEYS.Precip-Cuml.Inst.~1Day.0.Rev', 'mm', ['depthRate', 'day', '2020-03-07', 1, 2, 4]],
  ])('%s is dated by its local days', async (name, unit, expected) =>
    expect(brief((await load(daily(name, unit, [1, 2, 4, 8]))).first)).toEqual(expected),
  );

  test('missing and rejected values are gaps, and questionable ones are told of', async () => {
    const { first, warnings } = await load(
      daily('A.Flow.Ave.1Day.1Day.Rev', 'cfs', [1, 0, 7, 4], [3, 5, 17, -2147483639]),
    );
    expect(rounded(first.members[0])).toEqual(inCms(1, NaN, NaN, 4));
    expect(warnings).toMatch(/1 value that CWMS rejected.*\n.*1 value flagged as questionable/);
  });

  test('an hourly mean is of the hour before its time', async () => {
    const rows = ['07', '08', '09'].map((hour): [string, number] => [`2020-03-08T${hour}:00Z`, 1]);
    const [series] = await loadTimed(cwms('A.Flow.Ave.1Hour.1Hour.Rev', 'cfs', rows));
    expect(series).toMatchObject({
      step: '1h',
      start: Date.UTC(2020, 2, 8, 6),
      sampling: 'mean',
      members: [{ length: 3 }],
    });
  });
});

test.each([
  [waterServices([]), /holds no values/],
  [waterServices([['soon', '1']]), /“soon” where a date should be/],
  [waterServices([['2020-01-01', '1']]).slice(0, -9), /damaged or cut short/],
  ['{"value": {"timeSeries": [{}]}}', /its “sourceInfo” is missing/],
  ['{"type": "FeatureCollection", "features": [{"properties": {"name": "A"}}]}', /holds places/],
  ['{"message": "Not found."}', /only a message: “Not found.”/],
  ['{"time-series": {}}', /Ask the service for version 2/],
  [cwms('A.Precip.Total.1Hour.1Day.Rev', 'in', [['2020-01-01', 1]]), /do not add up/],
  ['[{"date": "2020-01-01"}]', /not a time series from USGS/],
])('%s is refused with its cause', (text, message) => expect(load(text)).rejects.toThrow(message));
