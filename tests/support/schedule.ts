import { readFileSync } from 'node:fs';
import { inflow, modelOf, timed } from './models.ts';
import { referenceFile } from './reference-data.ts';

/** 88.29 MW: 100 m³/s at 100 m and 90 %. */
export const FULL_POWER = 88.29;

/** A lake of 10 hm³ whose level hardly moves, half full, with 30 m³/s coming in and gates that pass anything. */
export function peakingLake({ plant = {}, lake = {}, elements = [], ...more }: any = {}) {
  return modelOf({
    days: 7,
    elements: [
      inflow(30),
      {
        kind: 'reservoir',
        name: 'Lake',
        table: [
          [200, 0],
          [200.0001, 10],
        ],
        initialStorage: 5,
        outlets: [{ name: 'Gates', type: 'gated', law: 'constant', flow: 1000 }],
        ...lake,
      },
      { kind: 'plant', name: 'Plant', reservoir: 'Lake', capacity: 90, fullFlow: 100, tailwater: [[0, 100]], ...plant },
      ...elements,
    ],
    ...more,
  });
}

export const SEA = {
  kind: 'reservoir',
  name: 'Sea',
  table: [
    [100, 0],
    [100.0001, 1e5],
  ],
  initialStorage: 5e4,
};

/** With a pump of 80 m³/s at 85 % from a lake without limit. */
export const WITH_PUMP = {
  lake: { to: 'Sea' },
  elements: [SEA, { kind: 'pump', name: 'Pump', from: 'Sea', to: 'Lake', flow: 0, capacity: 80 }],
};

export const priceSeries = (values: number[], more = {}) => timed('Price', values, { quantity: 'price', ...more });

/** The German day-ahead prices of 168 hours. */
export function germanWeek(date: string) {
  const rows = readFileSync(referenceFile('prices', 'DE.csv'), 'utf8').split('\n');
  const first = rows.findIndex((row) => row.startsWith(date));
  const prices = rows.slice(first, first + 168).map((row) => Number(row.split(',')[1]));
  return priceSeries(prices, { start: date });
}
