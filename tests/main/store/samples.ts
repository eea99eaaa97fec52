import Database from 'better-sqlite3';
import { z } from 'zod';
import { toDay } from '../../../src/core/base/time/dates.ts';
import { emptyModel } from '../../../src/core/engine/model/model.ts';
import type { Series } from '../../../src/core/base/series/series.ts';
import { handler } from '../../../src/main/api/handler.ts';
import type { Project } from '../../../src/main/store/project.ts';
import { resultKind } from '../../../src/main/store/results.ts';
import { projectFile, testBackend } from '../../support/backend.ts';

export const notes = resultKind('test.note', z.object({ values: z.instanceof(Float64Array) }));

export function flow(name: string, values: ArrayLike<number> = [1, NaN, 3]): Series {
  const members = [Float64Array.from(values)];
  return { name, quantity: 'flow', step: 'day', start: toDay('2020-01-01'), members, source: 'Test', synthetic: true };
}

export const ramp = (length: number) => Float64Array.from({ length }, (_, index) => index + 0.5);

export const sampleFile = () => projectFile({ model: emptyModel('Dam'), series: [flow('Inflow', ramp(5000))] });

/** A backend, and its project as a handler sees it. */
export async function opened(path = sampleFile(), home?: string) {
  const handlers = { project: handler(z.any(), (_, { project }) => project) };
  const backend = testBackend({ handlers, ...(home && { home }) });
  const summary = await backend.call('project.open', { path });
  const project = (await backend.callUnchecked('project')) as Project;
  const rename = (name: string, mergeKey?: string) =>
    backend.call('model.set', { model: { ...project.model, name }, label: `Rename to ${name}`, mergeKey });
  return { ...backend, path, summary, project, rename };
}

/** Changes a file as another program would. */
export function alter(path: string, sql: string) {
  new Database(path).exec(sql).close();
  return path;
}
