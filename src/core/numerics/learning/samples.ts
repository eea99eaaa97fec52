import { mean } from '../../base/arrays.ts';
import { standardDeviation } from '../statistics/summary.ts';

/** One array for each input, all of one length. */
export type Columns = readonly Float64Array[];

/** What a learner learns from. It holds no gap: see `completeRows`. */
export interface Samples {
  readonly columns: Columns;
  readonly target: Float64Array;
}

/** Called now and then during training. It may throw, to stop. */
export type Heartbeat = () => void;

/** The rows, of `count`, in which every column has a value. */
export function completeRows(columns: Columns, count: number): Int32Array {
  const broken = new Uint8Array(count);
  for (const column of columns)
    for (let row = 0; row < count; row++) if (!Number.isFinite(column[row])) broken[row] = 1;
  return allRows(count).filter((row) => !broken[row]);
}

export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

export function pick(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

export function pickSamples({ columns, target }: Samples, rows: ArrayLike<number>): Samples {
  return { columns: columns.map((column) => pick(column, rows)), target: pick(target, rows) };
}

export function withoutGaps(samples: Samples): Samples {
  return pickSamples(samples, completeRows([samples.target, ...samples.columns], samples.target.length));
}

/** standard = (value − centre) / spread */
export interface Scale {
  readonly centre: number;
  readonly spread: number;
}

/** A constant gets a spread of 1, and so stays at 0: its rounding errors must not be blown up into a signal. */
export function fitScale(values: Float64Array): Scale {
  const [centre, spread] = [mean(values), standardDeviation(values)];
  return { centre, spread: spread > 1e-10 * Math.abs(centre) ? spread : 1 };
}

export function standardise(values: Float64Array, { centre, spread }: Scale): Float64Array {
  return values.map((value) => (value - centre) / spread);
}

/** The standardised inputs, one row after another. */
export function standardRows(columns: Columns, scales: readonly Scale[], count: number): Float64Array {
  const rows = new Float64Array(count * columns.length);
  columns.forEach((column, input) => {
    const { centre, spread } = scales[input];
    for (let row = 0; row < count; row++) rows[row * columns.length + input] = (column[row] - centre) / spread;
  });
  return rows;
}
