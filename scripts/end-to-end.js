// Runs the Playwright tests in Electron or, without it, in Chromium or Chrome. Arguments pass to Playwright.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { chooseHost, NO_HOST } from '../tests/e2e/support/host.ts';

const host = chooseHost();
if (host) {
  await import('./prepare.js');
  console.log(`End-to-end tests run in ${host.binary}`);
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const { status } = spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], { stdio: 'inherit' });
  process.exitCode = status ?? 1;
} else if (['true', '1'].includes(process.env.CI)) {
  console.error(`The end-to-end tests cannot run: ${NO_HOST}`);
  process.exitCode = 1;
} else {
  console.log(`Skipped the end-to-end tests: ${NO_HOST}`);
}
