import type { EChartsOption } from 'echarts';
import { extent } from '../../../core/base/arrays.ts';
import {
  dayOf,
  describeMonthDay,
  MILLISECONDS_PER_DAY,
  monthDayOf,
  SHORT_MONTH_NAMES,
} from '../../../core/base/time.ts';
import { formatNumber } from '../../../core/base/units.ts';
import type { Importance } from '../../../core/inflows/learned.ts';
import type { Pairs } from '../../../core/numerics/learning.ts';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import { tooltipLines } from '../../ui/charts/echarts.ts';
import { seriesColour, HUES, type Palette } from '../../ui/stores/palette.ts';

function guides(lines: object[], { muted }: Palette): object {
  return {
    silent: true,
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: muted, type: 'dashed' },
    data: lines,
  };
}

/** `pairs` are in the units shown. Both axes run alike, so a perfect model lies on the diagonal. */
export function scatterOption(
  { observed, modelled }: Pairs,
  names: readonly [string, string],
  palette: Palette,
): EChartsOption {
  const [lowest, highest] = extent([0, ...extent(observed), ...extent(modelled)].filter(Number.isFinite));
  const step = 10 ** Math.floor(Math.log10(highest - lowest || 1)) / 2;
  const [min, max] = [step * Math.floor(lowest / step), step * Math.ceil(highest / step)];
  return {
    xAxis: { type: 'value', name: names[0], min, max },
    yAxis: { type: 'value', name: names[1], min, max, nameGap: 44 },
    series: [
      {
        type: 'scatter',
        large: true,
        silent: true,
        progressive: 0,
        symbolSize: 3,
        itemStyle: { opacity: 0.5 },
        data: Array.from(observed, (value, index) => [value, modelled[index]]),
        markLine: guides([[{ coord: [min, min] }, { coord: [max, max] }]], palette),
      },
    ],
  };
}

/** White noise stays between the dashed lines at 19 lags in 20. */
export function correlogramOption(correlations: readonly number[], days: number, palette: Palette): EChartsOption {
  const limit = 1.96 / Math.sqrt(days);
  return {
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'category', name: 'Lag (days)', data: correlations.map((_, index) => index + 1) },
    yAxis: { type: 'value', name: 'Correlation', nameGap: 44 },
    series: [
      {
        type: 'bar',
        data: [...correlations],
        markLine: guides(
          [
            { name: 'Upper limit of white noise', yAxis: limit },
            { name: 'Lower limit of white noise', yAxis: -limit },
          ],
          palette,
        ),
      },
    ],
  };
}

const INPUTS_SHOWN = 12;

export function importanceOption(importances: readonly Importance[]): EChartsOption {
  const shown = importances.slice(0, INPUTS_SHOWN);
  const others = importances.slice(INPUTS_SHOWN);
  const rest = { input: `The other ${others.length}`, share: others.reduce((total, { share }) => total + share, 0) };
  const bars = others.length > 1 ? [...shown, rest] : importances;
  return {
    tooltip: {
      formatter: (item) => {
        const { input, share } = bars[[item].flat()[0].dataIndex];
        return tooltipLines([input, `${formatNumber(100 * share, 3)} %`]);
      },
    },
    xAxis: { type: 'value', name: 'Share (%)' },
    yAxis: {
      type: 'category',
      ...exportedAs({ name: 'Input' }),
      inverse: true,
      data: bars.map(({ input }) => input),
      axisLabel: { interval: 0, width: 230, overflow: 'truncate' },
    },
    series: [{ type: 'bar', data: bars.map(({ share }) => 100 * share) }],
  };
}

export interface CalendarErrors {
  readonly name: string;
  readonly means: readonly number[];
  readonly deviations?: readonly number[];
}

/** The first has its spread drawn round it, and the second is what it is measured against. */
export function calendarErrorOption([own, baseline]: readonly CalendarErrors[], palette: Palette): EChartsOption {
  const byDate = (values: readonly number[]): number[][] =>
    values.map((value, day) => [(dayOf(2001, 1, 1) + day) * MILLISECONDS_PER_DAY, value]);
  const lows = own.means.map((value, day) => Math.max(value - (own.deviations?.[day] ?? 0), 0));
  const widths = own.means.map((value, day) => value + (own.deviations?.[day] ?? 0) - lows[day]);
  const color = seriesColour(palette, HUES.blue);
  const edge = { type: 'line', stack: 'spread', silent: true, color, lineStyle: { opacity: 0 } } as const;
  return {
    legend: {},
    xAxis: {
      type: 'time',
      ...exportedAs({
        name: 'Day of the year',
        cell: (time) => describeMonthDay(monthDayOf(time / MILLISECONDS_PER_DAY)),
      }),
      axisLabel: { formatter: (time: number) => SHORT_MONTH_NAMES[new Date(time).getUTCMonth()] },
    },
    yAxis: { type: 'value', name: 'Error (%)', nameGap: 44 },
    series: [
      { ...edge, ...exportedAs({ name: `${own.name}, bottom of the band` }), data: byDate(lows) },
      {
        ...edge,
        ...exportedAs({ name: `${own.name}, top of the band` }),
        areaStyle: { opacity: 0.2 },
        data: byDate(widths),
      },
      ...(baseline
        ? [
            {
              type: 'line' as const,
              name: baseline.name,
              color: seriesColour(palette, HUES.grey),
              data: byDate(baseline.means),
            },
          ]
        : []),
      { type: 'line', name: own.name, color, data: byDate(own.means) },
    ],
  };
}
