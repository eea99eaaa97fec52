import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { InputError } from '../../../src/core/base/errors.ts';
import { CancelledError } from '../../../src/core/base/protocol/failure.ts';
import { handler, job } from '../../../src/main/api/handler.ts';
import { share } from '../../../src/main/jobs/shared.ts';
import { testProject } from '../../support/backend.ts';

async function start() {
  const backend = await testProject(
    {},
    {
      workerScript: join(import.meta.dirname, 'sample-worker.ts'),
      handlers: {
        long: job('Working', z.any(), ({ tasks, count }, context: any) => {
          const workers = context.workers(count);
          return Promise.all(tasks.map(([name, input]: any) => workers.run(name, input, context.progress)));
        }),
        quick: handler(z.any(), (input, context: any) => context.interactive.run('echo', input)),
      },
    },
  );
  const run = (tasks: unknown[], count = 1, options = {}): Promise<any> =>
    backend.callUnchecked('long', { tasks, count }, options);
  async function spin(queued: unknown[] = []) {
    const controller = new AbortController();
    const begun = Promise.withResolvers();
    const result = run([['spin'], ...queued], 1, { signal: controller.signal, onProgress: begun.resolve });
    return { progress: await begun.promise, result, cancel: () => controller.abort() };
  }
  return { backend, run, spin };
}

test('a job uses exactly the number of workers it asks for, and keeps the order of its results', async () => {
  const { run } = await start();
  const inputs = [0, 1, 2, 3, 4, 5, 6, 7];
  const results = await run(
    inputs.map((input) => ['echo', input]),
    3,
  );
  expect(results.map((result: any) => result.input)).toEqual(inputs);
  expect(new Set(results.map((result: any) => result.threadId)).size).toBe(3);
});

test('a running job is listed, leaves the interactive worker free, and returns what it found when cancelled', async () => {
  const { backend, spin } = await start();
  const { progress, result } = await spin();
  expect(progress).toEqual({ fraction: 0.5, partial: Float64Array.of(NaN) });
  expect(await backend.callUnchecked('quick', 7)).toMatchObject({ input: 7 });
  const jobs = await backend.call('jobs.list');
  expect(jobs).toMatchObject([{ title: 'Working', fraction: 0.5, cancelling: false }]);
  await backend.call('jobs.cancel', { id: jobs[0].id });
  expect(await result).toEqual(['what was found']);
  expect(await backend.call('jobs.list')).toEqual([]);
});

test('tasks that had not begun are cancelled', async () => {
  const { result, cancel } = await (await start()).spin([['echo']]);
  cancel();
  await expect(result).rejects.toThrow(CancelledError);
});

test('closing the project waits for its jobs to stop', async () => {
  const { backend, spin } = await start();
  const { result } = await spin();
  await backend.call('project.close');
  expect(await backend.call('jobs.list')).toEqual([]);
  expect(await result).toEqual(['what was found']);
});

test('a worker that dies fails its job alone, and bad input stays bad input', async () => {
  const { run, spin } = await start();
  const other = await spin();
  await expect(run([['die']])).rejects.toThrow('A worker stopped before it had finished');
  await expect(run([['refuse']])).rejects.toThrow(new InputError('The flow is negative.'));
  other.cancel();
  expect(await other.result).toEqual(['what was found']);
});

test('a worker reads a shared input once', async () => {
  const { run } = await start();
  const value = { flows: Float64Array.of(1, NaN, Infinity) };
  expect(
    await run([
      ['read', share(value)],
      ['read', share(value)],
    ]),
  ).toEqual([
    { first: true, value },
    { first: false, value },
  ]);
});
