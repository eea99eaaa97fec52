import { share } from '../../jobs/shared.ts';
import type { OfProject } from './tasks.ts';
import type { Context } from '../../api/handler.ts';

/** The input of a task that runs the project as it now stands. */
export function ofProject<Request>({ project }: Pick<Context, 'project'>, request: Request): OfProject<Request> {
  return { model: share(project.model), series: share(project.series), request };
}
