import { z } from 'zod';
import {
  morningRules,
  plansSchema,
  todayRequestSchema,
  type PlannedMorning,
} from '../../../core/studies/operation/index.ts';
import { handler } from '../../api/handler.ts';
import { fingerprint } from '../../store/checksum.ts';
import { shareBasin, takeSnapshot } from './water-values.ts';

export const planHandlers = {
  /** A morning's three answers through the simulator alone. It solves nothing, and so can follow the keys. */
  'morning.plan': handler(
    todayRequestSchema.extend(plansSchema.shape),
    async ({ optimised, own, ...request }, { project, interactive }): Promise<PlannedMorning> => {
      const snapshot = takeSnapshot(project, request);
      const basin = shareBasin(snapshot, request.minimumGeneration);
      const morning = await interactive.run('morning.plan', { ...basin, request, plans: { optimised, own } });
      return {
        ...morning,
        rulesFingerprint: fingerprint(morningRules(snapshot)),
        warnings: [...(snapshot.warnings ?? []), ...morning.warnings],
      };
    },
  ),

  /** Why the rules would release what they do `on` a date or at a time, on the mean of the forecast. */
  'morning.explain': handler(todayRequestSchema.extend({ on: z.string() }), ({ on, ...request }, context) => {
    const basin = shareBasin(takeSnapshot(context.project, request), request.minimumGeneration);
    return context.interactive.run('morning.explain', { ...basin, request, on });
  }),
};
