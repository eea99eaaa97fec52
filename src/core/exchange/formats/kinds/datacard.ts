import type { Format } from '../format.ts';

export const datacard = {
  name: 'NWS DATACARD',
  reader: {
    recognises: ({ head }) => /^(\$.*(\r\n|\r|\n)+)*DATACARD |^\$ +IDENTIFIER=/.test(head),
    load: async () => (await import('../datacard/read.ts')).read,
  },
} as const satisfies Format;
