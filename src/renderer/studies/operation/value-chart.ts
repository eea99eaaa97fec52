import type { EChartsOption } from 'echarts';
import { toDigits } from '../../../core/base/arrays.ts';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { unitOf, type Units } from '../../../core/base/units.ts';
import type { ValueCurves } from '../../../core/studies/operation/index.ts';

const FILLINGS = [0.1, 0.3, 0.5, 0.7, 0.85, 1];

/** A line through the year for each of some fillings. */
export function valuesBySeason(
  dates: readonly string[],
  { byDate }: ValueCurves['reservoirs'][number],
  units: Units,
): EChartsOption {
  const { symbol, factor } = unitOf('volume', units);
  const labels = dates.map((date) => `${Number(date.slice(3))} ${SHORT_MONTH_NAMES[Number(date.slice(0, 2)) - 1]}`);
  return {
    legend: {},
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'category', name: 'Date', data: labels, boundaryGap: false },
    yAxis: { type: 'value', name: `Water value (per ${symbol})`, nameGap: 64 },
    series: FILLINGS.map((filling) => ({
      type: 'line',
      name: `${Math.round(100 * filling)} % full`,
      data: byDate[Math.round(filling * (byDate.length - 1))].map((value) => toDigits(value * factor, 4)),
    })),
  };
}
