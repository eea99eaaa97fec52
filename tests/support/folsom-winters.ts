/** Folsom's winters on the real net inflow and the real ensemble forecasts. */
import { readFileSync } from 'node:fs';
import { fromSeries, inflow, lake, modelOf, release, series, DAY } from './models.ts';
import { readReferenceSeries } from './nechi.ts';
import { referenceFile } from './reference-data.ts';

export const WINTERS = {
  '2014-2019': [2014, 2015, 2016, 2017, 2018, 2019],
  '2020-2024': [2020, 2021, 2022, 2023, 2024],
};

export function winterSeries(winters: string) {
  const rows = readFileSync(referenceFile('folsom', 'observed-1989-2024.csv'), 'utf8').trim().split('\n').slice(1);
  const flows = rows.map((row) => Number.parseFloat(row.split(',')[1]) / DAY);
  const [archive] = readReferenceSeries('folsom', `hefs-wy${winters}.csv`);
  return [
    series('Net inflow', flows, { start: rows[0].slice(0, 10) }),
    { ...archive, name: 'HEFS', quantity: 'flow' as const },
  ];
}

export const forecastRule = (more: any = {}) => ({
  kind: 'forecast-release',
  forecast: 'HEFS',
  storage: 1000,
  ...more,
});
export const FIXED_CURVE = { kind: 'guide-curve' };

/** From 700 hm³, with the release held between 25 and 3,250 m³/s. The lake has room for whatever a rule lets in. */
export const winterModel = (year: number, rule: any, more: any = {}) =>
  modelOf({
    start: `${year - 1}-11-19`,
    end: `${year}-02-28`,
    elements: [
      lake({
        table: [
          [0, 0],
          [300, 3000],
        ],
        initialStorage: 700,
      }),
      inflow(fromSeries('Net inflow')),
    ],
    zones: [{ reservoir: 'Lake', name: 'Conservation', measure: 'storage', top: 700, guide: true }],
    rules: [release('atMost', 3250), release('atLeast', 25), rule],
    objectives: [
      ['last', 'storage'],
      ['peak', 'storage'],
      ['peak', 'release'],
    ].map(([statistic, variable]) => ({
      kind: 'statistic',
      statistic,
      of: { kind: 'variable', element: 'Lake', variable },
    })),
    ...more,
  });
