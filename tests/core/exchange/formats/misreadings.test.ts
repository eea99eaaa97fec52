// Files that would pass for something else, and give a wrong number that looks right.
import { describe, expect, test } from 'vitest';
import { SHORT_MONTH_NAMES as MONTHS } from '../../../../src/core/base/time/dates.ts';
import { ACRE_FOOT, CUBIC_FOOT } from '../../../../src/core/base/units/quantities.ts';
import { brief, count, dateAfter, lines, pad, read, rounded } from './support.ts';

test.each<[string, string, number]>([
  ['Storage in thousands of acre-feet', 'volume', 1e4 * ACRE_FOOT],
  ['"Storage, million acre-feet"', 'volume', 1e7 * ACRE_FOOT],
  ['Storage billion m3', 'volume', 1e4],
  ["Storage ('000 ML)", 'volume', 10],
  ['Storage (m³ × 10⁶)', 'volume', 10],
  ['Flow x1000 cfs', 'flow', 1e4 * CUBIC_FOOT],
  ['Caudal (miles de m3/h)', 'flow', 1e4 / 3600],
  ['Energy million kWh', 'energy', 10],
  ['Rain 0.1 mm', 'depthRate', 1],
  ['Air temperature (tenths of °F)', 'temperature', (-31 * 5) / 9],
  ['Gauge 2 m3/s', 'flow', 10],
  ['Old Mill m3/s', 'flow', 10],
  ['Lake Pepin MN acre-ft', 'volume', 10 * ACRE_FOOT],
  ['Turbine (1000 kW)', 'number', 10],
  ['Q l/s km2', 'number', 10],
])('a multiplier beside a unit: %s', (heading, quantity, value) => {
  expect(brief(read(`Date,${heading}\n2020-01-01,10`).first)).toEqual([
    quantity,
    'day',
    '2020-01-01',
    ...rounded([value]),
  ]);
});

test.each(['Daily flow, in thousands of m3/day', 'Flow in thousand m3/day as measured'])(
  'a multiplier in the title %s',
  (title) => {
    const { series } = read(`${title}\nDate,A,B,C\n2020-01-01,86.4,86.4,86.4`);
    expect(series.map(({ name, members }) => [name, ...rounded(members[0])])).toEqual([
      ['A', 1],
      ['B', 1],
      ['C', 1],
    ]);
  },
);

test('RiverWare: a row of scales, and the time before the date', () => {
  const rows = lines(3, (day) => `24:00 January ${day + 1}, 2000\t5\t${day === 1 ? -9999 : 20}`);
  const { series, names } = read(`Slot\tLake.Inflow\tLake.Storage\nUnits\tcms\tm3\nScale\t1\t1,000,000\n${rows}`);
  expect(names).toEqual(['Lake.Inflow', 'Lake.Storage']);
  expect(series.map(brief)).toEqual([
    ['flow', 'day', '2000-01-01', 5, 5, 5],
    ['volume', 'day', '2000-01-01', 20, NaN, 20],
  ]);
});

test('HEC-DSSVue: neither the ordinates nor the type are series or names', () => {
  const rows = lines(12, (day) => `${day + 1}\t${pad(day + 1)} Jan 2000, 24:00\t5.0`);
  expect(read(`Ordinate\tDate / Time\tLAKE FLOW\nUnits\t\tcms\nType\t\tPER-AVER\n${rows}`).names).toEqual([
    'LAKE FLOW',
  ]);
});

describe('a column of years that run from October', () => {
  const rows = (label: (year: number) => string, months = 24) =>
    count(months, 0).map((index) => `${label(Math.floor(index / 12))},${MONTHS[(index + 9) % 12]},${index + 1}`);
  const expected = (months = 24) => ['number', 'month', '2000-10-01', ...count(months)];
  const plain = rows((year) => `${2001 + year}`);

  test('water years, in either order, or only one', () => {
    expect(brief(read(['Water year,Month,Q', ...plain].join('\n')).first)).toEqual(expected());
    expect(brief(read(['WY,Month,Q', ...plain.toReversed()].join('\n')).first)).toEqual(expected());
    expect(brief(read(['WY,Month,Q', ...plain.slice(0, 12)].join('\n')).first)).toEqual(expected(12));
  });

  test('with the month at which they change missing', () => {
    const { first } = read(['WY,Month,Q', ...plain.toSpliced(12, 1)].join('\n'));
    expect(brief(first)).toEqual(expected().with(15, NaN));
  });

  test('pairs of years, which could pass for months', () => {
    const text = ['Year,Month,Q', ...rows((year) => `${2000 + year}/0${1 + year}`)].join('\n');
    expect(brief(read(text).first)).toEqual(expected());
  });

  test('across the top, with the months down the side', () => {
    const body = lines(12, (index) => `${MONTHS[(index + 9) % 12]},${index + 1},${index + 13}`);
    expect(brief(read(`Month,1990/91,1991/92\n${body}`).first)).toEqual(expected().with(2, '1990-10-01'));
    expect(() => read(`Month,2001,2002\n${body}`)).toThrow('--year-label');
  });

  test('is not enough to date a count of days', () => {
    expect(() => read(`WY,Day,Q\n${lines(40, (day) => `2001,${day + 1},1`)}`)).toThrow('when that year begins');
  });

  test('asks where the heading does not say', () => {
    const text = ['Year,Month,Q', ...plain].join('\n');
    expect(() => read(text)).toThrow('--year-label');
    expect(brief(read(text, { yearLabel: 'end' }).first)).toEqual(expected());
  });

  test('is not seen in a few rows out of order', () => {
    expect(brief(read('Year,Month,Q\n2001,3,3\n2001,1,1\n2001,2,2').first)).toEqual([
      'number',
      'month',
      '2001-01-01',
      1,
      2,
      3,
    ]);
  });

  test('is not seen in calendar years of two stations', () => {
    const text = `Station,Year,Month,Q\n${lines(22, (index) => `${index < 10 ? 'A' : 'B'},2001,${((index + 2) % 12) + 1},1`)}`;
    expect(read(text).series.map((each) => brief(each)[2])).toEqual(['2001-03-01', '2001-01-01']);
  });
});

test.each([
  ['Year,Week,Q\n2020,52,1\n2020,53,2\n2021,1,3', 'day', '2020-12-21', 21],
  ['Week,Q\n2019-W52,1\n2020-W01,2\n2020-W02,3', 'day', '2019-12-23', 21],
  ['Quarter,Q\n2020-Q3,1\n2020-Q4,2\n2021-Q1,3', 'month', '2020-07-01', 9],
])('weeks and quarters: %j', (text, step, start, length) => {
  const values = count(length, 0).map((index) => 1 + Math.floor((3 * index) / length));
  expect(brief(read(text).first)).toEqual(['number', step, start, ...values]);
});

test('volumes dated on the last working day of each month are those of months', () => {
  const days = ['01-29', '02-26', '03-31', '04-30', '05-31', '06-30', '07-30'];
  const { first } = read(`Date,Inflow (hm3)\n${days.map((day) => `2021-${day},2.6784`).join('\n')}`);
  expect(brief(first).slice(0, 4)).toEqual(['flow', 'month', '2021-01-01', 1]);
});

test('a monthly part of a daily record is pointed out', () => {
  const text = `Date,Q\n${lines(12, (month) => `2019-${pad(month + 1)}-01,31`)}\n${lines(30, (day) => `${dateAfter(day)},1`)}`;
  expect(read(text).warnings).toContain('values a month from 2019-01-01');
});

test('the hourly days of a record that is mostly by the quarter of an hour are kept', () => {
  const day = (offset: number, minutes: number) =>
    lines(
      1440 / minutes,
      (index) =>
        `${dateAfter(offset)} ${pad(Math.floor((index * minutes) / 60))}:${pad((index * minutes) % 60)},${minutes / 60},2`,
    );
  const { series } = read(['Time,Rain (mm),Flow (m3/s)', day(0, 60), day(1, 15), day(2, 15)].join('\n'));
  expect(series.map(brief)).toEqual([
    ['depthRate', 'day', '2020-01-01', 24, 24, 24],
    ['flow', 'day', '2020-01-01', 2, 2, 2],
  ]);
});

test('the means of months below a table of days are not days', () => {
  const { first, warnings } = read(
    `Date,Q\n${lines(20, (day) => `${dateAfter(day, 2020, 2)},5`)}\n\n2019-12,7\n2020-01,9`,
  );
  expect(brief(first)).toEqual(['number', 'day', '2020-02-01', ...Array(20).fill(5)]);
  expect(warnings).toContain('“2019-12”');
});

test('dates that a spreadsheet half swapped are swapped back, and a sound mixture is left', () => {
  const text = (early: (month: string, day: string) => string) =>
    `Date,Q\n${lines(60, (index) => {
      const [, month, day] = dateAfter(index).split('-');
      return `${Number(day) > 12 ? `${day}/${month}/2020` : early(month, day)},${index + 1}`;
    })}`;
  const [swapped, sound] = [
    text((month, day) => `2020-${day}-${month}`),
    text((month, day) => `2020-${month}-${day}`),
  ].map((each) => read(each));
  for (const { first } of [swapped, sound]) expect(brief(first)).toEqual(['number', 'day', '2020-01-01', ...count(60)]);
  expect([swapped.warnings, sound.warnings]).toEqual([expect.stringContaining('swapped back'), '']);
});

test('a date out of turn is pointed out', () => {
  const text = `Date,Q\n${lines(20, (day) => `${dateAfter(day, day === 9 ? 2021 : 2020)},5`)}`;
  expect(read(text).warnings).toBe('The date 2021-01-10 stands between 2020-01-09 and 2020-01-11. Is it mistyped?');
});

test('WaterML 1 gives the unit of its values, and then others', () => {
  const unit = (name: string, code: number) =>
    `<unit><unitAbbreviation>${name}</unitAbbreviation><unitCode>${code}</unitCode></unit>`;
  const series = (name: string) =>
    `<timeSeries><variable>${unit(name, 35)}<timeScale>${unit('min', 102)}</timeScale></variable><values><value dateTime="2020-01-01T00:00:00">1</value></values></timeSeries>`;
  const found = read(`<timeSeriesResponse xmlns="a">${series('cfs')}${series('ft')}</timeSeriesResponse>`).series;
  expect(found.map(({ quantity }) => quantity)).toEqual(['flow', 'level']);
});

test('PI-XML says that daily totals are dated at their end, and that values are unreliable', () => {
  const header = '<type>accumulative</type><timeStep unit="second" multiplier="86400"/><units>mm</units>';
  const text = `<TimeSeries><series><header>${header}</header><event date="2020-01-02" value="3" flag="6"/></series></TimeSeries>`;
  expect(read(text).warnings).toMatch(/unreliable[^]*--stamps start/);
  expect(brief(read(text).first)).toEqual(['depthRate', 'day', '2020-01-01', 3]);
  expect(brief(read(text, { stamps: 'start' }).first)).toEqual(['depthRate', 'day', '2020-01-02', 3]);
});

test.each(['n/a', '', 'Mean'])('a first row of values dated %j is no part of the names', (label) => {
  const { names, warnings } = read(
    `Date,Flow (m3/s),Level (m)\n${label},5,7\n${lines(5, (day) => `${dateAfter(day)},6,8`)}`,
  );
  expect([names, warnings]).toEqual([['Flow', 'Level'], 'Row 2 has numbers but no date. It was left out.']);
});

test('a count beside the month is not of days, if it starts again every third row', () => {
  const text = (heading: string) =>
    `Year,Month,${heading},Q\n${lines(6, (index) => `2001,${index < 3 ? 4 : 5},${(index % 3) + 1},${index}`)}`;
  const days = [10, 10, 10, 10, 10, 11].flatMap((length, value) => Array(length).fill(value));
  expect(brief(read(text('Dekad')).first)).toEqual(['number', 'day', '2001-04-01', ...days]);
  expect(() => read(text('Turbine'))).toThrow('has the date 2001-04-01 twice');
});

test('hours from 01:00 to midnight may be dated at their end', () => {
  const text = `Time,Rain (mm)\n${lines(48, (hour) => `${dateAfter(Math.floor((hour + 1) / 24))} ${pad((hour + 1) % 24)}:00,1`)}`;
  expect(read(text).warnings).toContain('--stamps end');
  expect(brief(read(text, { stamps: 'end' }).first)).toEqual(['depthRate', 'day', '2020-01-01', 24, 24]);
});
