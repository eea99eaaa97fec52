import { z } from 'zod';
import { format1Basis, settingsSchema } from '../../../../core/engine/search.ts';
import { handler } from '../../../api/handler.ts';
import { fingerprint } from '../../../store/checksum.ts';
import { openSession } from '../../../workbench/search/session.ts';

export const clusterHandlers = {
  /** Refuses a search that could not run. Gives its settings in full, and a fingerprint of all that it depends on. */
  'cluster.plan': handler(z.object({ settings: settingsSchema }), async ({ settings }, { project, workers }) => {
    const { study, basis } = await openSession(project, workers(1), settings);
    const earlierBasis = fingerprint(format1Basis(project.model, project.series, study.settings));
    return { settings: study.settings, basis, earlierBasis, warnings: study.warnings };
  }),
};
