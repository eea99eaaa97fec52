/** These only read the project. A practice is all in its request. */
import { sessionSchema, type Session } from '../../../core/studies/operation/index.ts';
import { handler, job, noInput } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import type { Project } from '../../store/project.ts';
import type { OfSession } from './practice-tasks.ts';
import { shareBasin, takeSnapshot } from './water-values.ts';

function ofSession(project: Project, session: Session): OfSession {
  const { model, series, learned } = shareBasin(takeSnapshot(project, { source: 'joined' }), true);
  return { model, series, learned, session };
}

export const practiceHandlers = {
  'practice.floods': handler(noInput, (_, { project, interactive }) =>
    interactive.run('practice.floods', { model: share(project.model), series: share(project.series) }),
  ),

  /** What is known after the moves so far, and what the rules and the operator's plan would lead to. */
  'practice.turn': handler(sessionSchema, (session, { project, interactive }) =>
    interactive.run('practice.turn', ofSession(project, session)),
  ),

  'practice.debrief': job('Finding the best possible operation', sessionSchema, (session, context) =>
    context.workers().run('practice.debrief', ofSession(context.project, session), context.progress),
  ),
};
