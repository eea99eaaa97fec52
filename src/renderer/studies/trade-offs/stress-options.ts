import type { EChartsOption } from 'echarts';
import { HeatmapChart } from 'echarts/charts';
import { VisualMapComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { extent } from '../../../core/base/arrays.ts';
import { formatShown, toShown, unitOf, withUnit, type UnitSystem } from '../../../core/base/units.ts';
import { objectiveGoal } from '../../../core/engine/search.ts';
import { toCost, shortfall } from '../../../core/numerics/optimisers.ts';
import { sorted } from '../../../core/numerics/statistics.ts';
import type { StressTest } from '../../../core/studies/trade-offs/index.ts';
import { exportedAs, type ChartNumbers } from '../../ui/charts/chart-numbers.ts';
import type { Palette } from '../../ui/stores/palette.ts';
import { rampOf } from './looks.ts';

use([HeatmapChart, VisualMapComponent]);

/** Each policy's scores from its best member to its worst. */
export function exceedanceOption(
  { objectives, policies }: StressTest,
  objective: number,
  units: UnitSystem,
): EChartsOption {
  const { name, quantity, direction } = objectives[objective];
  return {
    legend: {},
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'value', name: 'Members that do as well or better (%)', min: 0, max: 100 },
    yAxis: {
      type: 'value',
      name: `${withUnit('Better', quantity, units)} →`,
      ...exportedAs({ name: withUnit(name, quantity, units) }),
      scale: true,
      inverse: direction === 'minimise',
      axisLine: { onZero: false },
    },
    series: policies.map((policy) => {
      const values = sorted(policy.values[objective].filter(Number.isFinite));
      if (direction === 'maximise') values.reverse();
      const data = Array.from(values, (value, rank) => [
        (100 * (rank + 0.5)) / values.length,
        toShown(value, unitOf(quantity, units)),
      ]);
      return { type: 'line', name: policy.name, showSymbol: values.length < 10, data };
    }),
  };
}

const SHADES = 101;
const [WET_AXIS, DRY_AXIS] = ['wet', 'dry'].map((season) => `Inflow in the ${season} months (% change)`);

/** The scores themselves, where the chart's colours hold only how they compare. */
export function climateNumbers(
  { changes, policies, objectives }: StressTest,
  policy: number,
  objective: number,
): ChartNumbers {
  const { name, quantity } = objectives[objective];
  const percents = changes.map((change) => Math.round(100 * change));
  return {
    columns: [{ label: WET_AXIS }, { label: DRY_AXIS }, { label: name, quantity }],
    rows: policies[policy].climates[objective].flatMap((row, dry) =>
      row.map((value, wet) => [percents[wet], percents[dry], value]),
    ),
  };
}

/** All policies share one scale, centred on the current rules in an unchanged climate. */
export function climateOption(
  test: StressTest,
  policy: number,
  objective: number,
  palette: Palette,
  units: UnitSystem,
): EChartsOption {
  const { changes, policies, objectives } = test;
  const info = objectives[objective];
  const unchanged = changes.indexOf(0);
  const centre = policies[0].climates[objective][unchanged][unchanged];
  const all = policies.flatMap(({ climates }) => climates[objective].flat()).filter(Number.isFinite);
  // Or a difference too small to print would get the deepest colour. A level's datum is arbitrary, so it goes by metres.
  const leastReach = info.quantity === 'level' ? 0.1 : Math.abs(centre) / 100;
  const reach = Math.max(leastReach, extent(all.map((value) => Math.abs(value - centre)))[1]) || 1;
  const labels = changes.map((change) => `${change > 0 ? '+' : ''}${Math.round(100 * change)}`);
  const ramp = rampOf(palette.diverging, SHADES);
  const data = policies[policy].climates[objective].flatMap((row, dry) =>
    row.map((value, wet) => {
      const gain = -toCost(info.direction, value - centre) / reach || 0;
      const [red, green, blue] = ramp[Math.round(((gain + 1) / 2) * (SHADES - 1))];
      const fails = shortfall(objectiveGoal(info), value) > 0;
      const text = Number.isFinite(value) ? formatShown(value, info.quantity, units, 3) : '–';
      const color = 0.3 * red + 0.59 * green + 0.11 * blue > 130 ? 'black' : 'white';
      return {
        value: [wet, dry, gain],
        label: { show: true, fontSize: 11, color, formatter: `${text}${fails ? ' ✕' : ''}` },
      };
    }),
  );
  return {
    grid: { top: 4, left: 8, right: 8, bottom: 8 },
    xAxis: { type: 'category', name: WET_AXIS, data: labels },
    yAxis: { type: 'category', name: DRY_AXIS, data: labels },
    visualMap: { show: false, min: -1, max: 1, inRange: { color: [...palette.diverging] } },
    series: [{ type: 'heatmap', data, silent: true, itemStyle: { borderColor: palette.surface, borderWidth: 1 } }],
  };
}
