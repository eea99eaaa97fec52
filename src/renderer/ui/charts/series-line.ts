import { firstTick, isTimed, type AnySeries } from '../../../core/base/series.ts';
import { positionsAt, type TimeZone } from '../../../core/base/time.ts';
import type { TimeLine } from './time-lines.ts';

/** The first member of a series, on its own steps. */
export function seriesLine(series: AnySeries, timeZone?: TimeZone): TimeLine {
  const [values] = series.members;
  const ticks = new Float64Array(values.length + 1).map((_, step) => firstTick(series, step));
  return { name: series.name, edges: isTimed(series) ? positionsAt(ticks, timeZone) : ticks, values };
}
