// Times that say how far their clock is from UTC.
import { SECONDS_PER_DAY, type FileClock } from '../column.ts';

const HOURS_AHEAD: Readonly<Record<string, number>> = {
  ...{ UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3 },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
  ...{ AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
};
const ZONE_NAME = new RegExp(
  `(?:^|[^A-Z])(${Object.keys(HOURS_AHEAD).join('|')})(?: ?([+-])(\\d\\d?)(?::?(\\d\\d))?)?[)\\]]?$`,
);

/** In seconds, for text that ends in a name such as EDT or UTC+1. Else NaN. */
export function offsetOfZoneName(text: string): number {
  const [, name, sign = '+', hours = '0', minutes = '0'] = ZONE_NAME.exec(text.toUpperCase()) ?? [];
  return 3600 * HOURS_AHEAD[name] + Number(`${sign}1`) * (3600 * Number(hours) + 60 * Number(minutes));
}

/** `+01:00` */
export function writeOffset(seconds: number): string {
  return (seconds < 0 ? '-' : '+') + new Date(1000 * Math.abs(seconds)).toISOString().slice(11, 16);
}

/** No place has more offsets. Where there are, they are the ends of ranges such as 13:00-14:00. */
const MOST_OFFSETS = 4;

/**
 * Moves hours on a clock that changes for summer to its winter time, so that none comes twice, and describes that
 * clock. Dates a day or more apart stay as they are written.
 */
export function toStandardTime(times: Float64Array, offsets: ArrayLike<number>): FileClock | undefined {
  const used = new Set<number>();
  for (let row = 0; row < times.length; row++)
    if (offsets[row] !== offsets[row - 1] && !Number.isNaN(offsets[row])) used.add(offsets[row]);
  if (used.size === 0 || used.size > MOST_OFFSETS) return undefined;
  const offset = Math.min(...used);
  if (used.size === 1) return { offset, shifts: [] };
  if (!times.some((time, row) => time !== times[row - 1] && Math.abs(time - times[row - 1]) <= SECONDS_PER_DAY / 2))
    return undefined;
  // Both ends of each run of one offset, so that the order of the rows does not matter.
  const shifts: [from: number, shift: number][] = [];
  for (let row = 0; row < times.length; row++) {
    const shift = offsets[row] - offset;
    if (Number.isNaN(shift + times[row])) continue;
    times[row] -= shift;
    if (offsets[row] !== offsets[row - 1] || offsets[row] !== offsets[row + 1]) shifts.push([times[row], shift]);
  }
  return { offset, shifts: shifts.sort(([a], [b]) => a - b) };
}
