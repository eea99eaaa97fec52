/** Hours that come every week, on the project's clocks. */
import { z } from 'zod';
import { capitalised, listInWords } from '../units/format.ts';
import type { Day } from './dates.ts';
import { MINUTES_PER_DAY } from './step.ts';
import { parseTimeOfDay, toMinutes } from './times.ts';

export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;

export const timeOfDaySchema = z
  .string()
  .refine((text) => parseTimeOfDay(text) !== undefined, 'Expected a time of day, HH:MM');

/** `from` is included and `to` is not. Where `to` is not the later, the hours run on into the next day. */
export const weeklyHoursSchema = z.strictObject({
  days: z
    .array(z.enum(WEEKDAYS))
    .max(WEEKDAYS.length)
    .default([...WEEKDAYS]),
  from: timeOfDaySchema.default('00:00'),
  to: timeOfDaySchema.default('24:00'),
});
export type WeeklyHours = z.infer<typeof weeklyHoursSchema>;

/** From 0 on Monday. 1970-01-01 was a Thursday. */
export function weekdayIndex(day: Day): number {
  return (((day + 3) % 7) + 7) % 7;
}

export type HoursTest = (day: Day, minute: number) => boolean;

export function hoursTest(hours: WeeklyHours): HoursTest {
  const [from, to] = [toMinutes(hours.from), toMinutes(hours.to)];
  const isListed = WEEKDAYS.map((name) => hours.days.includes(name));
  if (from < to) return (day, minute) => minute >= from && minute < to && isListed[weekdayIndex(day)];
  return (day, minute) =>
    (minute >= from && isListed[weekdayIndex(day)]) || (minute < to && isListed[weekdayIndex(day - 1)]);
}

/** The minutes after midnight at which any of the hours begin or end, in order. */
export function cutsOfHours(all: readonly WeeklyHours[]): number[] {
  return [...new Set(all.flatMap(({ from, to }) => [toMinutes(from), toMinutes(to)]))].sort((a, b) => a - b);
}

function describeWeekdays(days: WeeklyHours['days']): string {
  const listed = WEEKDAYS.filter((name) => days.includes(name));
  if (listed.length % WEEKDAYS.length === 0) return listed.length > 0 ? 'every day' : 'on no day';
  const [first, last] = [listed[0], listed[listed.length - 1]];
  const isUnbroken = listed.length > 2 && WEEKDAYS.indexOf(last) - WEEKDAYS.indexOf(first) === listed.length - 1;
  return isUnbroken ? `${capitalised(first)} to ${capitalised(last)}` : `on ${listInWords(listed.map(capitalised))}`;
}

/** "Monday to Friday from 07:00 to 22:00" */
export function describeHours({ days, from, to }: WeeklyHours): string {
  if (from === '00:00' && (to === '24:00' || to === from)) return describeWeekdays(days);
  return `${describeWeekdays(days)} from ${from} to ${to}${to <= from && to !== '00:00' ? ' the next day' : ''}`;
}

/** Minutes of one day in which a row is the first that holds. */
export interface HoursBlock {
  readonly row: number;
  readonly from: number;
  to: number;
}

/** From Monday. */
export function weekBlocks(rows: readonly WeeklyHours[]): HoursBlock[][] {
  const tests = rows.map(hoursTest);
  const cuts = [...new Set([0, ...cutsOfHours(rows), MINUTES_PER_DAY])];
  return WEEKDAYS.map((_, weekday) => {
    const blocks: HoursBlock[] = [];
    cuts.slice(1).forEach((to, index) => {
      const from = cuts[index];
      const row = tests.findIndex((test) => test(weekday - weekdayIndex(0), from));
      const last = blocks.at(-1);
      if (last?.row === row && last.to === from) last.to = to;
      else if (row >= 0) blocks.push({ row, from, to });
    });
    return blocks;
  });
}
