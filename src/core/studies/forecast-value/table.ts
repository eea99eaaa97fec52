/** A table of results, for the window, the command line and the report alike. Numbers are in stored units. */
import { formatShown, withUnit, type Quantity } from '../../base/units.ts';
import type { Window } from './site.ts';

export interface Column {
  readonly label: string;
  readonly quantity?: Quantity;
  readonly digits?: number;
}
export type Cell = string | number | undefined | { readonly value: number; readonly signed: true };

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** How to read it. */
  readonly note?: string;
}

/** Energy, money and shares read the same in either system of units. */
export const headingOf = ({ label, quantity }: Column): string => (quantity ? withUnit(label, quantity, 'si') : label);

export function cellText(cell: Cell, { quantity = 'number', digits }: Column): string {
  const value = typeof cell === 'object' ? cell.value : cell;
  if (typeof value !== 'number') return value ?? '–';
  const text = formatShown(value, quantity, 'si', digits);
  return typeof cell === 'object' && value > 0 && text !== '0' ? `+${text}` : text;
}

/** What is under a millionth of a GWh is rounding, and would print as a row of zeros. */
export const signed = (value: number): Cell => ({ value: Math.abs(value) < 1e-6 ? 0 : value, signed: true });
export const energy = (label: string, digits = 3): Column => ({ label, quantity: 'yearlyEnergy', digits });
export const share = (label: string, digits = 3): Column => ({ label, quantity: 'fraction', digits });
export const MONEY: Column = { label: 'Worth', quantity: 'yearlyMoney', digits: 3 };
export const WINDOW_NAMES: Record<Window, string> = { all: 'All', training: 'Training', heldOut: 'Held out' };
