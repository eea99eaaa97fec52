import type { Format } from '../format.ts';

export const agencyJson = {
  name: 'USGS or CWMS JSON',
  reader: {
    recognises: ({ head }) => /^(\{\s*["}]|\[\s*[[{])/.test(head),
    load: async () => (await import('../json/read.ts')).read,
  },
} as const satisfies Format;
