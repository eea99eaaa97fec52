import { readFileSync } from 'node:fs';
import { mean } from '../../src/core/base/arrays.ts';
import type { Series } from '../../src/core/base/series/series.ts';
import { toDay } from '../../src/core/base/time/dates.ts';
import { loadExample } from '../../src/main/store/examples.ts';
import { referenceFile } from './reference-data.ts';

/** Over 86.4 km², a flow in mm a day is the same number in m³/s. */
export function baskatong(): Record<'precipitation' | 'temperature' | 'flow', Series> {
  const lines = readFileSync(referenceFile('quebec', 'Baskatong_Observations.csv'), 'utf8').trim().split(/\r?\n/);
  const rows = lines.slice(1).map((line) => line.split(','));
  const column = (name: string, quantity: Series['quantity'], index: number): Series => ({
    name,
    quantity,
    step: 'day',
    start: toDay(rows[0][0]),
    members: [Float64Array.from(rows, (row) => Number(row[index]))],
    source: 'Public record',
    synthetic: false,
  });
  return {
    precipitation: column('Precipitation', 'depthRate', 1),
    temperature: column('Temperature', 'temperature', 4),
    flow: column('Flow', 'flow', 3),
  };
}

export const saguenay = () => loadExample('saguenay');

/** The example with Baskatong's weather, and its measured flow scaled to the mean inflow of each catchment. */
export function saguenayOnBaskatong() {
  const { model, series } = saguenay();
  const { precipitation, temperature, flow } = baskatong();
  const flows = model.dispatch!.catchments.map((catchment) => {
    const scale = mean(series.find(({ name }) => name === catchment.flow)!.members[0]) / mean(flow.members[0]);
    catchment.area = 86.4 * scale;
    return { ...flow, name: catchment.flow, members: [flow.members[0].map((value) => value * scale)] };
  });
  return { model, series: [precipitation, temperature, ...flows] };
}
