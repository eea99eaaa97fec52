import { readWorkbook } from '../cells/workbook.ts';
import { chooseSheets } from '../choose-sheets.ts';
import type { Format } from '../format.ts';
import { writeWorkbook } from '../write/workbook.ts';
import { isOpenDocument } from './ods.ts';

export const xlsx = {
  name: 'Excel workbook',
  reader: {
    recognises: ({ head }) => head.startsWith('PK\x03\x04') && !isOpenDocument(head),
    read: ({ bytes }, { hints, warn }, onProgress) =>
      readWorkbook(bytes, (names) => chooseSheets(names, hints.sheet), warn, onProgress),
  },
  writer: { ending: 'xlsx', tables: writeWorkbook },
} as const satisfies Format;
