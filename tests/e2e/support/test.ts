import { test as base, expect } from '@playwright/test';
import { createApp, type App } from './app.ts';

/** Each test has an app of its own, and fails on any error in its console or request to the network. */
export const test = base.extend<{ app: App }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async app({}, use, info) {
    const app = createApp();
    await use(app);
    try {
      if (info.status !== info.expectedStatus) await app.page?.screenshot({ path: info.outputPath('failure.png') });
    } finally {
      await app.dispose();
    }
    expect(app.errors).toEqual([]);
  },
});

export { expect };
