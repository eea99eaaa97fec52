import { z } from 'zod';
import { isCorrectedSinceFormat1 } from '../../../../core/engine/model.ts';
import { format1Basis, resolveSetting, settingsSchema } from '../../../../core/engine/search.ts';
import { handler } from '../../../api/handler.ts';
import { fingerprint } from '../../../store/checksum.ts';
import { openSession } from '../../../workbench/search/session.ts';

export const clusterHandlers = {
  /** Refuses a search that could not run. Gives its settings in full, and a fingerprint of all that it depends on. */
  'cluster.plan': handler(z.object({ settings: settingsSchema }), async ({ settings }, { project, workers }) => {
    const { study, basis } = await openSession(project, workers(1), settings);
    const earlierBasis = fingerprint(format1Basis(project.model, project.series, study.settings));
    const { model } = resolveSetting(project.model, project.series, study.settings, study.operation);
    const isCorrected = isCorrectedSinceFormat1(model);
    return { settings: study.settings, basis, earlierBasis, isCorrected, warnings: study.warnings };
  }),
};
