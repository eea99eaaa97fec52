// The values in a record of version 7.
import { range } from '../../../base/arrays.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import {
  irregularSpan,
  irregularTimes,
  isWeekly,
  JULIAN_ZERO,
  parseInterval,
  regularInterval,
  splitPathname,
  standardTimes,
  WEEK,
} from './intervals.ts';
import { check, Uncertainty, valueWidth, type Block, type PairedData } from './records.ts';
import { atPlaces, placesOfRepeats, type Words } from './words.ts';

export interface Stored {
  readonly pathname: string;
  readonly type: number;
  readonly header: Words;
  /** The repeats of a series, or the labels of curves. */
  readonly secondHeader: Words;
  readonly values: Words;
  readonly secondValues: Words;
  readonly count: number;
  /** Of the first value and of the last. */
  readonly dates: readonly (readonly [julian: number, seconds: number])[];
  /** Later revisions begin the quality flags on a boundary of eight bytes. */
  readonly isAligned: boolean;
}

const SERIES = { offset: 2, first: 4, last: 5, text: 17 };
const VALUES = { length: 6, width: 7, packing: 9 };
const QUALITY = { length: 10, width: 11, packing: 12 };
const PAIRED = { ordinates: 0, curves: 1, text: 5 };
const PACKING = { none: 0, repeats: 1, allAlike: 2 };
const MISCOUNTED = 'the counts of its values disagree';

/** Each ends with a zero byte. Later revisions leave a word empty before them. */
function headerTexts(header: Words, first: number): string[] {
  if (header.length <= first) return [];
  const isPadded = ['\0\0\0\0', '    '].includes(header.text(first, 4));
  return header
    .text(first + Number(isPadded))
    .split('\0', 5)
    .map((text) => text.trim());
}

/** Which stored item each of `count` places holds. */
function unpack(header: Words, fields: typeof VALUES, bits: Words, count: number): Int32Array {
  const [length, width, packing] = [fields.length, fields.width, fields.packing].map((at) => header.integer(at));
  check(Object.values(PACKING).includes(packing), 'its compression is of no known kind');
  const places =
    packing === PACKING.repeats
      ? placesOfRepeats(bits, count)
      : new Int32Array(count).map((_, at) => (packing === PACKING.none ? at : 0));
  check(length === (places[count - 1] + 1) * width, MISCOUNTED);
  return places;
}

/** The values, and then any quality flags, begin at `first`. Notes follow those, and are not needed. */
function readContents(stored: Stored, first: number): Omit<Block, 'times' | 'offset'> {
  const { header, secondHeader, values: area, count, isAligned } = stored;
  const [length, width] = [header.integer(VALUES.length), header.integer(VALUES.width)];
  if (length === 0 && width === 0) throw new Uncertainty('a block holds flags or notes, and no values');
  check(count > 0 && (width === 1 || width === 2), MISCOUNTED);
  const places = unpack(header, VALUES, secondHeader, count);
  const distinct = area.values(first, length / width, width);
  // A run of equal values is stored once, so two in a row betray a stretch of the file that was wiped.
  const isWiped = (value: number, at: number): boolean => value === 0 && Object.is(value, distinct[at - 1]);
  check(header.integer(VALUES.packing) !== PACKING.repeats || !distinct.some(isWiped), 'some of its values are wiped');
  const [unit = '', type = '', zone = ''] = headerTexts(header, SERIES.text);
  const contents = { values: atPlaces(distinct, places), unit, type, zone };
  if (header.integer(QUALITY.length) === 0 && header.integer(QUALITY.width) === 0) return contents;
  const bitsUsed = header.integer(VALUES.packing) === PACKING.repeats ? Math.ceil(count / 32) : 0;
  const flagPlaces = unpack(header, QUALITY, secondHeader.part(bitsUsed, secondHeader.length - bitsUsed), count);
  const [end, flagWidth] = [first + length, header.integer(QUALITY.width)];
  const flags = area.part(end + (isAligned ? end % 2 : 0), header.integer(QUALITY.length));
  return { ...contents, quality: flagPlaces.map((place) => flags.integer(place * flagWidth)) };
}

function statedTimes({ dates }: Stored): number[] {
  return dates.map(([julian, seconds]) => (JULIAN_ZERO + julian) * SECONDS_PER_DAY + seconds);
}

/**
 * A decade is no whole number of weeks, and the place of a week in its block depends on where the writing began.
 * The dates of the first and the last value settle it, unless the block was written again in part.
 */
function weeklyTimes(stored: Stored, values: Float64Array, firstByPlace: number): Float64Array {
  const [first, last] = statedTimes(stored);
  const isPresent = (value: number): boolean => !Number.isNaN(value);
  const dated = [
    [values.findIndex(isPresent), values.findLastIndex(isPresent)],
    [0, values.length - 1],
  ].find(([from, to]) => (to - from) * WEEK === last - first);
  const start = dated ? first - dated[0] * WEEK : NaN;
  if (!values.some(isPresent)) return values.map((_, at) => firstByPlace + at * WEEK);
  if (![-WEEK, 0, WEEK].includes(start - firstByPlace))
    throw new Uncertainty('the file leaves the dates of its weeks open by a week');
  return values.map((_, at) => start + at * WEEK);
}

export function readRegular(stored: Stored): Block {
  const { pathname, header, count } = stored;
  const interval = regularInterval(pathname);
  const times = standardTimes(pathname, interval);
  const [first, last, offset] = [SERIES.first, SERIES.last, SERIES.offset].map((at) => header.integer(at));
  check(first >= 0 && first < times.length && last < times.length && count === last - first + 1, MISCOUNTED);
  const contents = { ...readContents(stored, 0), offset };
  if (isWeekly(interval)) return { ...contents, times: weeklyTimes(stored, contents.values, times[first]) };
  // The missing values at either end are not stored.
  const values = new Float64Array(times.length).fill(NaN);
  const quality = contents.quality && new Int32Array(times.length);
  values.set(contents.values, first);
  quality?.set(contents.quality ?? [], first);
  return { ...contents, times, values, quality };
}

/** Times count seconds, but minutes in a block of a century. The name of a loose interval does not say which it has. */
function secondsInCount(stored: Stored, lastCount: number): number {
  const { start, isCentury } = irregularSpan(stored.pathname);
  const partE = splitPathname(stored.pathname)[4];
  const step = parseInterval(partE.slice(1))?.step;
  if (!partE.startsWith('~') || step?.unit === 'second' || step?.unit === 'day') return isCentury ? 60 : 1;
  const unit = [1, 60].find((each) => start + lastCount * each === statedTimes(stored)[1]);
  if (unit === undefined) throw new Uncertainty('the file does not say whether its times count seconds or minutes');
  return unit;
}

export function readIrregular(stored: Stored): Block {
  const counts = stored.values.integers(0, stored.count);
  const contents = readContents(stored, stored.count);
  const unit = secondsInCount(stored, counts[counts.length - 1]);
  return { ...contents, times: irregularTimes(stored.pathname, counts, unit), offset: 0 };
}

export function readPaired({ type, header, secondHeader, values, secondValues }: Stored): PairedData {
  const [count, curves, width] = [header.integer(PAIRED.ordinates), header.integer(PAIRED.curves), valueWidth(type)];
  const holds = ({ length }: Words, needed: number): boolean => length === needed || length === needed + (needed % 2);
  check(
    count > 0 && curves > 0 && holds(values, count * width) && holds(secondValues, curves * count * width),
    MISCOUNTED,
  );
  const [labels, texts] = [secondHeader.text(0).split('\0', curves), headerTexts(header, PAIRED.text)];
  return {
    ordinates: values.values(0, count, width),
    curves: range(curves).map((curve) => ({
      label: labels.at(curve)?.trim() ?? '',
      values: secondValues.values(curve * count * width, count, width),
    })),
    units: [texts.at(0) ?? '', texts.at(2) ?? ''],
  };
}
