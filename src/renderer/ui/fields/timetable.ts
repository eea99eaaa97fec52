/** The week of a timetable as a picture, and the rows that can be added to one. */
import {
  cutsOfHours,
  hoursTest,
  MINUTES_PER_DAY,
  weekdayIndex,
  WEEKDAYS,
  type WeeklyHours,
} from '../../../core/base/time.ts';

const [WORKDAYS, WEEKEND] = [WEEKDAYS.slice(0, 5), WEEKDAYS.slice(5)];

export const PRESETS: readonly { label: string; hours: WeeklyHours }[] = [
  { label: 'Weekdays 07:00–22:00', hours: { days: WORKDAYS, from: '07:00', to: '22:00' } },
  { label: 'Weekdays 08:00–20:00', hours: { days: WORKDAYS, from: '08:00', to: '20:00' } },
  { label: 'Monday to Saturday 06:00–22:00', hours: { days: WEEKDAYS.slice(0, 6), from: '06:00', to: '22:00' } },
  { label: 'Every evening 17:00–21:00', hours: { days: [...WEEKDAYS], from: '17:00', to: '21:00' } },
  { label: 'Every night 22:00–06:00', hours: { days: [...WEEKDAYS], from: '22:00', to: '06:00' } },
  { label: 'Weekends, all day', hours: { days: WEEKEND, from: '00:00', to: '24:00' } },
];

/** Minutes of one day in which a row is the first that holds. */
export interface Block {
  readonly row: number;
  readonly from: number;
  to: number;
}

/** From Monday. */
export function weekBlocks(rows: readonly WeeklyHours[]): Block[][] {
  const tests = rows.map(hoursTest);
  const cuts = [...new Set([0, ...cutsOfHours(rows), MINUTES_PER_DAY])];
  return WEEKDAYS.map((_, weekday) => {
    const blocks: Block[] = [];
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

export type WeekCell = readonly [weekday: number, hour: number];

/** The rectangle that two cells of the picture span. */
export function hoursBetween(a: WeekCell, b: WeekCell): WeeklyHours {
  const clock = (hour: number): string => `${String(hour).padStart(2, '0')}:00`;
  return {
    days: WEEKDAYS.slice(Math.min(a[0], b[0]), Math.max(a[0], b[0]) + 1),
    from: clock(Math.min(a[1], b[1])),
    to: clock(Math.max(a[1], b[1]) + 1),
  };
}
