/** From a period, as it is saved, to instants and steps. */
import {
  calendarIn,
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

type Times = Pick<Period, 'start' | 'end' | 'startTime' | 'endTime'>;

/** The end is not part of the period. */
export function periodBounds(period: Times, timeZone: TimeZone): [start: Instant, end: Instant] {
  const at = (date: string, time: string): Instant =>
    calendarIn(timeZone).instantAt(toDay(date) * MILLISECONDS_PER_DAY + toMinutes(time) * MILLISECONDS_PER_MINUTE);
  return [at(period.start, period.startTime ?? '00:00'), at(period.end, period.endTime ?? '24:00')];
}

export function describeBounds({ start, end, startTime, endTime }: Times): string {
  return `${[start, startTime].join(' ').trim()} to ${[end, endTime].join(' ').trim()}`;
}

export function timelineOf(model: Pick<Model, 'step' | 'timeZone'>, period: Times & Pick<Period, 'step'>): Timeline {
  return timelineBetween(...periodBounds(period, model.timeZone), period.step ?? model.step, model.timeZone);
}

/** The model as it runs in one of its periods, whose own step becomes the model's. The others keep theirs. */
export function inPeriod(model: Model, { step }: Period): Model {
  if (step === undefined) return model;
  return { ...model, step, periods: model.periods.map((each) => ({ ...each, step: each.step ?? model.step })) };
}
