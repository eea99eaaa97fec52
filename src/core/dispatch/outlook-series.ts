/** The series that the simulator reads over a horizon: the record up to its first day, and the forecast from then. */
import { civilDate, dayOf, isoDate, type Day } from '../calendar/dates.ts';
import type { Ensemble } from '../hydrology/ensemble.ts';
import { daysOf } from '../hydrology/weather.ts';
import type { Series } from '../series/series.ts';
import { mean, range } from '../statistics/summary.ts';
import type { Basin } from './basin.ts';

/** As far back as lags and moving means can look. */
const DAYS_KEPT = 1100;

export function dailySeries(name: string, quantity: Series['quantity'], start: Day, members: Float64Array[]): Series {
  return { name, quantity, step: 'day', start, members, source: '', synthetic: false };
}

function usualOn(series: Series, day: Day): number {
  const date = civilDate(day);
  const days = range(Math.max(0, date.year - civilDate(series.start).year)).map((back) =>
    dayOf(date.year - 1 - back, date.month, date.day),
  );
  return mean(days.map((earlier) => daysOf(series, earlier, earlier)[0]).filter(Number.isFinite));
}

export function seriesOver(basin: Basin, ensemble: Ensemble): { series: Series[]; warnings: string[] } {
  const { first, last } = ensemble;
  const startOf = (series: Series): Day => Math.min(first, Math.max(series.start, first - DAYS_KEPT));
  const flows = basin.flows.map((series, index) => {
    const start = startOf(series);
    const record = daysOf(series, start, last);
    const members = ensemble.flows[index].members.map((forecast) => {
      const values = record.slice();
      values.set(forecast, first - start);
      return values;
    });
    return dailySeries(series.name, series.quantity, start, members);
  });
  const warnings: string[] = [];
  const known = basin.known.map((series) => {
    const start = startOf(series);
    const values = daysOf(series, start, last);
    const lacking = values.subarray(first - start).findIndex(Number.isNaN);
    if (lacking >= 0)
      warnings.push(
        `“${series.name}” has no value on ${isoDate(first + lacking)}. Its mean of earlier years stands in.`,
      );
    const filled =
      lacking < 0
        ? values
        : values.map((value, offset) => (Number.isNaN(value) ? usualOn(series, start + offset) : value));
    return dailySeries(series.name, series.quantity, start, [filled]);
  });
  return { series: [...flows, ...known], warnings };
}
