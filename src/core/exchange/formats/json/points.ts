// What the services' answers have in common.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { parseStamp } from '../cells/date-text.ts';
import { toStandardTime } from '../cells/offsets.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type Warn } from '../hints.ts';
import { timeOfStamp } from '../table/date-column.ts';
import { append, createTrackSet } from '../tracks.ts';
import { createFlagTally } from '../xml/flag-tally.ts';

/** A list whose items are checked as they are read: a schema would copy a million of them. */
export const longList = z.custom<readonly unknown[]>(Array.isArray);

export function parseAnswer<Schema extends z.ZodType>(
  schema: Schema,
  answer: unknown,
  service: string,
): z.output<Schema> {
  const parsed = schema.safeParse(answer);
  if (parsed.success) return parsed.data;
  const field = parsed.error.issues[0].path.findLast((key) => typeof key === 'string') ?? 'values';
  throw new InputError(`The JSON is like that of ${service}, but its ${quote(field)} is missing or of the wrong kind.`);
}

/** The fields of what may be an object. */
export function fields(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

export function describeField(value: unknown): string {
  return quote(typeof value === 'string' ? value : (JSON.stringify(value) ?? 'nothing'));
}

/** `time` is in seconds on the clock that it was written on, which is `offset` ahead of UTC, if that is known. */
export function readTime(written: unknown): { time: number; offset: number } {
  const stamp = typeof written === 'string' ? parseStamp(written.trim()) : undefined;
  const time = timeOfStamp(stamp);
  if (!stamp || Number.isNaN(time))
    throw new InputError(`The JSON has ${describeField(written)} where a date should be.`);
  return { time, offset: stamp.offset };
}

export function readNumber(written: unknown, warn: Warn): number {
  if (typeof written === 'number') return written;
  if (written === null || written === undefined || written === '') return NaN;
  if (typeof written === 'string' && /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(written))
    return Number(written);
  warn(`The value ${describeField(written)} is not a number, and was read as missing.`);
  return NaN;
}

export interface Points {
  add(time: number, offset: number, value: number, doubts: readonly string[]): void;
  finish(): Pick<FoundSeries, 'tracks' | 'clock'>;
}

export function collectPoints(name: string, warn: Warn): Points {
  const [tracks, flagged] = [createTrackSet(), createFlagTally()];
  const track = tracks.trackOf(undefined, undefined);
  const offsets: number[] = [];
  return {
    add(time, offset, value, doubts) {
      append(track, time, value);
      offsets.push(offset);
      if (!Number.isNaN(value)) for (const doubt of doubts) flagged.add(name, doubt, time);
    },
    finish() {
      flagged.report(warn);
      return { tracks, clock: toStandardTime(track.times.subarray(0, track.length), offsets) };
    },
  };
}

export function warnOfMorePages(warn: Warn): void {
  warn(
    'The file is only one page of the service’s answer, so values are missing. Ask for a larger page, or import the other pages too.',
  );
}
