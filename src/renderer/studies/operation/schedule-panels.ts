import { positionsAt } from '../../../core/base/time.ts';
import { listLoads, type Schedule } from '../../../core/studies/operation/index.ts';
import { stackedLoads } from '../../ui/charts/stacked-loads.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import { HUES } from '../../ui/stores/palette.ts';

/** The price, the units under it, and the levels below. `isPinned` marks steps on the price. */
export function schedulePanels(schedule: Schedule, isPinned: (step: number) => boolean): TimePanel[] {
  const { instants, timeZone, price, load, plan, rules } = schedule;
  const edges = positionsAt(instants, timeZone);
  const pinned = price.map((value, step) => (isPinned(step) ? value : NaN));
  const priceLines: TimeLine[] = [{ name: 'Price', edges, values: price, hue: 'text' }];
  if (pinned.some(Number.isFinite))
    priceLines.push({ name: 'Pinned', edges, values: pinned, hue: HUES.vermilion, style: 'points' });
  const powerLines: TimeLine[] = [
    ...stackedLoads(plan.machines.flatMap(listLoads), edges),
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
