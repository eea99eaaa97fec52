/** The numbers of a time chart: every step of every line, whatever is zoomed, hidden or thinned on the screen. */
import { describeRowTimes, plainColumns, type Cell, type Column } from '../../../core/base/tables.ts';
import { instantAtPosition, MILLISECONDS_PER_MINUTE, type Position, type TimeZone } from '../../../core/base/time.ts';
import { isInstantaneous } from '../../../core/engine/model.ts';
import type { ChartNumbers } from './chart-numbers.ts';
import { hasTimes, stepAt, type DayRange, type TimePanel } from './time-lines.ts';

interface StepColumn extends Column {
  /** Absent for a level that holds at every step. */
  readonly edges?: ArrayLike<Position>;
  cell(step: number): Cell;
}

/** The columns that say when a step is. They give its length too, unless all are alike. */
function timeColumns(steps: readonly DayRange[], zone: TimeZone): { labels: string[]; cells(step: DayRange): Cell[] } {
  if (!steps.some(hasTimes)) {
    if (steps.every(([first, end]) => end - first === 1)) return { labels: ['Date'], cells: ([day]) => [{ day }] };
    return { labels: ['Date', 'Days in the step'], cells: ([day, end]) => [{ day }, end - day] };
  }
  const time = ([start]: DayRange): Cell => ({ instant: instantAtPosition(start, zone), zone });
  const minutes = ([start, end]: DayRange): number =>
    (instantAtPosition(end, zone) - instantAtPosition(start, zone)) / MILLISECONDS_PER_MINUTE;
  const first = minutes(steps[0]);
  if (steps.every((step) => minutes(step) === first)) return { labels: ['Time'], cells: (step) => [time(step)] };
  return { labels: ['Time', 'Minutes in the step'], cells: (step) => [time(step), minutes(step)] };
}

/** A row for each step that any column has. */
export function stepNumbers(columns: readonly StepColumn[], zone?: TimeZone): ChartNumbers {
  const distinct = new Map<string, DayRange>();
  for (const edges of new Set(columns.map(({ edges = [] }) => edges))) {
    for (let step = 0; step + 1 < edges.length; step++)
      distinct.set(`${edges[step]} ${edges[step + 1]}`, [edges[step], edges[step + 1]]);
  }
  const steps = [...distinct.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const when = timeColumns(steps, zone);
  return {
    columns: [...plainColumns(...when.labels), ...columns],
    rows: steps.map(([first, end]) => [
      ...when.cells([first, end]),
      ...columns.map(({ edges, cell }) => {
        if (!edges) return cell(0);
        const step = stepAt(edges, first);
        return edges[step] === first && edges[step + 1] === end ? cell(step) : null;
      }),
    ]),
  };
}

const THINNED =
  ' The run is long, so the steps between its peaks and troughs are merged here. “Export steps” gives every step.';

export function panelNumbers(
  { quantity, sampling, lines, isThinned }: TimePanel,
  differencesFrom?: string,
  zone?: TimeZone,
): ChartNumbers {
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
  const when = !sampling && isInstantaneous(quantity) ? ' Levels and storages are those at its end.' : '';
  const dated = lines.some(({ edges }) => hasTimes(edges))
    ? describeRowTimes(zone)
    : 'A row is dated by the first day of its step.';
  return { ...stepNumbers(columns, zone), note: dated + when + (isThinned ? THINNED : '') };
}
