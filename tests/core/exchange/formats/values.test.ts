import { describe, expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { inspectReading } from '../../../../src/core/exchange/formats/inspect.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { brief, bytesOf, count, dateAfter, lines, pad, read } from './support.ts';

const daily = (heading: string, cells: (string | number)[]) =>
  `Date;${heading}\n${lines(cells.length, (index) => `${dateAfter(index)};${cells[index]}`)}`;
const valuesOf = (...input: Parameters<typeof read>) => brief(read(...input).first).slice(3);

describe('missing values', () => {
  test('12, -999999, Ice, a blank and -3 has three gaps, found before the unit is converted', () => {
    const text = daily('Flow (cfs)', [12, -999999, 'Ice', '', -3]);
    expect(valuesOf(text)).toEqual([0.3398021591, NaN, NaN, NaN, -0.08495053978]);
    const { series, warnings } = inspectReading(readDataFile(bytesOf(text), 'file'));
    expect(series[0]).toMatchObject({ count: 2, missing: 3 });
    expect(warnings.join()).toMatch(/Ice.*row 4.*-999999/);
  });

  test('a usual code is a value where the record comes near it', () => {
    expect(valuesOf(daily('Net', [5, -99, 7]))).toEqual([5, NaN, 7]);
    expect(valuesOf(daily('Net', [-80, -99, 7]))).toEqual([-80, -99, 7]);
    expect(valuesOf(daily('Q', [5, 9999, 7]))).toEqual([5, NaN, 7]);
    expect(valuesOf(daily('Q', [8000, 9999, 7]))).toEqual([8000, 9999, 7]);
  });

  test('the file or the user can give the codes', () => {
    expect(valuesOf(`# missing values are -1\n${daily('Q', [5, -1, 7])}`)).toEqual([5, NaN, 7]);
    expect(valuesOf(daily('Q', [5, 0, -999]), { missing: [0] })).toEqual([5, NaN, -999]);
    expect(read(daily('Q', [5, -1, -1, -1, 7])).warnings).toMatch(/only negative value is -1/);
  });

  test('errors, infinities and bounds are gaps, and named', () => {
    const { first, warnings } = read(daily('Q', [1, '#DIV/0!', 'inf', '<0.1', '1e999', '2k', 2, 3, 4]));
    expect(brief(first).slice(3)).toEqual([1, NaN, NaN, NaN, NaN, NaN, 2, 3, 4]);
    expect(warnings).toMatch(/5 cells.*#DIV\/0!/);
  });

  test('an absent 29 February is filled and marked; a blank one is a gap', () => {
    const { first, warnings } = read('Date,Q\n2020-02-27,1\n2020-02-28,2\n2020-03-01,4');
    expect(brief(first).slice(3)).toEqual([1, 2, 3, 4]);
    expect(first.filled).toMatchObject([{ first: toDay('2020-02-29'), last: toDay('2020-02-29') }]);
    expect(warnings).toMatch(/29 February/);
    expect(valuesOf('Date,Q\n2020-02-28,2\n2020-02-29,\n2020-03-01,4')).toEqual([2, NaN, 4]);
  });
});

describe('units', () => {
  test.each<[string, string, number]>([
    ['Q [m^3/s]', 'flow', 1],
    ['Q (m3 s-1)', 'flow', 1],
    ['Q_cms', 'flow', 1],
    ['Débit en l/s', 'flow', 0.001],
    ['Q, ft³/s', 'flow', 0.028316846592],
    ['Q (cubic feet per second)', 'flow', 0.028316846592],
    ['Q (kcfs)', 'flow', 28.316846592],
    ['Q (ML/day)', 'flow', 1000 / 86400],
    ['Q (m3/h)', 'flow', 1 / 3600],
    ['Q (TAF/day)', 'flow', 1233481.83754752 / 86400],
    ['Inflow (hm3)', 'flow', 1e6 / 86400],
    ['Storage (Mm3)', 'volume', 1],
    ['Storage (10^6 m3)', 'volume', 1],
    ['Storage (1000 m³)', 'volume', 0.001],
    ['Storage (acre-feet)', 'volume', 0.00123348183754752],
    ['Cota (m s.n.m.)', 'level', 1],
    ['Pool (ft NAVD88)', 'level', 0.3048],
    ['Stage (mm)', 'level', 0.001],
    ['Rain (in)', 'depthRate', 25.4],
    ['Rain (mm/h)', 'depthRate', 24],
    ['Snow (cm)', 'depth', 10],
    ['Air (°F)', 'temperature', -155 / 9],
    ['tmax_C', 'temperature', 1],
    ['Output (kW)', 'power', 0.001],
    ['Output (MWh)', 'energy', 0.001],
    ['Output (GWh/day)', 'power', 1000 / 24],
    ['Price (€/MWh)', 'price', 1],
    ['Station C', 'number', 1],
    ['Flow in', 'number', 1],
    ['Sediment kg/m3', 'number', 1],
    ['Porce II (CC)', 'number', 1],
    ['Gate M', 'number', 1],
    ['cf', 'number', 1],
    ['Q_ML', 'number', 1],
    ['Q_GW', 'number', 1],
    ['Storage_ML', 'volume', 0.001],
  ])('%s', (heading, quantity, value) => {
    const { first } = read(daily(heading, [1, 1]));
    expect(first.quantity).toBe(quantity);
    expect(first.members[0][0]).toBeCloseTo(value, 10);
  });

  test('the user can give a unit, but not an unknown one', () => {
    expect(valuesOf(daily('Río', [1000]), { units: [{ column: 'rio', unit: 'l/s' }] })).toEqual([1]);
    expect(() => read(daily('Q', [1]), { units: [{ column: 'Q', unit: 'furlongs' }] })).toThrow(
      /furlongs.*not a known unit/,
    );
    expect(() => read(daily('Q', [1]), { units: [{ column: 'R', unit: 'cfs' }] })).toThrow(/no column “R”/);
  });

  test('cells in two units are refused', () => {
    expect(() => read(daily('Level', ['1 m', '3 ft']))).toThrow(/mixes the units m and ft/);
  });

  test("a title's unit does not go to a column that measures something else", () => {
    const { series } = read('Flows in m3/s\nDate,Upper,Temperature\n2020-01-01,1,2');
    expect(series.map(({ quantity }) => quantity)).toEqual(['flow', 'number']);
  });
});

describe('steps', () => {
  test('monthly volumes become a steady flow', () => {
    const flow = valuesOf('Month,Inflow (hm3)\n2023-01,2.6784\n2023-02,2.4192\n2024-02,2.5056');
    expect([flow[0], flow[1], flow.at(-1)]).toEqual([1, 1, 1]);
  });

  const hourly = (heading: string, hours: number[]) =>
    `Time,${heading}\n${hours.map((hour) => `${dateAfter(Math.floor(hour / 24))} ${pad(hour % 24)}:00,${hour}`).join('\n')}`;
  test('by the hour, a rate is averaged, an amount added up, and a level taken last', () => {
    expect(valuesOf(hourly('Q (m3/s)', count(48, 0)))).toEqual([11.5, 35.5]);
    expect(valuesOf(hourly('Rain (mm)', count(48, 0)))).toEqual([276, 852]);
    expect(valuesOf(hourly('Output (GWh)', count(48, 0)))).toEqual([276, 852]);
    expect(valuesOf(hourly('Level (m)', count(48, 0)))).toEqual([23, 47]);
  });

  test('hours dated at their end belong to the day that they close', () => {
    expect(valuesOf(hourly('Rain (mm)', count(48)), { stamps: 'end' })).toEqual([300, 876]);
    expect(
      valuesOf(
        `Date,Hour,Rain (mm)\n${lines(48, (index) => `${dateAfter(Math.floor(index / 24))},${(index % 24) + 1},${index + 1}`)}`,
      ),
    ).toEqual([300, 876]);
  });

  test('a day with hours missing has no total; its mean is marked, or a gap below half', () => {
    const hours = [...count(24, 0), ...count(18, 24), ...count(6, 48), ...count(24, 72)];
    expect(valuesOf(hourly('Rain (mm)', hours))).toEqual([276, NaN, NaN, 2004]);
    const { first } = read(hourly('Q (m3/s)', hours));
    expect(brief(first).slice(3)).toEqual([11.5, 32.5, NaN, 83.5]);
    expect(first.filled).toMatchObject([{ first: toDay('2020-01-02'), last: toDay('2020-01-02') }]);
  });

  test('irregular readings are weighted by how long each holds', () => {
    expect(
      valuesOf('Time,Q\n2020-01-01 00:00,10\n2020-01-01 18:00,100\n2020-01-01 18:30,100\n2020-01-01 20:00,100'),
    ).toEqual([32.5]);
  });

  test('the hour that a clock repeats in autumn is no conflict', () => {
    const hours = [0, 1, 2, 2, ...count(21, 3)];
    const text = (offset: (index: number) => string) =>
      `Time,Q\n${lines(25, (index) => `2020-10-25T${pad(hours[index])}:00${offset(index)},${index === 2 ? 4 : index === 3 ? 6 : 5}`)}`;
    expect(valuesOf(text(() => ''))).toEqual([5]);
    expect(read(text((index) => (index < 3 ? '+02:00' : '+01:00'))).warnings).not.toMatch(/twice/);
  });

  test('weeks and dekads keep their volume', () => {
    expect(valuesOf(`Date,Inflow (hm3)\n${lines(3, (week) => `${dateAfter(7 * week)},0.6048`)}`)).toEqual(
      Array(21).fill(1),
    );
    expect(
      valuesOf('Date,Inflow (hm3)\n2020-01-01,0.864\n2020-01-11,0.864\n2020-01-21,0.9504\n2020-02-01,0.864'),
    ).toEqual(Array(41).fill(1));
    expect(brief(read(`Week ending,Q\n${lines(3, (week) => `${dateAfter(6 + 7 * week)},1`)}`).first).slice(2)).toEqual([
      '2020-01-01',
      ...Array(21).fill(1),
    ]);
  });

  test('a weekly level stays on its date', () => {
    expect(valuesOf(`Date,Level (m)\n${lines(3, (week) => `${dateAfter(7 * week)},${week}`)}`).slice(0, 8)).toEqual([
      0,
      NaN,
      NaN,
      NaN,
      NaN,
      NaN,
      NaN,
      1,
    ]);
  });

  test('a storage on the first of the month can be that at the end of the month before', () => {
    const text = 'Date,Storage (hm3)\n2020-02-01,1\n2020-03-01,2';
    expect(read(text).warnings).toMatch(/--stamps end/);
    expect(brief(read(text, { stamps: 'end' }).first)).toEqual(['volume', 'month', '2020-01-01', 1, 2]);
  });

  test('a yearly volume is spread over its months', () => {
    expect(valuesOf('Year,Inflow (hm3)\n2023,31.536\n2024,31.6224')).toEqual(Array(24).fill(1));
  });
});
