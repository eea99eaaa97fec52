// What a number in a workbook means, by the format that shows it.
import { toDigits } from '../../../base/arrays.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { DAYS_FROM_1900_TO_1904, isoTime, secondsOfSerial } from './serial.ts';
import type { Cell } from './sheet.ts';

export type NumberFormat = 'number' | 'percent' | 'date' | 'month' | 'time';

const LAST_SERIAL = 2_957_003;

export function classifyNumberFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent';
    if (id === 17) return 'month';
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id === 32 || id === 33) return 'time';
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number';
  }
  const bare = code.replace(/"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general/gi, '').toLowerCase();
  if (bare.includes('%')) return 'percent';
  if (/[#?]|0(?<!s\.0+)/.test(bare)) return 'number';
  if (bare.includes('d')) return 'date';
  if (/[hs]/.test(bare)) return 'time';
  return /[ym]/.test(bare) ? 'month' : 'number';
}

export function numberCell(value: number, format: NumberFormat, from1904: boolean): Cell {
  if (format === 'percent') return toDigits(100 * value, 15);
  if (format === 'number' || !(value >= 0 && value <= LAST_SERIAL)) return value;
  if (value < 1 || (value === 1 && format === 'time')) {
    const seconds = Math.round(value * SECONDS_PER_DAY);
    return seconds === SECONDS_PER_DAY ? '24:00' : new Date(seconds * 1000).toISOString().slice(11, 19);
  }
  const text = isoTime(secondsOfSerial(value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0)));
  return format === 'month' ? text.replace(/-01$/, '') : text;
}
