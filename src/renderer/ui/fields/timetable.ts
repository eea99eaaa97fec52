/** The rows that can be added to a timetable. */
import { WEEKDAYS, type WeeklyHours } from '../../../core/base/time.ts';

const [WORKDAYS, WEEKEND] = [WEEKDAYS.slice(0, 5), WEEKDAYS.slice(5)];

export const PRESETS: readonly { label: string; hours: WeeklyHours }[] = [
  { label: 'Weekdays 07:00–22:00', hours: { days: WORKDAYS, from: '07:00', to: '22:00' } },
  { label: 'Weekdays 08:00–20:00', hours: { days: WORKDAYS, from: '08:00', to: '20:00' } },
  { label: 'Monday to Saturday 06:00–22:00', hours: { days: WEEKDAYS.slice(0, 6), from: '06:00', to: '22:00' } },
  { label: 'Every evening 17:00–21:00', hours: { days: [...WEEKDAYS], from: '17:00', to: '21:00' } },
  { label: 'Every night 22:00–06:00', hours: { days: [...WEEKDAYS], from: '22:00', to: '06:00' } },
  { label: 'Weekends, all day', hours: { days: WEEKEND, from: '00:00', to: '24:00' } },
];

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
