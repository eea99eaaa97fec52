import { modelSchema } from '../../src/core/engine/model/model.ts';
import type { AnySeries, TimedSeries } from '../../src/core/base/series/series.ts';
import { calendarIn } from '../../src/core/base/time/calendar.ts';
import { toDay } from '../../src/core/base/time/dates.ts';
import { seedRandom, uniform } from '../../src/core/numerics/statistics/random.ts';
import { seriesOf } from './dispatch.ts';

export const ZONE = 'Europe/Oslo';
export const midnight = (date: string) => calendarIn(ZONE).startOfDay(toDay(date));
const named = (name: string) => ({ kind: 'series', name });

export function timedSeries(name: string, quantity, step, start: number, values: ArrayLike<number>, more = {}) {
  const members = [Float64Array.from(values)];
  return {
    name,
    quantity,
    step,
    sampling: 'mean',
    start,
    members,
    source: 'Test',
    synthetic: false,
    ...more,
  } as TimedSeries;
}

/** Six years from 2015: an hourly river that follows the daily rain and melts each afternoon, and 15-minute prices. */
function records(): AnySeries[] {
  const [start, days, random] = [midnight('2015-01-01'), toDay('2021-01-01') - toDay('2015-01-01'), seedRandom(3)];
  const season = (day: number) => Math.sin((2 * Math.PI * (day - 60)) / 365.25);
  const rain = Array.from({ length: days }, (_, day) => (2 + season(day)) * 4 * uniform(random) ** 3);
  let base = 20;
  const river = Array.from({ length: 24 * days }, (_, hour) => {
    base += (8 * rain[Math.floor(hour / 24)] + 4 - base) / 120;
    return base * (1 + 0.3 * Math.sin((2 * Math.PI * (hour - 10)) / 24));
  });
  const price = Array.from(
    { length: 96 * days },
    (_, at) => 50 - 10 * season(at / 96) + 25 * Math.sin((2 * Math.PI * (at - 30)) / 96) + 5 * uniform(random),
  );
  const warmth = rain.map((_, day) => 9 + 6 * season(day) + uniform(random));
  return [
    timedSeries('River', 'flow', '1h', start, river),
    timedSeries('Price', 'price', '15min', start, price),
    seriesOf('Rain', 'depthRate', [rain], '2015-01-01'),
    seriesOf('Warmth', 'temperature', [warmth], '2015-01-01'),
  ];
}

/** A peaking dam in a zone with clock changes. At a step of `1d`, its period "Flood" still runs in minutes. */
export function peakingDam(step: '1h' | '1d') {
  const rule = (id: string, settings: object) => ({ id, name: id, reservoir: 'Lake', ...settings });
  const weekdays = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'];
  const model = modelSchema.parse({
    name: 'Peaking',
    step,
    timeZone: ZONE,
    price: named('Price'),
    periods: [
      { name: 'Year', start: '2019-01-01', end: '2019-12-31' },
      { name: 'Flood', start: '2020-10-23', startTime: '18:00', end: '2020-10-27', endTime: '06:00', step: '15min' },
      { name: 'Record', start: '2016-01-01', end: '2019-12-31' },
    ],
    elements: [
      { kind: 'inflow', name: 'In', to: 'Lake', flow: named('River') },
      {
        kind: 'reservoir',
        name: 'Lake',
        to: 'Gorge',
        table: [
          [100, 0],
          [120, 60],
        ],
        initialStorage: 30,
      },
      {
        kind: 'plant',
        name: 'Plant',
        reservoir: 'Lake',
        capacity: 40,
        fullFlow: 50,
        efficiency: [[1, 0.9]],
        tailwater: [[0, 40]],
      },
      { kind: 'reach', name: 'Gorge', to: 'Town', travelTime: 0.25, initialFlow: 10 },
      { kind: 'junction', name: 'Town' },
    ],
    parameters: [{ name: 'peak', label: 'Peak flow', quantity: 'flow', value: 30, min: 10, max: 50 }],
    rules: [
      rule('Rafting', {
        kind: 'release',
        limit: 'atLeast',
        flow: 12,
        when: { hours: [{ from: '10:00', to: '16:00' }] },
      }),
      rule('Ramp', { kind: 'flow-ramp', rise: 240, fall: 240 }),
      rule('Peaking', {
        kind: 'release',
        limit: 'exactly',
        flow: {
          kind: 'timetable',
          hours: [{ days: weekdays, from: '07:00', to: '22:00', value: { kind: 'parameter', name: 'peak' } }],
          otherwise: 6,
        },
      }),
    ],
    objectives: [
      { kind: 'revenue', id: 'revenue', name: 'Revenue' },
      { kind: 'spill', id: 'spill', name: 'Spill' },
    ],
    dispatch: { horizon: 7, catchments: [{ flow: 'River', area: 900, precipitation: 'Rain', temperature: 'Warmth' }] },
  });
  return { model, series: records() };
}
