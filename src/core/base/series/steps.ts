import { startOfMonth } from '../time/dates.ts';
import type { Quantity } from '../units/quantities.ts';
import { firstDayOfStep, lastDay, stepIndex, type AnySeries, type Series, type Tick } from './series.ts';
import { tickIndex } from './ticks.ts';

/** How values combine over a longer step: a rate by its mean, an amount by its total, a level by its last value. */
export type Aggregation = 'mean' | 'total' | 'last';

export function usualAggregation(quantity: Quantity): Aggregation {
  return quantity === 'energy' ? 'total' : ['level', 'volume', 'depth', 'area'].includes(quantity) ? 'last' : 'mean';
}

/** A month with a day missing is a gap, unless only its last day counts. */
function toMonths(series: Series, values: Float64Array, start: number, count: number): Float64Array {
  const aggregation = usualAggregation(series.quantity);
  return Float64Array.from({ length: count }, (_, month) => {
    const [from, to] = [startOfMonth(start, month) - series.start, startOfMonth(start, month + 1) - series.start];
    if (aggregation === 'last') return values[to - 1] ?? NaN;
    let total = 0;
    for (let index = from; index < to; index++) total += values[index] ?? NaN;
    return aggregation === 'total' ? total : total / (to - from);
  });
}

/** A level runs straight from the end of one month to the end of the next. */
function toDays(series: Series, values: Float64Array): Float64Array {
  const aggregation = usualAggregation(series.quantity);
  const daily = new Float64Array(lastDay(series) - series.start + 1);
  values.forEach((value, month) => {
    const from = firstDayOfStep(series, month) - series.start;
    const days = firstDayOfStep(series, month + 1) - series.start - from;
    daily.fill(aggregation === 'total' ? value / days : value, from, from + days);
    if (aggregation !== 'last') return;
    const before = values[month - 1] ?? NaN;
    for (let day = 1; day < days; day++) daily[from + day - 1] = before + ((value - before) * day) / days;
  });
  return daily;
}

/** The same series at another step. An archive keeps only its latest forecast of each step. */
export function atStep(series: Series, step: Series['step']): Series {
  if (step === series.step) return series;
  const { forecasts, ...plain } = series;
  if (step === 'day') return { ...plain, step, members: series.members.map((values) => toDays(series, values)) };
  const start = startOfMonth(series.start);
  const count = stepIndex({ step, start }, lastDay(series)) + 1;
  return { ...plain, step, start, members: series.members.map((values) => toMonths(series, values, start, count)) };
}

/** The values of a member from one step to another, with gaps beyond the ends of the series. */
export function valuesBetween(series: AnySeries, member: number, first: Tick, last: Tick): Float64Array {
  const from = tickIndex(series, first);
  return new Float64Array(tickIndex(series, last) - from + 1).map(
    (_, index) => series.members[member][from + index] ?? NaN,
  );
}
