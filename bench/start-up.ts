import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { quantile } from '../src/core/numerics/statistics/summary.ts';
import { createApp } from '../tests/e2e/support/app.ts';
import { addressOf, LAUNCHER } from '../tests/e2e/support/drivers.ts';
import { chooseHost } from '../tests/e2e/support/host.ts';

const STARTS = 7;

/** From the command to the drawn results of an open Nechí project, with a new backend and an empty cache each time. */
export async function benchStartUp() {
  const host = chooseHost();
  if (host?.kind !== 'browser')
    return console.log('Skipped: it is measured in Chromium, which was not chosen or found.');
  const app = createApp();
  const browser = await chromium.launch({ executablePath: host.binary, args: ['--disable-gpu'] });
  const times: Record<string, number[]> = {};
  let kilobytes = 0;
  try {
    const { path } = app.cli('new', 'nechi.headrace', '--example', 'nechi');
    for (let start = 0; start < STARTS; start++) {
      const page = await browser.newPage();
      const began = performance.now();
      const mark = (name: string) => (times[name] ??= []).push(performance.now() - began);
      const env = { ...process.env, HEADRACE_HOME: join(app.folder, 'home') };
      const server = spawn(process.execPath, [LAUNCHER, 'open', path, '--browser', '--json'], { env });
      const address = await addressOf(server.stdout);
      mark('The backend listens');
      await page.goto(address, { waitUntil: 'commit' });
      await page.waitForFunction(() => document.querySelector('[aria-label="The network"]'));
      mark('The network is shown');
      await page.waitForFunction(() => document.querySelector('output') && document.querySelector('.flowing'));
      mark('The scores and the water are drawn');
      await page.getByRole('button', { name: 'Rules', exact: true }).dispatchEvent('click');
      await page.waitForFunction(() => document.querySelector('figure canvas'));
      mark('The plots of Rules are drawn');
      kilobytes = await page.evaluate(() =>
        (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
          .filter(({ name }) => name.endsWith('.js'))
          .reduce((sum, { decodedBodySize }) => sum + decodedBodySize / 1000, 0),
      );
      await page.close();
      server.kill();
      await once(server, 'exit');
    }
  } finally {
    await browser.close();
    await app.dispose();
  }
  const summary = (all: number[]) => ({
    'median, ms': Math.round(quantile(all, 0.5)),
    'slowest, ms': Math.round(Math.max(...all)),
  });
  console.table(Object.fromEntries(Object.entries(times).map(([name, all]) => [name, summary(all)])));
  console.log(`${STARTS} starts. The first screen loads ${Math.round(kilobytes)} kB of script.`);
}
