import type { Format } from '../format.ts';

/** Such an archive begins with its type, uncompressed. One that was zipped again still names its parts. */
export function isOpenDocument(head: string): boolean {
  return head.startsWith('PK\x03\x04') && /^.{30}(mimetype|content\.xml|META-INF\/|Configurations2\/)/s.test(head);
}

export const ods = {
  name: 'OpenDocument spreadsheet',
  reader: {
    recognises: ({ head }) => isOpenDocument(head) || /^<\?xml[^>]*>\s*<office:document\b/.test(head),
    load: async () => (await import('../spreadsheets/ods.ts')).read,
  },
} as const satisfies Format;
