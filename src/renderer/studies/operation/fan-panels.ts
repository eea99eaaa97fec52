import type { FanChart, Prospect } from '../../../core/studies/operation/index.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import { fanLines, medianLine } from '../../ui/charts/fan-lines.ts';
import { HUES } from '../../ui/stores/palette.ts';

export interface Course {
  readonly name: string;
  readonly hue: number;
  readonly prospect: Prospect;
}

const HEIGHT = 130;

/** The fans of one course, and the medians of the others. */
export function outlookPanels(edges: readonly number[], shown: Course, others: readonly Course[]): TimePanel[] {
  const linesOf = (read: (prospect: Prospect) => FanChart): TimeLine[] => [
    ...fanLines(edges, read(shown.prospect), shown.name, shown.hue),
    ...others.map(({ name, hue, prospect }) => medianLine(edges, read(prospect), name, hue)),
  ];
  const levels = shown.prospect.levels.map(({ reservoir, fullLevel, limits }, index): TimePanel => ({
    name: `${reservoir} level`,
    quantity: 'level',
    height: HEIGHT,
    lines: [
      ...linesOf((prospect) => prospect.levels[index].fan),
      ...limits.map(({ name, levels: values }): TimeLine => ({
        name,
        edges,
        values,
        hue: HUES.vermilion,
        style: 'dotted',
      })),
      { name: 'Full', edges, values: edges.slice(1).map(() => fullLevel), hue: 'text', style: 'mark' },
    ],
  }));
  return [
    ...levels,
    { name: 'Spill at all sites', quantity: 'flow', height: HEIGHT, lines: linesOf(({ spill }) => spill) },
    { name: 'Power', quantity: 'power', height: HEIGHT, lines: linesOf(({ power }) => power) },
  ];
}
