/** The parts of ECharts that most charts need, and our look. A screen may `use` more. */
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
} from 'echarts/components';
import { use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { formatNumber } from '../../../core/base/units.ts';
import type { Palette } from '../stores/palette.ts';

use([
  CanvasRenderer,
  LineChart,
  BarChart,
  ScatterChart,
  CustomChart,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  MarkLineComponent,
  MarkAreaComponent,
]);

export const CHART_FONT = 'Inter, system-ui, sans-serif';

/** Margins round the axes' labels and names. */
export const GRID = { left: 4, right: 12, bottom: 4, outerBoundsMode: 'same', outerBoundsContain: 'all' } as const;

export function chartTheme({ text, muted, line, edge, surface, series }: Palette): object {
  const axis = {
    axisLine: { lineStyle: { color: edge } },
    axisTick: { lineStyle: { color: edge } },
    axisLabel: { color: muted, fontSize: 11, hideOverlap: true },
    splitLine: { lineStyle: { color: line } },
    nameLocation: 'middle',
    nameGap: 26,
    nameTextStyle: { color: muted, fontSize: 11 },
  };
  const numbered = { ...axis, axisLabel: { ...axis.axisLabel, formatter: (value: number) => formatNumber(value, 6) } };
  return {
    color: [...series],
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: CHART_FONT, color: text },
    legend: {
      top: 0,
      left: 0,
      itemWidth: 16,
      itemHeight: 8,
      textStyle: { color: muted, fontSize: 12 },
    },
    tooltip: {
      confine: true,
      backgroundColor: surface,
      borderColor: edge,
      textStyle: { color: text, fontSize: 12 },
      valueFormatter: (value: unknown) => (typeof value === 'number' ? formatNumber(value) : String(value ?? '–')),
    },
    valueAxis: numbered,
    logAxis: numbered,
    categoryAxis: axis,
    timeAxis: axis,
    line: { showSymbol: false, lineStyle: { width: 1.5 } },
  };
}

/** For a tooltip's `formatter`, which would take a string as markup. */
export function tooltipLines(lines: readonly string[]): HTMLElement {
  const element = document.createElement('div');
  element.style.whiteSpace = 'pre-line';
  element.textContent = lines.join('\n');
  return element;
}
