import { expect, test } from 'vitest';
import { brief, count, dateAfter, read } from './support.ts';

const DAYS = count(20, 0);
const shuffled = (rows: string[]) => rows.map((_, at) => rows[(at * 7) % rows.length]).join('\n');
const hash = (number: number) => `abcdef${String(number).padStart(26, '0')}`;

function usgs(series: [site: number, parameter: string, statistic: string, unit: string][]) {
  const rows = series.flatMap(([site, parameter, statistic, unit], at) =>
    DAYS.map(
      (day) =>
        `${-90.5 - site},${40.25 + site},${hash(100 * at + day)},${hash(at)},USGS-0${site},${parameter},${statistic},${dateAfter(day)},${100 * (at + 1) + day},${unit},Approved,,2024-05-0${1 + (day % 9)} 10:00:00+00:00`,
    ),
  );
  const header =
    'x,y,id,time_series_id,monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure,approval_status,qualifier,last_modified';
  const { series: found } = read(`${header}\n${shuffled(rows)}`);
  return Object.fromEntries(found.map((each) => [each.name, [each.quantity, each.members[0].length, brief(each)[3]]]));
}

test('USGS in any order is one series, with no coordinates', () => {
  expect(usgs([[1, '00060', '00003', 'ft^3/s']])).toEqual({ 'USGS-01 Discharge': ['flow', 20, 2.831684659] });
});

test('USGS is split by site, parameter and statistic, in words', () => {
  expect(
    usgs([
      [1, '00060', '00003', 'ft^3/s'],
      [1, '00065', '00003', 'ft'],
      [2, '00060', '00003', 'ft^3/s'],
    ]),
  ).toEqual({
    'USGS-01 Discharge': ['flow', 20, 2.831684659],
    'USGS-01 Gage height': ['level', 20, 60.96],
    'USGS-02 Discharge': ['flow', 20, 8.495053978],
  });
  expect(
    usgs([
      [1, '10', '1', 'degC'],
      [1, '10', '2', 'degC'],
    ]),
  ).toEqual({ maximum: ['temperature', 20, 100], minimum: ['temperature', 20, 200] });
});

test.each([
  ['id', (day: number, at: number) => 5000 + 2 * day + at],
  ['OBJECTID', (day: number, at: number) => 5000 + 2 * day + at],
  ['record_id', (day: number, at: number) => `R${day}-${at}`],
  ['visit id', (day: number) => `V${day}`],
])('%s names no series, nor do the details of a station', (heading, identify) => {
  const rows = ['Upper', 'Lower'].flatMap((station, at) =>
    DAYS.map((day) => `${identify(day, at)},${station},${46.5 + at},${812.5 + at},${dateAfter(day)},${day + at},m3/s`),
  );
  const { series } = read(`${heading},station,dec_lat_va,drainage_area,date,value,unit\n${shuffled(rows)}`);
  expect(Object.fromEntries(series.map((each) => [each.name, brief(each).slice(3)]))).toEqual({
    Upper: DAYS,
    Lower: DAYS.map((day) => day + 1),
  });
});

test('a value given twice under two identifiers is asked about', () => {
  const rows = DAYS.map((day) => `r${day},${dateAfter(day)},${day}`);
  expect(() => read(`id,date,value\n${shuffled(rows)}\nr99,2020-01-05,7`)).toThrow('2020-01-05 twice');
});

test.each(['Upper.', 'Ｕｐｐｅｒ'])('%s is the same station as Upper', (spelling) => {
  const text = `Station,Date,Value\n${spelling},2020-01-01,1\nLower,2020-01-01,2\nUpper,2020-01-02,3`;
  expect(read(text).names).toEqual(['Upper', 'Lower']);
});

test('a key that only one row has is pointed out', () => {
  const rows = DAYS.map((day) => `${day === 4 ? 'Uper' : 'Upper'},${dateAfter(day)},${day}`);
  expect(read(`Station,Date,Value\n${rows.join('\n')}`).warnings).toContain('Only row 6, column A has “Uper”');
});

test('a spreadsheet’s serial dates and decimal commas are read, whatever the time of revision', () => {
  const rows = DAYS.map((day) => `-90,25;${43_831 + day};1.0${10 + day};2024-05-01 10:${10 + day}:00`);
  const { first } = read(`longitude;time;value;last_modified\n${shuffled(rows)}`);
  expect(brief(first).slice(1, 5)).toEqual(['day', '2020-01-01', 1010, 1011]);
});

test('columns called X and Y that vary are values', () => {
  expect(read(`Date,X,Y\n${DAYS.map((day) => `${dateAfter(day)},${day}.5,${day}.25`).join('\n')}`).names).toEqual([
    'X',
    'Y',
  ]);
});
