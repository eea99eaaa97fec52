import type { EChartsOption } from 'echarts';
import { extent, range } from '../../../core/base/arrays.ts';
import { SHORT_MONTH_NAMES, yearSpans } from '../../../core/base/time.ts';
import { formatNumber } from '../../../core/base/units.ts';
import {
  gainOverBaseline,
  informedGain,
  perfectGain,
  POLICY_NAMES,
  timelineOfCeiling,
  type Assessment,
  type Ceiling,
  type Curve,
} from '../../../core/studies/forecast-value/index.ts';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import { seriesColour, HUES, type Palette } from '../../ui/stores/palette.ts';

export const POLICY_HUES = { perfect: 'text', baseline: HUES.blue, informed: HUES.vermilion } as const;

export function colourOfPolicy(policy: keyof typeof POLICY_HUES, palette: Palette): string {
  const hue = POLICY_HUES[policy];
  return hue === 'text' ? palette.text : seriesColour(palette, hue);
}

const tooltip = { trigger: 'axis', valueFormatter: (value: unknown): string => formatNumber(Number(value)) } as const;
/** Narrow charts have room for a legend of two lines. */
const NARROW = { legend: { itemWidth: 14, itemGap: 6 }, grid: { top: 52, bottom: 24 } };

export interface MonthLine {
  readonly name: string;
  readonly values: readonly number[];
  readonly colour: string;
  /** One of many, which stays out of the tooltip. */
  readonly isThin?: boolean;
  /** What tells it from others of its name, in an export. */
  readonly detail?: string;
}

export function monthsOption(lines: readonly MonthLine[], axis: string): EChartsOption {
  return {
    ...NARROW,
    tooltip,
    xAxis: { type: 'category', data: SHORT_MONTH_NAMES },
    yAxis: { type: 'value', name: axis, scale: true, nameGap: 48 },
    series: lines.map(({ name, values, colour, isThin, detail }) => ({
      type: 'line',
      name,
      color: colour,
      data: [...values],
      ...exportedAs({ name: detail && `${name}, ${detail}` }),
      ...(isThin && { lineStyle: { width: 1, opacity: 0.6 }, tooltip: { show: false } }),
    })),
  };
}

export function yearsOption(ceiling: Ceiling, assessment: Assessment, palette: Palette): EChartsOption {
  const years = yearSpans(timelineOfCeiling(ceiling), ceiling.yearStart).map(({ key }) => String(key));
  return {
    legend: {},
    tooltip,
    xAxis: {
      type: 'category',
      data: years,
      name: ceiling.heldOutFrom && `Held out from ${ceiling.heldOutFrom}`,
      ...exportedAs({ name: 'Year' }),
    },
    yAxis: { type: 'value', name: 'Gain (GWh)', nameGap: 48 },
    series: [
      {
        type: 'bar',
        name: POLICY_NAMES.informed,
        color: colourOfPolicy('informed', palette),
        data: [...informedGain(ceiling, assessment, 'all').byYear],
      },
      {
        type: 'bar',
        name: POLICY_NAMES.perfect,
        color: seriesColour(palette, HUES.grey),
        data: [...perfectGain(ceiling, 'all').byYear],
      },
    ],
  };
}

export function curveOption(ceiling: Ceiling, { points }: Curve, palette: Palette): EChartsOption {
  const gains = (window: 'all' | 'heldOut'): number[][] =>
    points.map(({ skill, seeds }) => [skill, gainOverBaseline(seeds, ceiling.baseline.seeds, window).gain]);
  const color = colourOfPolicy('informed', palette);
  const gap = perfectGain(ceiling, 'all').gain;
  return {
    legend: {},
    xAxis: { type: 'value', name: 'Skill', min: 0, max: 1 },
    yAxis: { type: 'value', name: 'Gain (GWh/year)', nameGap: 48 },
    series: [
      { type: 'line', name: 'All years', color, data: gains('all') },
      {
        type: 'scatter',
        name: 'Each seed',
        color,
        symbolSize: 5,
        data: points.flatMap(({ skill, seeds }) =>
          gainOverBaseline(seeds, ceiling.baseline.seeds, 'all').bySeed.map((gain) => [skill, gain]),
        ),
      },
      ...(ceiling.heldOutFrom
        ? [
            {
              type: 'line' as const,
              name: 'Held-out years',
              color: seriesColour(palette, HUES.sky),
              data: gains('heldOut'),
            },
          ]
        : []),
      {
        type: 'line',
        name: `${POLICY_NAMES.perfect}, all years`,
        color: palette.text,
        lineStyle: { type: 'dashed' },
        data: [0, 1].map((skill) => [skill, gap]),
      },
    ],
  };
}

export function pointsOption(
  sets: readonly { name: string; x: Float64Array; y: Float64Array }[],
  across: string,
  up: string,
): EChartsOption {
  return {
    legend: {},
    xAxis: { type: 'value', name: across, splitNumber: 3 },
    yAxis: { type: 'value', name: up, nameGap: 48 },
    series: sets.map(({ name, x, y }) => ({
      type: 'scatter',
      name,
      silent: true,
      symbolSize: 4,
      itemStyle: { opacity: 0.6 },
      data: Array.from(x, (value, index) => [value, y[index]]),
    })),
  };
}

const BINS = 15;

export function histogramOption(
  sets: readonly { name: string; values: Float64Array }[],
  across: string,
): EChartsOption {
  const [lowest, highest] = extent(sets.flatMap(({ values }) => extent(values)));
  const width = (highest - lowest) / BINS || 1;
  const binOf = (value: number): number => Math.min(BINS - 1, Math.floor((value - lowest) / width));
  return {
    legend: {},
    tooltip,
    xAxis: {
      type: 'category',
      name: across,
      data: range(BINS).map((bin) => formatNumber(lowest + (bin + 0.5) * width, 2)),
    },
    yAxis: { type: 'value', name: 'Share (%)', nameGap: 36 },
    series: sets.map(({ name, values }) => ({
      type: 'bar',
      name,
      data: range(BINS).map((bin) => (100 * values.filter((value) => binOf(value) === bin).length) / values.length),
    })),
  };
}
