// The Data Storage System of the Corps of Engineers' Hydrologic Engineering Center.
import type { Format } from '../format.ts';

export const hecDss = {
  name: 'HEC-DSS',
  reader: {
    recognises: ({ head }) => /^ZDSS(?![ -~]{12})/.test(head),
    hasCatalogue: true,
    load: async () => (await import('../dss/read.ts')).read,
  },
} as const satisfies Format;
