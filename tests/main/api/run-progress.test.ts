import { expect, test } from 'vitest';
import { pickOperation } from '../../../src/core/engine/model/scenario.ts';
import { CancelledError } from '../../../src/core/base/protocol/failure.ts';
import { share, useShared } from '../../../src/main/jobs/shared.ts';
import { scenarioTasks } from '../../../src/main/studies/scenarios/tasks.ts';
import { runsTasks } from '../../../src/main/workbench/runs/tasks.ts';
import { searchTasks } from '../../../src/main/workbench/search/tasks.ts';
import { testProject } from '../../support/backend.ts';
import { river, smallDam } from '../../support/small-dam.ts';

const { model } = smallDam((input) => (input.scenarios = [{ name: 'Today' }]));
const series = [river([1, 0.5, 2, 1.5])];
const project = { model: share(model), series: share(series) };
const trace = { settings: { evaluations: 1 }, operation: pickOperation(model), signals: [] };

test.each([
  ['runs.view', { request: {} }],
  ['runs.detail', { request: {} }],
  ['runs.simulate', { request: {} }],
  ['runs.report', { request: 'Today' }],
  ['search.trace', trace],
])('%s tells of each member, and stops at the next when it is cancelled', async (name, input) => {
  const task = { ...runsTasks, ...scenarioTasks, ...searchTasks }[name];
  const fractions: number[] = [];
  const context = {
    use: useShared,
    progress: ({ fraction }) => fractions.push(fraction),
    stopIfCancelled() {
      if (fractions.length === 6) throw new CancelledError();
    },
  };
  await task({ ...project, ...input }, context);
  await expect(async () => task({ ...project, ...input }, context)).rejects.toThrow(CancelledError);
  expect(fractions).toEqual([0.25, 0.5, 0.75, 1, 0.25, 0.5]);
});

test('the progress of a run reaches whoever asked for it', async () => {
  const backend = await testProject({ model, series });
  for (const [name, input] of [
    ['runs.view', {}],
    ['runs.detail', {}],
    ['runs.simulate', {}],
    ['scenarios.run', {}],
    ['search.trace', trace],
  ]) {
    const fractions: number[] = [];
    await backend.call(name, input, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect([name, fractions[0], fractions.at(-1)]).toEqual([name, 0.25, 1]);
  }
});
