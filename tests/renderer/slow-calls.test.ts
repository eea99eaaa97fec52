import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { computed } from 'vue';
import { listingSlowCalls, slowCalls } from '../../src/renderer/ui/api/slow-calls.ts';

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

test('a slow call is listed with how far it has got, and its caller still hears of that', async () => {
  const halfDone = listingSlowCalls(
    (_name, _input, { onProgress } = {}) =>
      new Promise((resolve) => {
        setTimeout(() => onProgress!({ fraction: 0.5 }), 2000);
        setTimeout(resolve, 4000);
      }),
  );
  const onProgress = vi.fn();
  void halfDone('slow', undefined, { onProgress });
  const fractions = computed(() => slowCalls.value.map(({ fraction }) => fraction));
  await vi.advanceTimersByTimeAsync(1000);
  expect(fractions.value).toEqual([undefined]);
  await vi.advanceTimersByTimeAsync(2000);
  expect(fractions.value).toEqual([0.5]);
  expect(onProgress).toHaveBeenCalledExactlyOnceWith({ fraction: 0.5 });
  await vi.advanceTimersByTimeAsync(2000);
  expect(fractions.value).toEqual([]);
});
