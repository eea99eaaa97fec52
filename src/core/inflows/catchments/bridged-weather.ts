/** Weather for a morning whose record lacks some days, such as yesterday. */
import { mean, range } from '../../base/arrays.ts';
import { lastDay, missingRuns, type Series } from '../../base/series.ts';
import { DAYS_PER_YEAR, isoDate, type Day } from '../../base/time.ts';
import { plural } from '../../base/units.ts';
import { WARM_UP_DAYS } from './catchment.ts';
import type { Caveat } from './caveats.ts';
import { dailyBetween } from './weather.ts';

/** After a longer gap, the state of the catchment is not known. */
const LONGEST_BRIDGE = 10;
const HALF_WINDOW = 7;

/** The mean of the fortnight around the date, in the earlier years that have it. */
function usualValue(values: Float64Array, at: number): number {
  const earlier = range(Math.floor((at + HALF_WINDOW) / DAYS_PER_YEAR)).flatMap((years) => {
    const middle = at - Math.round((years + 1) * DAYS_PER_YEAR);
    return [...values.subarray(Math.max(0, middle - HALF_WINDOW), middle + HALF_WINDOW + 1)];
  });
  return mean(earlier.filter(Number.isFinite));
}

/** The series up to a morning, with the usual weather of the season in each short gap of the year before. */
export function bridgedWeather(series: Series, morning: Day, caveats: Caveat[]): Series {
  if (series.step !== 'day' || lastDay(series) < morning - 1 - LONGEST_BRIDGE) return series;
  const values = dailyBetween(series, series.start, morning - 1);
  const from = Math.max(0, values.length - WARM_UP_DAYS - LONGEST_BRIDGE - 1);
  const gaps = missingRuns(values.subarray(from))
    .filter(([first, last]) => first > 0 && last - first < LONGEST_BRIDGE)
    .flatMap(([first, last]) => range(last - first + 1).map((offset) => from + first + offset));
  if (gaps.length === 0) return series;
  for (const at of gaps) values[at] = usualValue(values, at);
  const latest = isoDate(series.start + gaps[gaps.length - 1]);
  caveats.push({
    topic: `bridged weather ${series.name}`,
    text: `“${series.name}” has no value on ${gaps.length === 1 ? latest : `${plural(gaps.length, 'day')}, the last of them ${latest}`}. The catchment model takes the usual weather of the season there.`,
    size: gaps.length,
  });
  return { ...series, members: [values] };
}
