/** The columns and cells that the study's tables share. */
import type { Cell, Column } from '../../base/tables.ts';
import type { Window } from './site.ts';

/** What is under a millionth of a GWh is rounding, and would print as a row of zeros. */
export const signed = (value: number): Cell => ({ value: Math.abs(value) < 1e-6 ? 0 : value, signed: true });
export const energy = (label: string, digits = 3): Column => ({ label, quantity: 'yearlyEnergy', digits });
export const share = (label: string, digits = 3): Column => ({ label, quantity: 'fraction', digits });
export const MONEY: Column = { label: 'Worth', quantity: 'yearlyMoney', digits: 3 };
export const WINDOW_NAMES: Record<Window, string> = { all: 'All', training: 'Training', heldOut: 'Held out' };
