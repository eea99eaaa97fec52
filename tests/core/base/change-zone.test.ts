import { describe, expect, test } from 'vitest';
import { range } from '../../../src/core/base/arrays.ts';
import { changeZone } from '../../../src/core/base/series/change-zone.ts';
import { timedSeriesSchema, type TimedSeries } from '../../../src/core/base/series/series.ts';
import { tickIndex } from '../../../src/core/base/series/ticks.ts';
import { parseIsoTime } from '../../../src/core/base/time/times.ts';

const [NEW_YORK, HOUR] = ['America/New_York', 3_600_000];
const at = (time: string, zone?: string) => parseIsoTime(time, zone)!;
/** Each value is the number of its step. */
const counting = (start: number, count: number, more = {}): TimedSeries => ({
  name: 'Price',
  quantity: 'price',
  step: '1h',
  sampling: 'mean',
  start,
  members: [Float64Array.from(range(count))],
  source: '',
  synthetic: false,
  ...more,
});
const valueAt = (series: TimedSeries, time: string, zone = NEW_YORK) =>
  series.members[0][tickIndex(series, at(time, zone))];
const year = counting(at('2021-01-01T00:00'), 8760);
const JULY = 24 * 181;

describe('a series of a project that is given a time zone', () => {
  test('keeps its clock times, and says what the changes of the clocks cost', () => {
    const { series, warnings } = changeZone(year, undefined, NEW_YORK, 'clock');
    const times = ['2021-01-01T07:00', '2021-07-01T07:00', '2021-12-31T23:00', '2021-11-07T01:00-05:00'];
    expect(times.map((time) => valueAt(series, time))).toEqual([7, JULY + 7, 8759, NaN]);
    expect(warnings).toEqual([
      expect.stringMatching(/lost 1 value .* 2021-03-14 02:00/),
      expect.stringMatching(/new clocks have, first at 2021-11-07 01:00 \(UTC-05:00\)/),
    ]);
  });

  test.each([
    [NEW_YORK, 7, JULY + 6],
    ['Australia/Sydney', 6, JULY + 7],
  ])('keeps every value in the winter time of %s', (zone, january, july) => {
    const { series } = changeZone(year, undefined, zone, 'winter');
    expect(series.members).toBe(year.members);
    expect(['01', '07'].map((month) => valueAt(series, `2021-${month}-01T07:00`, zone))).toEqual([january, july]);
  });

  test('keeps its instants', () => {
    expect(changeZone({ ...year, localTimes: 'clock' }, undefined, NEW_YORK).series).toEqual(year);
  });

  test('takes its marks along, and drops that of a value which is lost', () => {
    const mark = (time: string, zone?: string) => ({
      first: at(time, zone),
      last: at(time, zone) + HOUR - 1,
      method: 'line',
    });
    const filled = [mark('2021-03-14T02:00'), mark('2021-07-01T07:00')];
    const { series } = changeZone({ ...year, filled }, undefined, NEW_YORK, 'clock');
    expect(series.filled).toEqual([mark('2021-07-01T07:00', NEW_YORK)]);
  });

  test('has a step of five hours where its steps were of six', () => {
    const { series, warnings } = changeZone(
      counting(at('2021-03-13T18:00'), 3, { step: '6h' }),
      undefined,
      NEW_YORK,
      'clock',
    );
    expect([...timedSeriesSchema.parse(series).times!].map((time) => (time - series.start) / HOUR)).toEqual([
      0, 6, 11, 17,
    ]);
    expect(warnings).toEqual([]);
  });

  test('is refused its clock times if it is an archive across a change', () => {
    const forecasts = [{ issued: year.start, start: year.start, members: year.members }];
    expect(() => changeZone({ ...year, forecasts }, undefined, NEW_YORK, 'clock')).toThrow('import it again');
  });
});

test('between zones that change their clocks together, both hours of the same name are kept', () => {
  const given = counting(at('2021-01-01T00:00', NEW_YORK), 8760);
  const { series, warnings } = changeZone(given, NEW_YORK, 'America/Chicago', 'clock');
  expect([series, warnings]).toEqual([{ ...given, start: given.start + HOUR, localTimes: 'clock' }, []]);
});
