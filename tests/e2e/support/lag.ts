import type { Page } from '@playwright/test';

/** Runs in the page. */
function slowDown(lag: number) {
  const [fetchAtOnce, wait] = [window.fetch, window.setTimeout.bind(window)];
  // Shorter timers belong to drawing, and longer ones to messages.
  const isPause = (time: number) => time >= 100 && time <= 500;
  Object.assign(window, {
    setTimeout: (work: TimerHandler, time = 0, ...rest: unknown[]) =>
      wait(work, isPause(time) ? time + lag : time, ...rest),
    async fetch(address: RequestInfo | URL, options?: RequestInit) {
      const response = await fetchAtOnce(address, options);
      if (options?.method === 'POST' || !String(address).includes('/session/')) return response;
      const late = new TransformStream({
        transform: (chunk, output) => void wait(() => output.enqueue(chunk), lag),
        flush: () => new Promise<void>((resolve) => wait(resolve, lag)),
      });
      return new Response(response.body!.pipeThrough(late), response);
    },
  });
}

/** With `HEADRACE_E2E_LAG`, every answer comes that many milliseconds late, so what reads an old result always fails. */
export async function addLag(page: Page) {
  const lag = Number(process.env.HEADRACE_E2E_LAG ?? 0);
  if (lag > 0) await page.addInitScript(slowDown, lag);
}
