import type { EChartsOption } from 'echarts';
import { ParallelChart } from 'echarts/charts';
import { ParallelComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { formatNumber, toShown, unitOf, withUnit, type UnitSystem } from '../../../core/base/units.ts';
import { inLines } from '../../ui/charts/axis-name.ts';
import { HUES, type Palette } from '../../ui/stores/palette.ts';
import { digitsFor, type Axis, type Mark, type Range } from './axes.ts';
import { lookOf } from './looks.ts';

use([ParallelChart, ParallelComponent]);

/** The parallel plot for a file, where it need not follow the pointer. */
export function parallelOption(
  axes: readonly Axis[],
  ranges: readonly Range[],
  policies: readonly number[],
  marks: readonly Mark[],
  palette: Palette,
  units: UnitSystem,
): EChartsOption {
  const shown = (value: number, index: number): number => toShown(value, unitOf(axes[index].quantity, units));
  const opacity = Math.min(0.8, 4 / Math.sqrt(policies.length));
  return {
    legend: { top: 'bottom' },
    parallel: { left: 100, right: 100, top: 76, bottom: 40 },
    parallelAxis: axes.map(({ label, quantity, direction }, dim) => ({
      dim,
      name: inLines(withUnit(label, quantity, units), 800 / axes.length),
      inverse: direction === 'minimise',
      nameLocation: direction === 'minimise' ? 'start' : 'end',
      nameGap: 14,
      min: shown(ranges[dim][0], dim),
      max: shown(ranges[dim][1], dim),
      axisLabel: { formatter: (value: number) => formatNumber(value, digitsFor(ranges[dim])) },
    })),
    series: [
      {
        type: 'parallel',
        name: 'Policies in view',
        color: palette.series[HUES.blue],
        progressive: 0,
        lineStyle: { color: palette.series[HUES.blue], opacity, width: 1 },
        data: policies.map((policy) => axes.map(({ column }, index) => shown(column[policy], index))),
      },
      ...marks.map((mark) => ({
        type: 'parallel' as const,
        name: mark.name,
        color: lookOf(mark.kind, palette).colour,
        lineStyle: { color: lookOf(mark.kind, palette).colour, opacity: 1, width: 2 },
        data: [axes.map((axis, index) => shown(axis.read(mark), index))],
      })),
    ],
  };
}
