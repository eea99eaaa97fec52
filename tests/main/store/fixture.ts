import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../../src/core/base/arrays.ts';
import { createEvaluator } from '../../../src/core/engine/runs/evaluator.ts';
import { createBackend } from '../../../src/main/backend/backend.ts';
import { atOnce } from '../../../src/main/store/steps.ts';
import { readProject } from '../../../src/main/store/verify.ts';

export const FIXTURES = join(import.meta.dirname, '../../fixtures');

const rounded = (value: number) => Number(value.toPrecision(9));

/** What a user would find in a project, and what running it gives. A copy is opened, since it may be migrated. */
export async function observe(fixture: string, home: string) {
  const path = join(home, 'observed.headrace');
  copyFileSync(fixture, path);
  const { call, close } = createBackend({ home });
  try {
    await call('project.open', { path });
    const { model, series } = atOnce(readProject(path));
    const evaluator = createEvaluator(model, series, { noise: false });
    const scores = evaluator.evaluate([model.parameters.map(({ value }) => value)])[0];
    const [{ id }] = await call('search.list');
    const [{ name }] = await call('versions.list');
    return {
      problems: (await call('project.check', { path })).problems.filter(({ warning }) => !warning),
      objectives: Object.fromEntries(evaluator.objectives.map(({ id }, index) => [id, rounded(scores[index])])),
      seriesTotals: Object.fromEntries(series.map(({ name, members }) => [name, rounded(sum(members[0]))])),
      corrections: series[0].corrected,
      policies: model.policies.map((policy) => policy.name),
      version: { name, differences: (await call('versions.compare', { from: name })).length },
      search: { totals: (await call('search.get', { id })).values.map((column) => rounded(sum(column))) },
    };
  } finally {
    await close();
  }
}
