import { beforeAll, describe, expect, test } from 'vitest';
import { toDay } from '../../../../../src/core/base/time/dates.ts';
import { asWritten } from '../../../../../src/core/exchange/formats/dss/words.ts';
import { seedRandom, uniform } from '../../../../../src/core/numerics/statistics/random.ts';
import { regularBlocks, writeDss, type Written } from '../../../../support/dss.ts';
import { loadReader, points, read, stored } from './support.ts';

beforeAll(loadReader);

const DAY = 86_400;
const isoAfter = (first: string, seconds: number) =>
  new Date(Date.parse(`${first}Z`) + 1000 * seconds).toISOString().slice(0, 16);
const wavy = (count: number) =>
  Array.from({ length: count }, (_, at) => (at % 17 === 5 ? NaN : (103 + ((at >> 1) % 40)) / 10));
const csv = (heading: string, times: string[], values: number[]) =>
  new TextEncoder().encode(
    [`time,${heading}`, ...times.map((time, at) => `${time},${Number.isNaN(values[at]) ? '' : values[at]}`)].join('\n'),
  );

test('a single gives the decimal that was typed', () => {
  const random = seedRandom(1);
  for (let trial = 0; trial < 2000; trial++) {
    const typed = Number(((uniform(random) - 0.5) * 10 ** (12 * uniform(random) - 6)).toPrecision(6));
    expect(asWritten(Math.fround(typed))).toBe(typed);
    const any = Math.fround(uniform(random) * 10 ** (60 * uniform(random) - 30));
    expect(Math.fround(asWritten(any))).toBe(any);
  }
});

describe.each([7, 6])('version %i', (version) => {
  const write = (records: Written[], options = {}) => writeDss(version, records, options);
  const minute = version === 7 ? 'Minute' : 'MIN';
  const intervals = [
    ...[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30].map((count) => [`${count}${minute}`, 60 * count] as const),
    ...[1, 2, 3, 4, 6, 8, 12].map((count) => [`${count}Hour`, 3600 * count] as const),
    ['1Day', DAY] as const,
  ];

  test.each(intervals)('%s over the edge of a block is the series that CSV gives', (name, step) => {
    const [first, values] = [isoAfter('2020-01-01T00:00', -20 * step), wavy(70)];
    const times = values.map((_, at) => isoAfter(first, at * step));
    const bytes = write(regularBlocks(`/R/DAM/FLOW//${name}/OBS/`, first, step, values).reverse());
    expect(points(bytes)).toEqual({ times, values });
    const text = csv('Flow [cfs]', times, values);
    for (const keepStep of [true, false])
      expect(stored(bytes, { keepStep })).toEqual(stored(text, { keepStep, stamps: 'end' }));
  });

  const quality = (count: number) => Array.from({ length: count }, (_, at) => (at === 8 ? 17 : at === 9 ? 5 : 3));
  test.each([
    ['singles', {}],
    ['doubles', { double: true }],
    ['notes', { notes: new Array<string>(61).fill('ice') }],
    ...(version === 6 ? [1, 2, 3, 4, 5].map((compression) => [`compression ${compression}`, { compression }]) : []),
  ] as [string, Partial<Written>][])('%s hold the same values', (_, form) => {
    const rising = Array.from({ length: 61 }, (_, at) => (at === 30 ? 0 : 2 * at - 41));
    for (const values of [wavy(61), rising, new Array<number>(61).fill(7.5)]) {
      const blocks = regularBlocks('/R/DAM/FLOW//1Hour/OBS/', '2020-02-28T04:00', 3600, values, form);
      expect(points(write(blocks)).values).toEqual(values);
    }
  });

  test.each([
    [false, 'IU'],
    [true, 'IU'],
    [false, 'FW'],
  ])('flags are read (double: %s, revision %s)', (double, revision) => {
    const values = wavy(43);
    const regular = regularBlocks('/R/DAM/FLOW//1Hour/OBS/', '2020-02-01T01:00', 3600, values, {
      double,
      quality: quality(43),
    });
    const irregular = {
      path: '/R/DAM/FLOW/01Feb2020/IR-Month/OBS/',
      seconds: values.map((_, at) => 3600 * (at + 1)),
      values,
      double,
      quality: quality(43),
    };
    for (const bytes of [write(regular, { revision }), write([irregular], { revision })]) {
      expect(points(bytes).values).toEqual(values.with(9, NaN));
      expect(read(bytes).warnings.join()).toMatch(
        /flagged as missing.*1 value flagged as rejected, first at 2020-02-01.09:00/,
      );
    }
  });

  test('every code for a missing value is a gap, as is a block that is not there', () => {
    const path = '/R/DAM/FLOW//1Day/OBS/';
    const blocks = [
      ...regularBlocks(path, '2018-12-28T00:00', DAY, [1, -901, -902, NaN, 2]),
      ...regularBlocks(path, '2020-01-02T00:00', DAY, [3]),
    ];
    const { start, members } = stored(write(blocks), { units: [{ column: 'DAM FLOW', unit: 'm3/s' }], missing: [] });
    expect(start).toBe(toDay('2018-12-27'));
    expect([...members[0]]).toEqual([1, NaN, NaN, NaN, 2, ...new Array<number>(365).fill(NaN), 3]);
  });

  test.each([
    [version === 7 ? '1Month' : '1MON', 120, 1, '2020-02-01', 'month', [1, 2]],
    ['1Year', 100, 20, '2020-01-01', 'month', [...new Array(12).fill(1), ...new Array(12).fill(2)]],
    ['Semi-Month', 240, 3, '2020-02-16', 'day', [...new Array(14).fill(1), ...new Array(15).fill(2)]],
    ['Tri-Month', 360, 4, '2020-02-11', 'day', [...new Array(10).fill(1), ...new Array(9).fill(2)]],
    ['1Week', 522, 1, '2020-01-05', 'day', [...new Array(7).fill(1), ...new Array(7).fill(2)]],
  ])('two means of %s cover their own days', (name, slots, first, start, step, expected) => {
    const path = `/R/DAM/FLOW/01Jan${name === '1Year' ? 2000 : 2020}/${name}/OBS/`;
    const series = stored(
      write([{ path, slots, first, values: [1, 2], unit: 'CMS', dates: ['2020-01-12T00:00', '2020-01-19T00:00'] }]),
    );
    expect([series.step, series.start, [...series.members[0]]]).toEqual([step, toDay(start), expected]);
  });

  test('a yearly offset makes water years, leap years included', () => {
    const bytes = write([
      { path: '/R/DAM/FLOW/01Jan2000/1Year//', slots: 100, first: 19, values: [1, 2], offset: 273 * DAY },
    ]);
    expect(points(bytes).times).toEqual(['2019-10-01T00:00', '2020-10-01T00:00']);
    expect(stored(bytes).start).toBe(toDay('2018-10-01'));
  });

  test('an offset counts from the start of the step', () => {
    const hours = regularBlocks('/R/DAM/FLOW//1Hour//', '2020-02-01T00:00', 3600, [1, 2], { offset: 900 });
    expect(points(write(hours)).times).toEqual(['2020-01-31T23:15', '2020-02-01T00:15']);
    const days = (type: string) =>
      write(regularBlocks('/R/DAM/FLOW//1Day//', '2020-02-02T00:00', DAY, [1, 2], { offset: 7 * 3600, type }));
    expect(stored(days('INST-VAL')).start).toBe(toDay('2020-02-01'));
    expect(read(days('INST-VAL')).warnings.join()).toMatch(/dated within their steps, the first at 2020-02-01.07:00/);
    // Most of the day that ends at 07:00 is the day before.
    expect(stored(days('PER-AVER')).start).toBe(toDay('2020-01-31'));
  });

  test.each([
    ['IR-Day', '05Mar2020', '2020-03-05'],
    ['IR-Month', '01Mar2020', '2020-03-01'],
    ['IR-Year', '01Jan2020', '2020-01-01'],
    ['IR-Decade', '01Jan1890', '1890-01-01'],
    ['IR-Century', '01Jan1900', '1900-01-01'],
    ...(version === 7
      ? [
          ['~1Day', '01Jan2020', '2020-01-01'],
          ['~1Year', '01Jan1900', '1900-01-01'],
        ]
      : []),
  ])('%s is the series that CSV gives', (name, date, day) => {
    const [seconds, values] = [
      [60, 4200, 30_000, DAY],
      [1.1, NaN, 3.3, 4.4],
    ];
    const times = seconds.map((time) => isoAfter(`${day}T00:00`, time));
    for (const double of [false, true]) {
      const bytes = write([
        {
          path: `/R/DAM/ELEV/${date}/${name}//`,
          seconds,
          values,
          double,
          unit: 'FEET',
          type: 'INST-VAL',
          dates: [times[0], times[3]],
        },
      ]);
      expect(points(bytes)).toEqual({ times, values });
      expect(stored(bytes)).toEqual(stored(csv('Level [ft]', times, values), { stamps: 'end' }));
    }
  });

  const hourly = (parameter: string, values: number[], rest: Partial<Written>, first = '2020-01-01T01:00') =>
    write(regularBlocks(`/R/SNOW FLOW LAKE/${parameter}//1Hour//`, first, 3600, values, rest));

  test.each([
    ['FLOW', 'CMS', 'PER-AVER', 'flow', 'mean', '00:00', [1, 3, 6]],
    ['FLOW', 'CMS', 'INST-VAL', 'flow', 'reading', '01:00', [1, 3, 6]],
    ['PRECIP-INC', 'MM', 'PER-CUM', 'depthRate', 'mean', '00:00', [24, 72, 144]],
    ['PRECIP-CUM', 'MM', 'INST-CUM', 'depthRate', 'mean', '01:00', [48, 72]],
    ['VOLUME', 'THOU M3', 'PER-CUM', 'flow', 'mean', '00:00', [1 / 3.6, 3 / 3.6, 6 / 3.6]],
    ['STOR', 'MCM', 'PER-AVER', 'volume', 'mean', '00:00', [1, 3, 6]],
    ['VOLUME', 'MCM', 'INST-VAL', 'volume', 'reading', '01:00', [1, 3, 6]],
    ['TEMP', 'DEG-C', 'INST-VAL', 'temperature', 'reading', '01:00', [1, 3, 6]],
  ])(
    '%s in %s as %s is %s, whatever the place is called',
    (parameter, unit, type, quantity, sampling, start, values) => {
      const series = stored(hourly(parameter, [1, 3, 6], { unit, type }));
      expect(series).toMatchObject({ quantity, sampling, step: '1h', start: Date.parse(`2020-01-01T${start}Z`) });
      expect([...series.members[0]]).toEqual(values.map((value) => expect.closeTo(value, 9)));
    },
  );

  test('one value alone keeps its interval', () => {
    expect(stored(hourly('PRECIP', [2], { unit: 'MM', type: 'PER-CUM' }))).toMatchObject({
      step: '1h',
      members: [Float64Array.of(48)],
    });
  });

  test.each([
    ['UTC', 0],
    ['PST', 8],
    ['GMT-05:00', 5],
    ['Etc/GMT+8', 8],
    ['PST8PDT', 7],
    ['America/Denver', 6],
  ])('a July in the zone %s is %i hours behind UTC', (zone, hours) => {
    const bytes = hourly('FLOW', [1, 2], { zone }, '2020-07-01T01:00');
    expect(stored(bytes).start).toBe(Date.UTC(2020, 6, 1, hours));
    expect(stored(bytes, { timeZone: '+01:00' }).start).toBe(Date.UTC(2020, 6, 1, -1));
  });

  test('a regular series loses no value where its zone changes its clocks, and says so', () => {
    const bytes = hourly('FLOW', [1, 2, 3, 4], { zone: 'America/Denver', unit: 'CMS' }, '2020-03-08T01:00');
    expect(stored(bytes)).toMatchObject({ start: Date.UTC(2020, 2, 8, 7), members: [Float64Array.of(1, 2, 3, 4)] });
    expect(read(bytes).warnings.join()).toMatch(/winter time, UTC-07:00/);
  });

  test('a type or a zone that is not known is named', () => {
    const { warnings } = read(hourly('FLOW', [1, 2], { type: 'PER-MAX', zone: 'Mars' }));
    expect(warnings.join()).toMatch(/the type “PER-MAX”.*zone “Mars” is not known/);
  });

  test('a collection is an ensemble, in the order of its numbers', () => {
    const member = (number: number) =>
      regularBlocks(`/R/DAM/FLOW//6Hour/C:00${number}|HEFS/`, '2020-01-31T18:00', 21_600, [number, 2, 3], {
        unit: 'CMS',
      });
    const bytes = write([1981, 1979, 1980].flatMap(member));
    expect(read(bytes).columns.map(({ path }) => path?.toUpperCase())).toEqual(['/R/DAM/FLOW//6HOUR/C:*|HEFS/']);
    expect(stored(bytes)).toMatchObject({
      memberNames: ['001979', '001980', '001981'],
      members: [1979, 1980, 1981].map((number) => Float64Array.of(number, 2, 3)),
    });
  });

  test.each([
    [{ unit: 'CMS' }, /differ in their unit: “CFS” and “CMS”/],
    [{ type: 'INST-VAL' }, /differ in their type/],
    [{ offset: 60 }, /differ in their time offset/],
  ])('blocks that differ in %o are refused by name, and hold up no other path', (change, reason) => {
    const [january, february] = regularBlocks('/R/DAM/FLOW//1Hour//', '2020-02-01T00:00', 3600, [1, 2]);
    const bytes = write([
      january,
      { ...february, ...change },
      { ...january, path: january.path.replace('DAM', 'WEIR') },
    ]);
    expect(() => read(bytes, { paths: ['DAM', 'WEIR'] })).toThrow(reason);
    expect(read(bytes).columns.map(({ name }) => name)).toEqual(['WEIR FLOW']);
    expect(read(bytes).warnings[0]).toMatch(reason);
  });

  test('an interval that is not standard is refused by name', () => {
    const bytes = write([{ path: '/R/DAM/FLOW/01Jan2020/3DAY//', slots: 122, values: [1, 2] }]);
    expect(() => read(bytes)).toThrow(/the interval 3DAY is not a standard one/);
  });
});

test('weeks of version 7 follow their dates, and are refused where those are no Saturdays', () => {
  const weeks = (first: number, dates: [string, string]) =>
    writeDss(7, [{ path: '/R/DAM/FLOW/01Jan2020/1Week//', first, values: [1, 2], dates }]);
  for (const first of [0, 1])
    expect(points(weeks(first, ['2020-01-12T00:00', '2020-01-19T00:00'])).times[0]).toBe('2020-01-12T00:00');
  expect(() => read(weeks(0, ['2020-01-08T00:00', '2020-01-15T00:00']))).toThrow(/open by a week/);
});

test.each(['EA', 'QF'])('version 6 may have quarter hours in blocks of a day (revision %s)', (revision) => {
  const bytes = writeDss(6, [{ path: '/R/DAM/FLOW/05Mar1990/15MIN//', slots: 96, first: 95, values: [4] }], {
    revision,
    direct: true,
  });
  expect(points(bytes)).toEqual({ times: ['1990-03-06T00:00'], values: [4] });
});
