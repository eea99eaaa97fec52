import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { dayOf, startOfMonth, toDay, type Day } from '../src/core/base/time/dates.ts';
import type { Series } from '../src/core/base/series/series.ts';
import { ACRE_FOOT, DAY_VOLUME, type Quantity } from '../src/core/base/units/quantities.ts';
import { referenceFile } from '../tests/support/reference-data.ts';
import { baskatong } from '../tests/support/saguenay.ts';

function readRows(...path: string[]): string[][] {
  return Papa.parse<string[]>(readFileSync(referenceFile(...path), 'utf8'), { skipEmptyLines: true }).data;
}

const numberIn = (cell: string): number => (cell === '' ? NaN : Number(cell));

function daily(name: string, quantity: Quantity, days: Day[], values: number[]): Series {
  const member = new Float64Array(days[days.length - 1] - days[0] + 1).fill(NaN);
  days.forEach((day, row) => (member[day - days[0]] = values[row]));
  return { name, quantity, step: 'day', start: days[0], members: [member], source: 'Public record', synthetic: false };
}

function columns(rows: string[][], days: Day[], wanted: [string, Quantity, number][], factor = 1): Series[] {
  return wanted.map(([name, quantity, column]) => {
    const values = rows.map((row) => numberIn(row[column]) * factor);
    return daily(name, quantity, days, values);
  });
}

/** The public record behind each example, under the names that its model uses. */
export const EXAMPLE_RECORDS = {
  nechi(): Series[] {
    const [header, ...rows] = readRows('nechi', 'record.csv');
    const days = rows.map((row) => toDay(row[0]));
    const wanted = header.map((title, column): [string, Quantity, number] => [
      title.replace(/ \[.*/, ''),
      title.includes('[') ? 'flow' : 'number',
      column,
    ]);
    return columns(rows, days, wanted.slice(1));
  },
  folsom(): Series[] {
    // From the first whole year of the dam.
    const rows = readRows('folsom', 'folsom-daily-w2016.csv').filter((row) => row[0] >= '1956');
    const days = rows.map((row) => toDay(row[0]));
    const wanted: [string, Quantity, number][] = [
      ['Inflow', 'flow', 1],
      ['Evaporation', 'flow', 4],
    ];
    return columns(rows, days, wanted, (1000 * ACRE_FOOT) / DAY_VOLUME);
  },
  chatelot(): Series[] {
    const rows = readRows('chatelot', '13Chatelot.csv').slice(1);
    const days = rows.map(([year, month, day]) => dayOf(Number(year), Number(month), Number(day)));
    return columns(rows, days, [
      ['Flow', 'flow', 4],
      ['Precipitation', 'depthRate', 3],
      ['Temperature', 'temperature', 5],
    ]);
  },
  saguenay: (): Series[] => [baskatong().precipitation, baskatong().temperature],
  gerd(): Series[] {
    const rows = readRows('gerd', 'BlueNile.csv').slice(1);
    const [start, members] = [startOfMonth(toDay(rows[0][0])), [Float64Array.from(rows, (row) => numberIn(row[1]))]];
    return [
      { name: 'Inflow', quantity: 'flow', step: 'month', start, members, source: 'Public record', synthetic: false },
    ];
  },
};
