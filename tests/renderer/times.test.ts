import { describe, expect, test } from 'vitest';
import { unzipSync, strFromU8 } from 'fflate';
import { range } from '../../src/core/base/arrays.ts';
import { fileTable } from '../../src/core/base/tables/file.ts';
import { timeText } from '../../src/core/base/tables/table.ts';
import { tableText } from '../../src/core/base/tables/text.ts';
import { toDay } from '../../src/core/base/time/dates.ts';
import { instantAtPosition, positionsAt } from '../../src/core/base/time/positions.ts';
import { createTimeline } from '../../src/core/base/time/timeline.ts';
import { weekBlocks } from '../../src/core/base/time/weekly-hours.ts';
import { writeWorkbook } from '../../src/core/exchange/formats/write/workbook.ts';
import { differenceOfRuns } from '../../src/core/studies/scenarios/overlay.ts';
import { panelNumbers } from '../../src/renderer/ui/charts/time-numbers.ts';
import { timeTicks } from '../../src/renderer/ui/charts/time-ticks.ts';
import { editedUnit, readEditable } from '../../src/core/exchange/formats/editable-text.ts';
import { readDateAndTime } from '../../src/renderer/ui/controls/typed-times.ts';

const zone = 'Europe/Oslo';
const HOURLY = { unit: 'minute', minutes: 60 } as const;
function hoursOn(date: string) {
  const { instants } = createTimeline(toDay(date), toDay(date), HOURLY, zone);
  return { instants, edges: positionsAt(instants, zone), day: toDay(date) };
}

describe('across a change of the clocks', () => {
  test.each([
    ['2021-03-28', 23, ['28 Mar 2021', '01:00', '03:00', '04:00']],
    ['2021-10-31', 25, ['31 Oct 2021', '01:00', '02:00', '02:00']],
  ])('the axis of %s has %i even hours', (date, count, labels) => {
    const { instants, edges, day } = hoursOn(date);
    expect([...edges]).toEqual(range(count + 1).map((hour) => expect.closeTo(day + hour / count, 9)));
    expect(edges.map((edge) => instantAtPosition(edge, zone))).toEqual(instants);
    const { days, label } = timeTicks([day, edges[4]], 400, { zone });
    expect(days.map(label)).toEqual(labels);
  });

  test('the repeated hour is told apart on the screen and in text, and is a time in a workbook', () => {
    const lines = [{ name: 'Out', edges: hoursOn('2021-10-31').edges, values: range(25) }];
    const table = { name: 'Flow', ...panelNumbers({ name: 'Flow', quantity: 'flow', lines }, undefined, zone) };
    const file = fileTable(table, 'si');
    expect(tableText(table, 'si').rows[3].map(({ text }) => text)).toEqual(['2021-10-31 02:00 (UTC+01:00)', '3']);
    expect(file.rows.slice(2, 4).map(([time]: any) => timeText(time))).toEqual([
      '2021-10-31T02:00+02:00',
      '2021-10-31T02:00+01:00',
    ]);
    const parts: Uint8Array[] = [];
    writeWorkbook([{ ...file, rowCount: 25, batches: [file.rows] }], (bytes) => parts.push(bytes));
    // Excel's day 44500 is 31 October 2021, and the eighth row is of 06:00.
    expect(strFromU8(unzipSync(Buffer.concat(parts))['xl/worksheets/sheet1.xml'])).toContain(
      '<c r="A9" s="5"><v>44500.25</v>',
    );
  });

  test('an hourly run is compared with a daily one by its mean flow and its last level', () => {
    const { edges, day } = hoursOn('2021-10-31');
    const run = (step: any, edges: any, values: number[]): any => ({
      step,
      edges: Float64Array.from(edges),
      traces: new Map(['outflow', 'level'].map((name) => [name, { values: Float64Array.from(values) }])),
    });
    const [hourly, daily] = [run(HOURLY, edges, range(25)), run({ unit: 'day', count: 1 }, [day, day + 1], [10])];
    expect([...differenceOfRuns(hourly, daily, zone).traces.get('outflow')!.values]).toEqual([2]);
    expect([...differenceOfRuns(daily, hourly, zone).traces.get('level')!.values]).toEqual([-14]);
  });

  test('a typed time is on the project’s clocks', () => {
    expect(readDateAndTime('2021-10-31 2:30', zone)).toBe('2021-10-31T02:30+02:00');
    expect(readDateAndTime('2021-10-31 02:30 (UTC+01:00)', zone)).toBe('2021-10-31T02:30+01:00');
    expect(
      ['2 pm', '12:30 AM', '12pm'].map((time) => readDateAndTime(`2021-07-06 ${time}`, zone).slice(11, 16)),
    ).toEqual(['14:00', '00:30', '12:00']);
    expect(() => readDateAndTime('2021-07-06 14 am', zone)).toThrow('Write it like 07:30');
    expect(() => readDateAndTime('2021-03-28 02:30', zone)).toThrow('The clocks skip');
    expect(() => readDateAndTime('2021-03-28 25:00', zone)).toThrow('Write it like 07:30');
  });
});

test.each([
  ['6 h', 'days', 0.25],
  ['90 min', 'days', 0.0625],
  ['50 m³/s an hour', 'flowRamp', 1200],
  ['50 m3/s/h', 'flowRamp', 1200],
  ['50 an hour', 'flowRamp', 1200],
  ['50 m3/s per day', 'flowRamp', 50],
  ['2 cm/h', 'levelRamp', 0.48],
] as const)('“%s” is read', (text, quantity, value) => {
  expect(readEditable(text, quantity, 'si')).toEqual({ value: expect.closeTo(value, 12) });
});

test('in an hourly project a bare ramp is by the hour, and a duration is shown in the unit that suits it', () => {
  const units = { units: 'si', step: HOURLY } as const;
  expect(readEditable('50', 'flowRamp', units)).toEqual({ value: 1200 });
  expect(readEditable('50 m³/s', 'flowRamp', units)).toHaveProperty('error');
  expect([0.0625, 0.25, 2].map((days) => editedUnit(days, 'days', units).symbol)).toEqual(['minutes', 'hours', 'days']);
});

test('the picture of a week shows the first row that holds, and a night that runs into Monday', () => {
  const [monday] = weekBlocks([
    { days: ['monday'], from: '05:00', to: '07:30' },
    { days: ['sunday'], from: '22:00', to: '06:00' },
  ]);
  expect(monday).toEqual([
    { row: 1, from: 0, to: 300 },
    { row: 0, from: 300, to: 450 },
  ]);
});
