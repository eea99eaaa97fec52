import { InputError } from '../../core/base/errors.ts';
import { formatNumber } from '../../core/base/units.ts';

const MEGABYTE = 1_000_000;

/** Held on writing as on opening, so that Headrace never writes a file that it would refuse. */
export const LIMITS = {
  file: { most: 8000 * MEGABYTE, what: 'The project file', bytes: true },
  model: { most: 20 * MEGABYTE, what: 'The model', bytes: true },
  oneSeries: { most: 500 * MEGABYTE, what: 'One series', bytes: true },
  allSeries: { most: 1500 * MEGABYTE, what: 'The data of all series', bytes: true },
  result: { most: 500 * MEGABYTE, what: 'One result', bytes: true },
  logRecord: { most: 100 * MEGABYTE, what: 'One entry of the log', bytes: true },
  series: { most: 5000, what: 'series', bytes: false },
  versions: { most: 1000, what: 'versions', bytes: false },
  results: { most: 100_000, what: 'results', bytes: false },
  logRecords: { most: 200_000, what: 'entries and amendments in its log', bytes: false },
};

export function holdToLimit(name: keyof typeof LIMITS, amount: number): void {
  const { most, what, bytes } = LIMITS[name];
  if (amount <= most) return;
  throw new InputError(
    bytes
      ? `${what} takes ${formatNumber(amount / MEGABYTE)} MB, and the limit is ${formatNumber(most / MEGABYTE)} MB.`
      : `A project holds at most ${formatNumber(most)} ${what}, not ${formatNumber(amount)}.`,
  );
}
