import { lookUp, type Node } from '../../numerics/kernel.ts';
import type { TwoWayAmount } from '../schema/two-way-amount.ts';
import { filledCells, headingPlace, transposed, type TwoWayTable } from '../schema/two-way-table.ts';
import type { AmountOf, Signal } from '../schema/values.ts';
import type { Scope } from '../scope/scope.ts';

/** How the scope reads a pattern by date, and notes where headings were read. */
interface Readers {
  byDate(pattern: AmountOf<'seasonal'>): Node;
  note(headings: object, at: Node): void;
}

/**
 * By date, the value is Σ weight × curve over the dates. Each weight is an ordinary pattern by date, so the year wraps
 * and a long step is averaged just as for any other.
 */
export function buildTwoWay(scope: Scope, { rowsBy, columnsBy, table }: TwoWayAmount, readers: Readers): Node {
  const { graph } = scope;
  if (rowsBy.kind !== 'date' && columnsBy.kind !== 'date')
    // The checks allow dates only on a side that goes by the date.
    return scope.twoWay(table as TwoWayTable, scope.signal(rowsBy), scope.signal(columnsBy));
  const filled = { ...table, cells: filledCells(table) };
  const [calendar, signal, { rows: dates, columns: headings, cells }] =
    rowsBy.kind === 'date' ? [rowsBy, columnsBy, filled] : [columnsBy, rowsBy, transposed(filled)];
  const between = calendar.kind === 'date' ? calendar.between : 'linear';
  const [at, x] = [scope.signal(signal as Signal), headings.map(headingPlace)];
  readers.note(headings, at);
  const terms = cells.map((values, own) => {
    const points = dates.map((date, place) => ({ date: String(date), value: Number(place === own) }));
    const weight = readers.byDate({ kind: 'seasonal', between, points });
    return graph.multiply(weight, lookUp(graph, { x, y: values.map(Number) }, at));
  });
  return graph.sum(terms);
}
