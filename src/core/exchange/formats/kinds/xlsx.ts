import { InputError } from '../../../base/errors.ts';
import { findByName } from '../../../base/series.ts';
import { readWorkbook } from '../cells/workbook.ts';
import type { Format } from '../format.ts';
import { quote } from '../hints.ts';
import { ABOUT_SHEET, writeWorkbook } from '../write/workbook.ts';

function chooseSheets(names: string[], wanted: string | undefined): string[] {
  if (wanted === undefined) return names.filter((name, index) => index === 0 || name !== ABOUT_SHEET);
  const sheets = names.map((name) => ({ name }));
  const name = findByName(sheets, wanted)?.name ?? names[Number(wanted) - 1];
  if (name === undefined)
    throw new InputError(`There is no sheet ${quote(wanted)}. The sheets are ${names.map(quote).join(', ')}.`);
  return [name];
}

export const xlsx = {
  name: 'Excel workbook',
  reader: {
    recognises: ({ head }) => head.startsWith('PK\x03\x04'),
    read: ({ bytes }, { hints, warn }, onProgress) =>
      readWorkbook(bytes, (names) => chooseSheets(names, hints.sheet), warn, onProgress),
  },
  writer: { ending: 'xlsx', tables: writeWorkbook },
} as const satisfies Format;
