import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { listingSlowCalls, slowCalls } from '../../src/renderer/api/slow-calls.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const call = listingSlowCalls(
  (_name, milliseconds, { signal } = {}) =>
    new Promise((resolve, reject) => {
      setTimeout(resolve, milliseconds as number);
      signal!.addEventListener('abort', () => reject(new Error('Stopped')));
    }),
);

test('within a second a slow call is listed, unless it has progress of its own, and it can be stopped', async () => {
  void call('quick', 200);
  void call('watched', 5000, { signal: new AbortController().signal });
  const slow = call('slow', 5000);
  await vi.advanceTimersByTimeAsync(999);
  expect(slowCalls.value.map(({ name }) => name)).toEqual(['slow']);
  slowCalls.value[0].controller.abort();
  await expect(slow).rejects.toThrow('Stopped');
  expect(slowCalls.value).toEqual([]);
});
