/** The numbers of a time chart: every step of every line, whatever is zoomed, hidden or thinned on the screen. */
import { plainColumns, type Cell, type Column } from '../../../core/base/tables.ts';
import type { Day } from '../../../core/base/time.ts';
import { isInstantaneous } from '../../../core/engine/model.ts';
import type { ChartNumbers } from './chart-numbers.ts';
import { stepAt, type TimePanel } from './time-lines.ts';

interface StepColumn extends Column {
  /** Absent for a level that holds at every step. */
  readonly edges?: ArrayLike<Day>;
  cell(step: number): Cell;
}

/** A row for each step that any column has. */
export function stepNumbers(columns: readonly StepColumn[]): ChartNumbers {
  const distinct = new Map<string, [first: Day, end: Day]>();
  for (const edges of new Set(columns.map(({ edges = [] }) => edges))) {
    for (let step = 0; step + 1 < edges.length; step++)
      distinct.set(`${edges[step]} ${edges[step + 1]}`, [edges[step], edges[step + 1]]);
  }
  const steps = [...distinct.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const isDaily = steps.every(([first, end]) => end - first === 1);
  return {
    columns: [...plainColumns('Date', ...(isDaily ? [] : ['Days in the step'])), ...columns],
    rows: steps.map(([first, end]) => [
      { day: first },
      ...(isDaily ? [] : [end - first]),
      ...columns.map(({ edges, cell }) => {
        if (!edges) return cell(0);
        const step = stepAt(edges, first);
        return edges[step] === first && edges[step + 1] === end ? cell(step) : null;
      }),
    ]),
  };
}

export function panelNumbers({ quantity, lines }: TimePanel, differencesFrom?: string): ChartNumbers {
  const columns = lines.flatMap((line) => {
    const { name, style, edges } = line;
    const label = style === 'zone' ? `Top of ${name}` : differencesFrom ? `${name} less ${differencesFrom}` : name;
    const { headings = { values: label, low: `${label}, bottom of the band`, high: `${label}, top of the band` } } =
      line;
    return (['values', 'low', 'high'] as const).flatMap((key): StepColumn[] => {
      const [heading, part] = [headings[key], line[key]];
      if (!heading || !part) return [];
      return [{ label: heading, quantity, edges: style === 'mark' ? undefined : edges, cell: (step) => part[step] }];
    });
  });
  const when = isInstantaneous(quantity) ? ' Levels and storages are those at its end.' : '';
  return { ...stepNumbers(columns), note: `A row is dated by the first day of its step.${when}` };
}
