// The files that the manual's commands name without making them.
import { range } from '../../src/core/base/arrays.ts';
import { isoDate, toDay } from '../../src/core/base/time/dates.ts';
import { loadExample } from '../../src/main/store/examples.ts';

function csv(headings: string, rows: readonly (readonly (string | number)[])[]): string {
  return [headings, ...rows.map((row) => row.join(',')), ''].join('\n');
}

/** Days of an example's made-up river, dated from the start of `year`. */
function river(year: number, years: number): { date: string; flow: number; rain: number; temperature: number }[] {
  const { series } = loadExample('chatelot');
  const [flow, rain, temperature] = ['flow', 'depthRate', 'temperature'].map(
    (wanted) => series.find(({ quantity }) => quantity === wanted)?.members[0] ?? [],
  );
  const first = toDay(`${year}-01-01`);
  return range(toDay(`${year + years}-01-01`) - first).map((day) => ({
    date: isoDate(first + day),
    flow: flow[day],
    rain: rain[day],
    temperature: temperature[day],
  }));
}

const WEATHER = 'Precipitation (mm),Temperature (°C)';

export const MADE_UP_FILES = new Map<string, () => string>([
  [
    'gauge.csv',
    () =>
      csv(
        'Date,Q',
        river(2020, 1).map(({ date, flow }, day) => [date, day % 50 === 9 ? '' : flow]),
      ),
  ],
  ['river.csv', () => csv(`Date,Flow (m3/s),${WEATHER}`, river(2015, 4).map(Object.values))],
  [
    'plant.csv',
    () =>
      csv(
        `Date,Power (MW),${WEATHER}`,
        river(2012, 7).map((day) => Object.values({ ...day, flow: Math.min(day.flow, 40) })),
      ),
  ],
  [
    '2050.csv',
    () =>
      csv(
        `Date,${WEATHER}`,
        river(2049, 2).map(({ date, rain, temperature }) => [date, rain, temperature + 2]),
      ),
  ],
  ['morning.csv', () => csv('Reservoir,Level (m)', [['Lac-Saint-Jean', 99.5]])],
  [
    'flood.csv',
    () =>
      csv(
        'Hours,Flood (m3/s)',
        [10, 80, 200, 120, 40].map((flow, hour) => [hour, flow]),
      ),
  ],
  [
    'policies.csv',
    () => {
      const { parameters } = loadExample('nechi').model;
      const rows = [
        ['Current', ...parameters.map(({ value }) => value)],
        ['Middle', ...parameters.map(({ min, max }) => (min + max) / 2)],
      ];
      return csv(['name', ...parameters.map(({ name }) => name)].join(), rows);
    },
  ],
]);

/** Where each lies among the public records. */
export const PUBLIC_RECORDS = new Map([
  ['BlueNile.csv', 'gerd'],
  ['13Chatelot.csv', 'chatelot'],
  ['record.csv', 'nechi'],
  ['TimeSeriesData_2000-2015.xlsx', 'nechi'],
  ['oni.ascii.txt', 'nechi'],
  ['folsom-daily-w2016.csv', 'folsom'],
  ['FR.csv', 'run-of-river'],
  ['PT.csv', 'run-of-river'],
  ['ES.csv', 'run-of-river'],
]);
