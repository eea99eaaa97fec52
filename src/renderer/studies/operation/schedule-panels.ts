import { positionsAt } from '../../../core/base/time.ts';
import { listLoads, type Schedule } from '../../../core/studies/operation/index.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import { HUES } from '../../ui/stores/palette.ts';

/** Generation stacks upwards and pumping downwards. A group's units share a hue, and one that never runs is left out. */
function stackedUnits({ plan }: Schedule, edges: Float64Array): TimeLine[] {
  const [above, below] = [0, 1].map(() => new Float64Array(plan.power.length));
  const running = plan.machines.flatMap(listLoads).filter(({ load }) => load.some((power) => Math.abs(power) > 1e-6));
  const groupName = (name: string): string => (running.length > 8 ? name.replace(/ \d+$/, '') : name);
  const groups = [...new Set(running.map(({ name }) => groupName(name)))];
  return running.map(({ name, load }) => {
    const low = load.map((power, step) => (power < 0 ? below[step] : above[step]));
    const high = load.map((power, step) => ((power < 0 ? below : above)[step] += power));
    return {
      name,
      edges,
      values: load,
      low,
      high,
      hue: groups.indexOf(groupName(name)),
      style: 'stacked',
      headings: { values: name },
    };
  });
}

/** The price, the units under it, and the levels below. `isPinned` marks steps on the price. */
export function schedulePanels(schedule: Schedule, isPinned: (step: number) => boolean): TimePanel[] {
  const { instants, timeZone, price, load, plan, rules } = schedule;
  const edges = positionsAt(instants, timeZone);
  const pinned = price.map((value, step) => (isPinned(step) ? value : NaN));
  const priceLines: TimeLine[] = [{ name: 'Price', edges, values: price, hue: 'text' }];
  if (pinned.some(Number.isFinite))
    priceLines.push({ name: 'Pinned', edges, values: pinned, hue: HUES.vermilion, style: 'points' });
  const powerLines: TimeLine[] = [
    ...stackedUnits(schedule, edges),
    { name: 'Rules', edges, values: rules.power, hue: 'text', style: 'dotted' },
  ];
  if (load) powerLines.push({ name: 'Load', edges, values: load, hue: 'text' });
  const levels = plan.lakes.map(({ reservoir, level }, lake): TimePanel => ({
    name: `${reservoir} level`,
    quantity: 'level',
    height: 110,
    lines: [
      { name: 'Plan', edges, values: level, hue: HUES.blue },
      { name: 'Rules', edges, values: rules.lakes[lake].level, hue: 'text', style: 'dotted' },
    ],
  }));
  return [
    { name: 'Price', quantity: 'price', height: 110, lines: priceLines },
    { name: 'Units', quantity: 'power', height: 230, lines: powerLines },
    ...levels,
  ];
}
