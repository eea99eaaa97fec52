/** The desktop window, where a refused unload shows no question. The browser's side is tested end to end. */
import { afterEach, expect, test, vi } from 'vitest';
import { guardLeaving } from '../../src/renderer/ui/api/leaving.ts';

vi.mock('../../src/renderer/ui/api/transport.ts', () => ({ bridge: {}, isSending: () => false }));
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

function desktopWindow({ isTyping }: { isTyping: boolean }) {
  const [page, saving] = [new EventTarget(), Promise.withResolvers<undefined>()];
  let [isSaving, isClosed] = [false, false];
  const close = () => void (isClosed = page.dispatchEvent(new Event('beforeunload', { cancelable: true })));
  const field = { blur: () => ([isSaving, isTyping] = [true, false]) };
  vi.useFakeTimers()
    .stubGlobal('window', { close })
    .stubGlobal('addEventListener', page.addEventListener.bind(page))
    .stubGlobal('document', { querySelector: () => (isTyping ? field : null) });
  const isLeaving = guardLeaving({ isSaving: () => isSaving, saved: () => saving.promise });
  function finishSaving() {
    isSaving = false;
    saving.resolve(undefined);
  }
  return { close, finishSaving, state: () => ({ isClosed, isLeaving: isLeaving() }) };
}

const [OPEN, CLOSED] = [false, true].map((is) => ({ isClosed: is, isLeaving: is }));

test('with nothing to save, the window closes at once', () => {
  const { close, state } = desktopWindow({ isTyping: false });
  close();
  expect(state()).toEqual(CLOSED);
});

test('what was being typed is saved, and then the window closes by itself', async () => {
  const { close, finishSaving, state } = desktopWindow({ isTyping: true });
  close();
  await vi.advanceTimersByTimeAsync(9000);
  expect(state()).toEqual(OPEN);
  finishSaving();
  await vi.advanceTimersByTimeAsync(0);
  expect(state()).toEqual(CLOSED);
});

test('a save that never ends holds the window for ten seconds only', async () => {
  const { close, state } = desktopWindow({ isTyping: true });
  close();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(state()).toEqual(CLOSED);
});
