import { toDay } from '../../../core/base/time.ts';
import { joinedRequestSchema } from '../../../core/studies/operation/index.ts';
import { handler } from '../../api/handler.ts';
import { shareBasin, takeSnapshot } from './water-values.ts';

export const outlookHandlers = {
  /** A morning's inflow outlook alone. It needs no levels and solves nothing. */
  'dispatch.forecast': handler(joinedRequestSchema, async (request, { project, interactive }) => {
    const snapshot = takeSnapshot(project, request);
    const morning = { ...request, day: toDay(request.date) };
    const outlook = await interactive.run('dispatch.forecast', {
      ...shareBasin(snapshot, request.minimumGeneration),
      morning,
    });
    return { ...outlook, warnings: [...(snapshot.warnings ?? []), ...outlook.warnings] };
  }),
};
