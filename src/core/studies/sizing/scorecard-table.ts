/** A scorecard as lines of cells, the same in the window, on the command line and in a spreadsheet. */
import {
  formatNumber,
  formatShown,
  toShown,
  unitOf,
  withUnit,
  type Quantity,
  type UnitSystem,
} from '../../base/units.ts';
import type { Column, Figure, Scorecard } from './scorecard.ts';

interface Cell {
  /** In the unit of its line. Absent where there is only text. */
  readonly value?: number;
  readonly text: string;
  readonly isBest?: boolean;
  /** It is worse than the objective's limit. */
  readonly fails?: boolean;
}

export interface Line {
  readonly group: string;
  /** With its unit. */
  readonly label: string;
  readonly better?: 'higher' | 'lower';
  readonly cells: Cell[];
}

export const NOT_APPLICABLE = '–';
/** A policy with more tunable numbers than this is better read as its rules. */
const MOST_PARAMETERS = 8;

function cellOf(value: number | undefined, quantity: Quantity, units: UnitSystem, open = formatNumber(NaN)): Cell {
  if (value === undefined) return { text: NOT_APPLICABLE };
  if (Number.isNaN(value)) return { text: open };
  return { value: toShown(value, unitOf(quantity, units)), text: formatShown(value, quantity, units) };
}

function figureLines(group: string, byColumn: readonly Figure[][], units: UnitSystem): Line[] {
  const fullestFirst = byColumn.toSorted((a, b) => b.length - a.length).flat();
  return [...new Map(fullestFirst.map((figure) => [figure.id, figure])).values()].map(({ id, label, quantity }) => ({
    group,
    label: withUnit(label, quantity, units),
    cells: byColumn.map((figures) => cellOf(figures.find((figure) => figure.id === id)?.value, quantity, units)),
  }));
}

export function linesOf({ columns, rows }: Scorecard, units: UnitSystem): Line[] {
  const indicators = rows.map(({ id, name, stakeholder, quantity, direction, limit, isWait, best }): Line => {
    const sign = direction === 'maximise' ? 1 : -1;
    const cells = columns.map(({ objectives }, column) => {
      const value = objectives.get(id);
      const fails = limit !== undefined && value !== undefined && !(sign * value >= sign * limit);
      const cell = cellOf(value, quantity, units, isWait ? 'not within the run' : undefined);
      return { ...cell, isBest: best.includes(column), fails };
    });
    return { group: stakeholder, label: withUnit(name, quantity, units), better: sign > 0 ? 'higher' : 'lower', cells };
  });
  const few = ({ parameters }: Column): Figure[] => (parameters.length <= MOST_PARAMETERS ? parameters : []);
  const texts = (label: string, textOf: (column: Column) => string | undefined): Line => ({
    group: 'Policy',
    label,
    cells: columns.map((column) => ({ text: textOf(column) ?? NOT_APPLICABLE })),
  });
  const periods = new Set(columns.flatMap(({ period }) => period ?? []));
  const hasOtherInflows = columns.some(({ inflows }) => inflows !== undefined);
  const dimensions = columns.map((column) => column.dimensions);
  return [
    ...indicators,
    ...figureLines('Dam', dimensions, units),
    texts('Run under', ({ policy }) => policy),
    ...(periods.size > 1 ? [texts('Period', ({ period }) => period)] : []),
    ...(hasOtherInflows ? [texts('Inflows', ({ inflows = 'the project’s own' }) => inflows)] : []),
    ...figureLines('Policy', columns.map(few), units),
  ];
}

export interface ScorecardSheet {
  readonly name: string;
  readonly headings: string[];
  readonly rows: (string | number)[][];
}

/** What an export of the scorecard says beside it. Periods that differ have a row of their own too. */
export function scorecardFacts({ columns }: Scorecard): Record<string, string> {
  return { Period: [...new Set(columns.flatMap(({ period }) => period ?? []))].join('; ') };
}

export function sheetOf(scorecard: Scorecard, units: UnitSystem): ScorecardSheet {
  return {
    name: 'Scorecard',
    headings: ['Stakeholder', 'Indicator', 'Better', ...scorecard.columns.map(({ name }) => name)],
    rows: linesOf(scorecard, units).map(({ group, label, better = '', cells }) => [
      group,
      label,
      better,
      ...cells.map(({ value, text }) => value ?? text),
    ]),
  };
}
