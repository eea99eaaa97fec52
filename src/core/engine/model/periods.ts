/** From a period, as it is saved, to instants and steps. */
import { localDate } from '../../base/notation.ts';
import {
  calendarIn,
  isoTime,
  MILLISECONDS_PER_DAY,
  MILLISECONDS_PER_MINUTE,
  timelineBetween,
  toDay,
  toMinutes,
  type Instant,
  type Timeline,
  type TimeZone,
} from '../../base/time.ts';
import type { Model, Period } from './model.ts';

export type Times = Pick<Period, 'start' | 'end' | 'startTime' | 'endTime'>;

/** The end is not part of the period. */
export function periodBounds(period: Times, timeZone: TimeZone): [start: Instant, end: Instant] {
  const at = (date: string, time: string): Instant =>
    calendarIn(timeZone).instantAt(toDay(date) * MILLISECONDS_PER_DAY + toMinutes(time) * MILLISECONDS_PER_MINUTE);
  return [at(period.start, period.startTime ?? '00:00'), at(period.end, period.endTime ?? '24:00')];
}

/** The whole minutes between two clock times, if there are any. Midnight needs no time of day. */
export function timesBetween(from: number, to: number): Times | undefined {
  const first = Math.ceil(from / MILLISECONDS_PER_MINUTE) * MILLISECONDS_PER_MINUTE;
  const last = Math.floor(to / MILLISECONDS_PER_MINUTE) * MILLISECONDS_PER_MINUTE;
  if (first >= last) return undefined;
  const timeOfDay = (time: number): string => isoTime(time).slice(11, 16);
  return {
    start: isoTime(first).slice(0, 10),
    ...(first % MILLISECONDS_PER_DAY !== 0 && { startTime: timeOfDay(first) }),
    end: isoTime(last - MILLISECONDS_PER_MINUTE).slice(0, 10),
    ...(last % MILLISECONDS_PER_DAY !== 0 && { endTime: timeOfDay(last) }),
  };
}

/** The period at other times. */
export function movedTo(period: Period, times: Times): Period {
  return { ...period, startTime: undefined, endTime: undefined, ...times };
}

export function describeBounds({ start, end, startTime, endTime }: Times): string {
  return `${[localDate(start), startTime].join(' ').trim()} to ${[localDate(end), endTime].join(' ').trim()}`;
}

export function timelineOf(model: Pick<Model, 'step' | 'timeZone'>, period: Times & Pick<Period, 'step'>): Timeline {
  return timelineBetween(...periodBounds(period, model.timeZone), period.step ?? model.step, model.timeZone);
}

/** The model as it runs in one of its periods, whose own step becomes the model's. The others keep theirs. */
export function inPeriod(model: Model, { step }: Period): Model {
  if (step === undefined) return model;
  return { ...model, step, periods: model.periods.map((each) => ({ ...each, step: each.step ?? model.step })) };
}
