import { createPinia, setActivePinia } from 'pinia';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { effectScope, nextTick, ref } from 'vue';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { useLive } from '../../../../src/renderer/ui/stores/calls.ts';
import { useProject } from '../../../../src/renderer/ui/stores/project.ts';

const after = <Value>(milliseconds: number, value?: Value) =>
  new Promise<Value>((resolve) => setTimeout(resolve, milliseconds, value));

// A backend with one empty project, which takes 30 ms over each call.
vi.mock('../../../../src/renderer/ui/api/client.ts', () => {
  const project = { path: 'dam.headrace' };
  let changed: (change: object) => void;
  async function call(name: string, input?: { origin: string }) {
    await after(30);
    if (name === 'model.change') changed({ project, origin: input!.origin, model: true, series: false });
    return { 'project.current': project, 'model.get': { model: emptyModel('Dam') }, 'runs.series': [] }[name];
  }
  return { api: { call, on: (_: string, listener: typeof changed) => (changed = listener) } };
});

beforeEach(async () => {
  vi.useFakeTimers();
  setActivePinia(createPinia());
  void useProject().connect();
  await vi.runAllTimersAsync();
});
afterEach(() => vi.useRealTimers());

const liveOnScreen: typeof useLive = (...args) => effectScope().run(() => useLive(...args))!;

/** For how many of the next 1000 ms an old result passes for the answer. */
async function timeMisleading({ result, isBusy }: ReturnType<typeof useLive>, answer: unknown) {
  let time = 0;
  await nextTick();
  for (let now = 0; now < 1000; now++) {
    if (result.value !== answer && !isBusy.value) time++;
    await vi.advanceTimersByTimeAsync(1);
  }
  expect([result.value, isBusy.value]).toEqual([answer, false]);
  return time;
}

test('a result is busy from an edit until its successor has come', async () => {
  const project = useProject();
  const live = liveOnScreen(
    () => ({}),
    () => after(50, project.model.name),
  );
  await vi.runAllTimersAsync();
  project.edit('Rename', (model) => void (model.name = 'Renamed'));
  expect(await timeMisleading(live, 'Renamed')).toBe(0);
});

test('a pause skips the places of a drag, and counts as busy', async () => {
  const place = ref(0);
  const ask = vi.fn((given: number) => after(50, given));
  const live = liveOnScreen(() => place.value, ask, { pause: 150 });
  await vi.advanceTimersByTimeAsync(50);
  expect(live.result.value).toBe(0);
  while (place.value < 9) {
    await vi.advanceTimersByTimeAsync(40);
    place.value++;
  }
  expect(await timeMisleading(live, 9)).toBe(0);
  expect(ask.mock.calls).toEqual([[0], [9]]);
});
