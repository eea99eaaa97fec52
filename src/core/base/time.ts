/** Dates, seasons and the steps of a run. */
export {
  calendarIn,
  isTimeZone,
  MILLISECONDS_PER_MINUTE,
  nextOnTheClock,
  type Instant,
  type TimeZone,
} from './time/calendar.ts';
export { clockSpan, cutsOfSpans, describeEmptySpan, spanHolds, type ClockSpan } from './time/clock-span.ts';
export {
  civilDate,
  dayOf,
  describeMonthDay,
  isMonthDay,
  isoDate,
  MILLISECONDS_PER_DAY,
  MONTH_NAMES,
  monthDayOf,
  parseIsoDate,
  SHORT_MONTH_NAMES,
  splitMonthDay,
  startOfMonth,
  toDay,
  validDay,
  type CivilDate,
  type Day,
} from './time/dates.ts';
export { describeTime } from './time/describe-time.ts';
export { describeStepStart, instantAtPosition, positionAt, positionsAt, type Position } from './time/positions.ts';
export { placeBetweenDates, seasonTest, seasonYear, type BetweenDates, type Season } from './time/seasons.ts';
export {
  DAILY,
  describeStep,
  isUnderADay,
  MINUTES_PER_DAY,
  parseStep,
  STEP_SPELLING,
  stepLengths,
  stepSchema,
  writeStep,
  type Step,
} from './time/step.ts';
export {
  countDays,
  createTimeline,
  dailyTimeline,
  DAYS_PER_YEAR,
  daySpans,
  describeStart,
  endOfStep,
  forEachPiece,
  integrate,
  integrateSpan,
  isWholeYears,
  lastDayOfStep,
  lengthInYears,
  meanOverRun,
  meanOverSteps,
  monthsOf,
  onOrAt,
  seasonsIn,
  shareOfDay,
  stepAt,
  stepContaining,
  stepsByMonth,
  timelineBetween,
  wholeSpans,
  yearsOf,
  type Span,
  type Timeline,
} from './time/timeline.ts';
export { describeDuration, describeInstant, isoTime, parseIsoTime, parseTimeOfDay, toMinutes } from './time/times.ts';
export {
  cutsOfHours,
  describeHours,
  hoursTest,
  timeOfDaySchema,
  weekdayIndex,
  WEEKDAYS,
  weeklyHoursSchema,
  type HoursTest,
  type WeeklyHours,
} from './time/weekly-hours.ts';
