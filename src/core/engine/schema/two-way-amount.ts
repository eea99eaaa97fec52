/** An amount that is a two-way table: of two signals, or of a signal and the date. */
import type { Quantity } from '../../base/units.ts';
import type { Bounds, TwoWayAxes, TwoWayAxis } from './fields.ts';
import { describeSignal, quantityOfSignal, type AmountOf, type SeriesQuantity, type Signal } from './values.ts';

export type TwoWayAmount = AmountOf<'twoWay'>;
type Source = TwoWayAmount['rowsBy'];

export const SOURCE_KEYS = { rows: 'rowsBy', columns: 'columnsBy' } as const;

export function signalsOfTwoWay({ rowsBy, columnsBy }: TwoWayAmount): Signal[] {
  return [rowsBy, columnsBy].filter((source) => source.kind !== 'date');
}

export function axisOfSource(source: Source, seriesQuantity: SeriesQuantity): TwoWayAxis {
  if (source.kind === 'date')
    return { label: 'date', quantity: 'number', isDate: true, holdsUntilNext: source.between === 'step' };
  return { label: describeSignal(source), quantity: quantityOfSignal(source, seriesQuantity) };
}

/** `cells` is the field that holds the amount. */
export function twoWayAxes(
  { rowsBy, columnsBy }: TwoWayAmount,
  { label, quantity, min, max, aboveMin }: Bounds & { readonly label: string; readonly quantity: Quantity },
  seriesQuantity: SeriesQuantity,
): TwoWayAxes {
  return {
    rows: axisOfSource(rowsBy, seriesQuantity),
    columns: axisOfSource(columnsBy, seriesQuantity),
    cells: { label: label.charAt(0).toLowerCase() + label.slice(1), quantity, min, max, aboveMin },
  };
}
