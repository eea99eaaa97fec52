import { SECONDS_PER_DAY } from '../column.ts';

/** The serial number of 1970-01-01 in a workbook that counts from 1900. */
const SERIAL_OF_1970 = 25_569;
export const DAYS_FROM_1900_TO_1904 = 1462;

/** Spreadsheets count a 29 February 1900 that never was. */
export function secondsOfSerial(serial: number): number {
  return Math.round((serial - SERIAL_OF_1970 + (serial < 60 ? 1 : 0)) * SECONDS_PER_DAY);
}

/** The date, with the time unless it is midnight. */
export function isoTime(seconds: number): string {
  return new Date(seconds * 1000)
    .toISOString()
    .slice(0, 19)
    .replace('T00:00:00', '')
    .replace('T', ' ')
    .replace(/(:\d\d):00$/, '$1');
}
