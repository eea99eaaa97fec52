// The values in a record of version 6.
import { range } from '../../../base/arrays.ts';
import { writeOffset } from '../cells/offsets.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { decompress } from './compression6.ts';
import { irregularSpan, irregularTimes, JULIAN_ZERO, regularInterval, standardTimes } from './intervals.ts';
import { check, Uncertainty, valueWidth, type Block, type PairedData } from './records.ts';
import type { Words } from './words.ts';

export interface Stored {
  readonly pathname: string;
  readonly type: number;
  readonly header: Words;
  readonly compressionHeader: Words;
  readonly values: Words;
  /** Of the steps in a regular block. */
  readonly count: number;
  readonly compression: number;
  readonly hasQuality: boolean;
  /** The two letters after "6-". */
  readonly revision: string;
}

const REGULAR = { offset: 0, description: 1 };
const IRREGULAR = { capacity: 0, count: 1, julian: 2, echo: 3, description: 5 };
const PAIRED = { ordinates: 0, curves: 1, ordinateUnit: 3, curveUnit: 7, labels: 11 };
const MISCOUNTED = 'the counts of its values disagree';
const MINUTE = 60;

/** Older headers end sooner. */
function field(header: Words, first: number, length: number): string {
  const present = Math.min(length, header.length - first);
  return present > 0
    ? header
        .text(first, 4 * present)
        .split('\0')[0]
        .trim()
    : '';
}

/** The zone has a name, and its minutes ahead of UTC. Programs that know of no zone write 0 or −1 there. */
function describe(header: Words, first: number): Pick<Block, 'unit' | 'type' | 'zone'> {
  const minutes = header.length > first + 4 ? header.integer(first + 4) : 0;
  const isOffset = minutes !== 0 && minutes % 15 === 0 && Math.abs(minutes) <= 14 * 60;
  return {
    unit: field(header, first, 2),
    type: field(header, first + 2, 2),
    zone: field(header, first + 5, 6) || (isOffset ? `UTC${writeOffset(MINUTE * minutes)}` : ''),
  };
}

/** Before revision O, Unix machines wrote the halves of a double the other way round, which gives absurd sizes. */
function readValues({ values, type, revision }: Stored, first: number, count: number, stride?: number): Float64Array {
  const read = values.values(first, count, valueWidth(type), stride);
  const isAbsurd = (value: number): boolean => value !== 0 && Math.abs(Math.log10(Math.abs(value))) > 40;
  if (valueWidth(type) === 2 && revision < 'O' && read.some(isAbsurd))
    throw new Uncertainty('its values seem to be in the word order of an old Unix machine');
  return read;
}

export function readRegular(stored: Stored): Block {
  const { pathname, type, header, values, count, compression, hasQuality } = stored;
  const interval = regularInterval(pathname);
  // Early libraries kept 15, 20 and 30 minutes in blocks of a day. The count tells, whatever the file's revision.
  const isDayLong = interval.step.unit === 'second' && count * interval.step.count === SECONDS_PER_DAY;
  const times = standardTimes(pathname, isDayLong ? { ...interval, blockMonths: 0 } : interval);
  check(count === times.length, MISCOUNTED);
  const block = { ...describe(header, REGULAR.description), times, offset: MINUTE * header.integer(REGULAR.offset) };
  if (compression !== 0) return { ...block, values: decompress(stored) };
  const width = valueWidth(type);
  check(values.length === count * (width + Number(hasQuality)), MISCOUNTED);
  if (!hasQuality) return { ...block, values: readValues(stored, 0, count) };
  // A single is followed by its flag, and doubles by all of theirs.
  const quality = width === 1 ? values.integers(1, count, 2) : values.integers(2 * count, count);
  return { ...block, values: readValues(stored, 0, count, 2), quality };
}

/** Each value stands between its time and its flag. */
export function readIrregular(stored: Stored): Block {
  const { pathname, type, header, values, hasQuality } = stored;
  const [count, stride] = [header.integer(IRREGULAR.count), 1 + valueWidth(type) + Number(hasQuality)];
  check(count >= 0 && values.length === stride * header.integer(IRREGULAR.capacity), MISCOUNTED);
  const minutes = values.integers(0, count, stride);
  // The header repeats the last time, or rather the last word but one, which is that time only for plain singles.
  const echo = header.integer(IRREGULAR.echo);
  const isEchoed = (): boolean => echo === minutes[count - 1] || echo === values.integer(count * stride - 2);
  check(count === 0 ? values.bytes.every((byte) => byte === 0) : isEchoed(), MISCOUNTED);
  const start = (JULIAN_ZERO + header.integer(IRREGULAR.julian)) * SECONDS_PER_DAY;
  check(start === irregularSpan(pathname).start, 'its pathname and its header give different dates');
  return {
    ...describe(header, IRREGULAR.description),
    times: irregularTimes(pathname, minutes, MINUTE),
    values: readValues(stored, 1, count, stride),
    quality: hasQuality ? values.integers(stride - 1, count, stride) : undefined,
    offset: 0,
  };
}

/** Labels of twelve letters may be followed by longer ones, and by the length of those. */
function curveLabel(header: Words, curves: number, curve: number): string {
  const end = PAIRED.labels + 3 * curves;
  const length = header.length > end + 1 ? header.integer(end) : 0;
  return length > 0 ? field(header, end + 1 + curve * length, length) : field(header, PAIRED.labels + 3 * curve, 3);
}

export function readPaired(stored: Stored): PairedData {
  const { type, header, values } = stored;
  const [count, curves, width] = [header.integer(PAIRED.ordinates), header.integer(PAIRED.curves), valueWidth(type)];
  const needed = (curves + 1) * count * width;
  check(count > 0 && curves > 0 && values.length >= needed, MISCOUNTED);
  if (values.length > needed) throw new Uncertainty('it holds more numbers than its curves have points');
  return {
    ordinates: readValues(stored, 0, count),
    curves: range(curves).map((curve) => ({
      label: curveLabel(header, curves, curve),
      values: readValues(stored, (curve + 1) * count * width, count),
    })),
    units: [field(header, PAIRED.ordinateUnit, 2), field(header, PAIRED.curveUnit, 2)],
  };
}
