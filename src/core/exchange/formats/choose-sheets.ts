import { InputError } from '../../base/errors.ts';
import { findByName } from '../../base/series.ts';
import { quote } from './hints.ts';
import { ABOUT_SHEET } from './write/workbook.ts';

/** The sheet that is wanted, by its name or number; or else all that may hold data. */
export function chooseSheets(names: string[], wanted: string | undefined): string[] {
  if (wanted === undefined) return names.filter((name, index) => index === 0 || name !== ABOUT_SHEET);
  const sheets = names.map((name) => ({ name }));
  const name = findByName(sheets, wanted)?.name ?? names[Number(wanted) - 1];
  if (name === undefined)
    throw new InputError(`There is no sheet ${quote(wanted)}. The sheets are ${names.map(quote).join(', ')}.`);
  return [name];
}
