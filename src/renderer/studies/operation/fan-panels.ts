import type { FanChart, Prospect } from '../../../core/studies/operation/index.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import { HUES } from '../../ui/stores/palette.ts';

export interface Course {
  readonly name: string;
  readonly hue: number;
  readonly prospect: Prospect;
}

const HEIGHT = 130;

export function fanLines(
  edges: readonly number[],
  { p5, p25, p50, p75, p95 }: FanChart,
  name: string,
  hue: number = HUES.blue,
): TimeLine[] {
  const band = (low: number, high: number): TimeLine['headings'] => ({
    low: `${name}, ${low}th percentile`,
    high: `${name}, ${high}th percentile`,
  });
  return [
    {
      name: `${name}, 5 to 95 %`,
      edges,
      values: p50,
      low: p5,
      high: p95,
      hue,
      headings: { values: `${name}, median`, ...band(5, 95) },
    },
    { name: '25 to 75 %', edges, values: p50, low: p25, high: p75, hue, headings: band(25, 75) },
  ];
}

/** The fans of one course, and the medians of the others. */
export function outlookPanels(edges: readonly number[], shown: Course, others: readonly Course[]): TimePanel[] {
  const linesOf = (read: (prospect: Prospect) => FanChart): TimeLine[] => [
    ...fanLines(edges, read(shown.prospect), shown.name, shown.hue),
    ...others.map(({ name, hue, prospect }): TimeLine => ({
      name,
      edges,
      values: read(prospect).p50,
      hue,
      style: 'dashed',
      headings: { values: `${name}, median` },
    })),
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
