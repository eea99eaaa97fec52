import type { Series } from '../../base/series.ts';
import { convertColumn, describeSource, type Reading } from '../../exchange/formats.ts';
import { chooseFlowColumn } from '../flows.ts';

/** One column of a data file as a flow, by day or by month. */
export function flowOfFile(reading: Reading, label: string): { series: Series; warnings: string[] } {
  const { column, warnings } = chooseFlowColumn(reading, label);
  const warn = (message: string): void => void warnings.push(message);
  const { series } = convertColumn(column, { source: describeSource(reading, column), quantity: 'flow', warn });
  return { series, warnings };
}
