/** The scorecard of the alternatives, and the storage that each yield needs. */
import { plainColumns, type DetailedCell, type Row, type Table, quantityColumns } from '../../base/tables.ts';
import { formatQuantity, formatNumber, type Quantity } from '../../base/units.ts';
import type { FloodFigure } from './design-flood.ts';
import type { Column, Figure, Scorecard } from './scorecard.ts';
import type { StorageCurves } from './storage.ts';

const NOT_APPLICABLE = '–';
/** A policy with more tunable numbers than this is better read as its rules. */
const MOST_PARAMETERS = 8;

function figureCell(value: number | undefined, quantity: Quantity, ifUndefined = formatNumber(NaN)): DetailedCell {
  if (value === undefined) return { value: NOT_APPLICABLE };
  return Number.isNaN(value) ? { value: ifUndefined } : { value, quantity };
}

function figureRows(group: string, byColumn: readonly FloodFigure[][]): Row[] {
  const fullestFirst = byColumn.toSorted((a, b) => b.length - a.length).flat();
  return [...new Map(fullestFirst.map((figure) => [figure.id, figure])).values()].map(({ id, label, quantity }) => [
    group,
    { value: label, quantity },
    '',
    ...byColumn.map((figures): DetailedCell => {
      const figure = figures.find((each) => each.id === id);
      return { ...figureCell(figure?.value, quantity), ...(figure?.fails && { tone: 'bad' }) };
    }),
  ]);
}

/** A score that is beyond its objective's limit has the tone `bad`. */
export function scorecardTable({ columns, rows }: Scorecard): Table {
  const indicators = rows.map(({ id, name, stakeholder, quantity, direction, limit, isWait, best }): Row => {
    const sign = direction === 'maximise' ? 1 : -1;
    const cells = columns.map(({ objectives }, column): DetailedCell => {
      const value = objectives.get(id);
      const fails = limit !== undefined && value !== undefined && !(sign * value >= sign * limit);
      const cell = figureCell(value, quantity, isWait ? 'not within the run' : undefined);
      return { ...cell, isBest: best.includes(column), tone: fails ? 'bad' : undefined };
    });
    return [stakeholder, { value: name, quantity }, sign > 0 ? 'higher' : 'lower', ...cells];
  });
  const few = ({ parameters }: Column): Figure[] => (parameters.length <= MOST_PARAMETERS ? parameters : []);
  const policyRow = (label: string, read: (column: Column) => string | undefined): Row => [
    'Policy',
    label,
    '',
    ...columns.map((column) => read(column) ?? NOT_APPLICABLE),
  ];
  const periods = new Set(columns.flatMap(({ period }) => period ?? []));
  const steps = new Set(columns.flatMap(({ step }) => step ?? []));
  const tellsStep = steps.size > 1 || [...steps].some((step) => /(min|h)$/.test(step));
  const hasOtherInflows = columns.some(({ inflows }) => inflows !== undefined);
  const dimensions = columns.map((column) => column.dimensions);
  return {
    name: 'Scorecard',
    columns: plainColumns('Stakeholder', 'Indicator', 'Better', ...columns.map(({ name }) => name)),
    rows: [
      ...indicators,
      ...figureRows('Dam', dimensions),
      ...figureRows(
        `Flood “${columns.find(({ flood }) => flood)?.flood}”`,
        columns.map(({ designFlood = [] }) => designFlood),
      ),
      policyRow('Run under', ({ policy }) => policy),
      ...(periods.size > 1 ? [policyRow('Period', ({ period }) => period)] : []),
      ...(tellsStep ? [policyRow('Step', ({ step }) => step)] : []),
      ...(hasOtherInflows ? [policyRow('Inflows', ({ inflows = 'the project’s own' }) => inflows)] : []),
      ...figureRows('Policy', columns.map(few)),
    ],
  };
}

/** What an export of the scorecard says beside it. Periods that differ have a row of their own too. */
export function scorecardFacts({ columns }: Scorecard): Record<string, string> {
  const listed = (key: 'period' | 'step'): string =>
    [...new Set(columns.flatMap((column) => column[key] ?? []))].join('; ');
  return { Period: listed('period'), Step: listed('step') };
}

export function storageCurveTable({ yields, curves }: StorageCurves): Table {
  const labels = curves.map(({ reliability }) => `Storage for ${formatQuantity(reliability, 'fraction')}`);
  return {
    name: 'Storage by yield and reliability',
    columns: [{ label: 'Yield', quantity: 'flow' }, ...quantityColumns('volume', labels)],
    rows: yields.map((flow, point) => [flow, ...curves.map(({ storages }) => storages[point])]),
  };
}
