// Whatever is named .xls: a workbook of Excel 2 to 2003, or the XML and the web pages that Excel opens as one.
import type { Format, GivenFile } from '../format.ts';
import { rootTag } from '../walk-xml.ts';

function recognises({ bytes, head }: GivenFile): boolean {
  const isCompound = [0xd0, 0xcf, 0x11, 0xe0].every((byte, at) => bytes[at] === byte);
  const isBare =
    bytes[0] === 9 && [0, 2, 4, 8].includes(bytes[1]) && [4, 6, 8, 16].includes(bytes[2]) && bytes[3] === 0;
  const root = rootTag(head);
  const isPage = /^(html|head|meta|title|style|body|div|p|h\d|table)\b/i.test(root) && /<table\b/i.test(head);
  return isCompound || isBare || isPage || /^(ss:)?Workbook\b/.test(root);
}

export const xls = {
  name: 'Excel 97–2003 workbook',
  reader: { recognises, load: async () => (await import('../spreadsheets/xls.ts')).read },
} as const satisfies Format;
