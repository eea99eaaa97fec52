import { SHORT_MONTH_NAMES } from './dates.ts';

/** When something was saved, on the user's own clock. */
export function describeTime(isoTime: string): string {
  const time = new Date(isoTime);
  if (Number.isNaN(time.getTime())) return 'an unknown time';
  const clock = [time.getHours(), time.getMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  return `${time.getDate()} ${SHORT_MONTH_NAMES[time.getMonth()]} ${time.getFullYear()}, ${clock}`;
}
