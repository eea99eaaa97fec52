import { describe, expect, test } from 'vitest';
import { sum } from '../../../../src/core/base/arrays.ts';
import { isTimeZone } from '../../../../src/core/base/time/calendar.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { parseStep, stepSchema, writeStep } from '../../../../src/core/base/time/step.ts';
import { createTimeline, monthSpans, yearSpans } from '../../../../src/core/base/time/timeline.ts';
import { describeDuration, describeInstant, isoTime, parseIsoTime } from '../../../../src/core/base/time/times.ts';
import { describeHours, hoursTest } from '../../../../src/core/base/time/weekly-hours.ts';

const OSLO = 'Europe/Oslo';
const timeline = (first: string, last: string, step: string, zone?: string) =>
  createTimeline(toDay(first), toDay(last), parseStep(step)!, zone);
const hours = (day: string, step: string, zone: string) =>
  [...timeline(day, day, step, zone).days].map((days) => 24 * days);

describe('a step', () => {
  test.each(['1min', '15min', '90min', '1h', '6h', '1d', '7d', '1mo'])('%s is written as it is read', (text) => {
    expect(writeStep(parseStep(text)!)).toBe(text);
  });

  test('has one saved form, however it is spelt', () => {
    expect(['24h', '1d', { unit: 'day', count: 1 }].map((step) => stepSchema.parse(step))).toEqual(
      Array(3).fill({ unit: 'day', count: 1 }),
    );
  });

  test.each(['0min', '7min', '5h', '36h', '32d', '2mo', 'hourly', ''])('“%s” is refused', (text) => {
    expect(stepSchema.safeParse(text).error?.issues[0].message).toContain('must divide the day');
  });
});

describe('the clocks change', () => {
  test('within a step, which is then shorter or longer', () => {
    expect(hours('2021-03-28', '6h', OSLO)).toEqual([5, 6, 6, 6]);
    expect(hours('2021-10-31', '6h', OSLO)).toEqual([7, 6, 6, 6]);
    expect(hours('2021-10-31', '1d', OSLO)).toEqual([25]);
    expect(hours('2021-03-28', '1h', OSLO)).toEqual(Array(23).fill(1));
    expect(hours('2021-10-31', '1h', OSLO)).toEqual(Array(25).fill(1));
  });

  test('at midnight, or by half an hour', () => {
    expect(hours('2018-11-04', '12h', 'America/Sao_Paulo')).toEqual([11, 12]);
    expect(hours('2018-02-17', '12h', 'America/Sao_Paulo')).toEqual([12, 13]);
    expect(sum(hours('2021-10-03', '1h', 'Australia/Lord_Howe'))).toBe(23.5);
  });

  test.each(['15min', '2h', '1d', '7d', '1mo'])('and a year of steps of %s has all its time', (step) => {
    const year = timeline('2021-01-01', '2021-12-31', step, OSLO);
    expect(yearSpans(year, 1).map(({ days }) => days)).toEqual([365]);
    expect(monthSpans(year).map(({ days }) => Math.round(24 * days))).toEqual([
      744, 672, 743, 720, 744, 720, 744, 744, 720, 745, 720, 744,
    ]);
  });

  test('and a repeated time is told apart', () => {
    const [first, second] = ['2021-10-31T02:30', '2021-10-31T02:30+01:00'].map((text) => parseIsoTime(text, OSLO)!);
    expect(second - first).toBe(3_600_000);
    expect(isoTime(first, OSLO)).toBe('2021-10-31T02:30+02:00');
    expect(describeInstant(second, OSLO)).toBe('2021-10-31 02:30 (UTC+01:00)');
    expect(describeInstant(second + 3_600_000, OSLO)).toBe('2021-10-31 03:30');
    expect(isoTime(second)).toBe('2021-10-31T01:30');
  });
});

test('what is no time or no zone is not read as one', () => {
  expect(['2021-02-30T01:00', '2021-01-01T25:00', 'noon'].map((text) => parseIsoTime(text))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(['Europe/Oslo', 'UTC', '-05:00', 'Europe/Atlantis', ''].map(isTimeZone)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

test('a duration is told in the unit that suits it', () => {
  expect([1 / 96, 1 / 24, 0.3125, 2, 2.5].map(describeDuration)).toEqual([
    '15 minutes',
    '1 hour',
    '7.5 hours',
    '2 days',
    '60 hours',
  ]);
});

test('hours that cross midnight belong to the day on which they begin', () => {
  const night = { days: ['friday' as const], from: '22:00', to: '06:00' };
  const [holds, friday] = [hoursTest(night), toDay('2021-01-01')];
  expect([holds(friday, 60), holds(friday, 1320), holds(friday + 1, 359), holds(friday + 1, 360)]).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(describeHours(night)).toBe('on Friday from 22:00 to 06:00 the next day');
});
