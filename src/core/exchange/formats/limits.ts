import { InputError } from '../../base/errors.ts';
import { formatNumber } from '../../base/units.ts';

const MEGABYTE = 1_000_000;

export const LIMITS = {
  fileBytes: 250 * MEGABYTE,
  allFileBytes: 250 * MEGABYTE,
  cataloguedBytes: 1000 * MEGABYTE,
  unpackedBytes: 500 * MEGABYTE,
  rows: 5_000_000,
  columns: 16_384,
  cells: 50_000_000,
  xmlDepth: 64,
  series: 5000,
  /** Steps in all the series of a file, gaps included: two dates far apart make a long series. */
  steps: 50_000_000,
  /** Read at once from a compressed file, in which a few bytes may stand for a day of seconds. */
  decodedValues: 20_000_000,
};

type Limit = keyof typeof LIMITS;

const WORDING: Record<Limit, (limit: string) => string> = {
  fileBytes: (limit) => `The file is larger than the limit of ${limit} MB. Split it, or save only the columns needed.`,
  allFileBytes: (limit) => `Together the files are larger than the limit of ${limit} MB. Import fewer at a time.`,
  cataloguedBytes: (limit) =>
    `That is more than the limit of ${limit} MB of HEC-DSS. Copy the paths needed into a new file in HEC-DSSVue.`,
  unpackedBytes: (limit) => `The workbook unpacks to more than the limit of ${limit} MB. Save the sheet needed as CSV.`,
  rows: (limit) => `The file has more than the limit of ${limit} rows. Split it.`,
  columns: (limit) => `The file has more than the limit of ${limit} columns.`,
  cells: (limit) => `The file has more than the limit of ${limit} cells. Split it.`,
  xmlDepth: (limit) => `The XML is nested deeper than the limit of ${limit} levels.`,
  decodedValues: (limit) => `That is more than the limit of ${limit} values at once. Choose fewer paths (--path).`,
  series: (limit) => `The file holds more than the limit of ${limit} series. Split it.`,
  steps: (limit) => `The dates span more than the limit of ${limit} steps over all series. Look for a mistyped year.`,
};

export function enforceLimit(limit: Limit, amount: number): void {
  if (amount <= LIMITS[limit]) return;
  throw new InputError(WORDING[limit](formatNumber(LIMITS[limit] / (limit.endsWith('Bytes') ? MEGABYTE : 1))));
}
