import { positionAt, type TimeZone } from '../../../../core/base/time.ts';
import { OPERATION_NAMES, type Course, type OperationKind } from '../../../../core/studies/operation/index.ts';
import type { TimeLine, TimePanel } from '../../../ui/charts/time-lines.ts';
import { HUES } from '../../../ui/stores/palette.ts';

const STYLES: Record<OperationKind, Pick<TimeLine, 'hue' | 'style'>> = {
  own: { hue: HUES.green },
  rules: { hue: HUES.orange, style: 'dashed' },
  best: { hue: HUES.blue },
};

/** Each dam's level and flows under some operations. The inflow is that of the first. */
export function coursePanels(
  courses: readonly (readonly [OperationKind, Course])[],
  timeZone: TimeZone,
  height: number,
): TimePanel[] {
  const [[, first]] = courses;
  const edges = first.instants.map((instant) => positionAt(instant, timeZone));
  return first.dams.flatMap(({ name, inflow }, index): TimePanel[] => {
    const lines = (variable: 'level' | 'outflow'): TimeLine[] =>
      courses.map(([kind, { dams }]) => ({
        name: OPERATION_NAMES[kind],
        edges,
        values: dams[index][variable],
        ...STYLES[kind],
      }));
    const arriving: TimeLine = { name: 'Inflow', edges, values: inflow, hue: 'text', style: 'dotted' };
    return [
      { name: `${name} level`, quantity: 'level', height, lines: lines('level') },
      { name: `${name} outflow`, quantity: 'flow', height, lines: [...lines('outflow'), arriving] },
    ];
  });
}
