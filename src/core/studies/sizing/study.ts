/** A sizing is computed as it is typed, and its fronts are saved searches, so only its settings are kept. */
import { z } from 'zod';
import { settingsSchema } from '../../engine/search.ts';
import { defineSettings } from '../study.ts';
import { choiceSchema } from './choice.ts';
import { sizingRequestSchema } from './request.ts';

export const sizingSettings = defineSettings({
  kind: 'sizing.request',
  key: 'last',
  schema: sizingRequestSchema,
  names: { inflow: 'series' },
});

export const alternativesSettings = defineSettings({
  kind: 'sizing.alternatives',
  schema: z.object({
    hidden: z.array(z.string()).default([]),
    choice: choiceSchema.default({ kind: 'compromise' }),
    evaluations: settingsSchema.shape.evaluations.default(1000),
  }),
  names: { hidden: 'scenario' },
});
