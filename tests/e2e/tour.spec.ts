import type { Page } from '@playwright/test';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blemishesOn, expectTidy } from './support/audit.ts';
import { textOf } from './support/reading.ts';
import { button } from './support/steps.ts';
import { expect, test } from './support/test.ts';
import { tour } from './support/tour.ts';

const EXAMPLES = readdirSync('resources/examples').flatMap((file) => /^([^.]+)\.json$/.exec(file)?.[1] ?? []);

async function expectTidyTour(page: Page) {
  await tour(page, async (place) => {
    await expect(page.locator('main .body > .main'), place).toHaveText(/[^]{60}/);
    expect.soft(await blemishesOn(page), place).toEqual([]);
    expect.soft(await textOf(page.locator('.messages')), place).toBe('');
  });
}

// The smallest window clips first. The projects take turns at light and dark.
for (const [turn, example] of [undefined, ...EXAMPLES].entries()) {
  test(`every screen of ${example ?? 'an empty project'} is tidy, and shows something or says what it needs`, async ({
    app,
  }) => {
    const page = await app.open({ example });
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.emulateMedia({ colorScheme: turn % 2 === 0 ? 'light' : 'dark' });
    if (!example) {
      await expect(page.getByRole('heading', { name: 'Examples' })).toBeVisible();
      await expectTidy(page);
      await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'Empty.headrace'));
    }
    await expectTidyTour(page);
  });
}

test('every screen of an hourly project in a time zone is tidy', async ({ app }) => {
  const path = join(app.folder, 'hourly.json');
  app.cli('export', app.cli('new', 'daily.headrace', '--example', 'folsom').path, path);
  const { model, series } = JSON.parse(readFileSync(path, 'utf8'));
  const hours = [{ days: ['monday', 'friday'], from: '07:00', to: '22:00', value: 120 }];
  const peaking = { kind: 'release', id: 'peaking', name: 'Peaking', reservoir: 'Folsom', limit: 'atLeast' };
  model.rules.push({ ...peaking, flow: { kind: 'timetable', hours, otherwise: 15 } });
  // The first period holds the day of 25 hours, and the second that of 23.
  Object.assign(model.periods[0], { start: '2008-10-25', startTime: '06:00', end: '2008-11-10' });
  Object.assign(model.periods[1], { start: '2010-03-10', end: '2010-03-20', step: '15min' });
  Object.assign(model, { step: '1h', timeZone: 'America/Los_Angeles', price: { kind: 'series', name: 'Day-ahead' } });
  const prices = Array.from({ length: 24 * 600 }, (_, hour) => 40 + 15 * Math.sin((hour * Math.PI) / 12));
  const timing = { step: '1h', sampling: 'mean', start: '2008-10-01T00:00' };
  series.unshift({ name: 'Day-ahead', quantity: 'price', ...timing, members: [prices] });
  writeFileSync(path, JSON.stringify({ model, series }));

  const page = await app.open({ project: app.cli('new', 'hourly.headrace', '--from', path).path });
  await page.setViewportSize({ width: 1280, height: 720 });
  await expectTidyTour(page);
});

test('a screen’s code is loaded when it is first opened', async ({ app }) => {
  const page = await app.open({ example: 'nechi', screen: 'Overview' });
  const loaded = () =>
    page.evaluate(() =>
      performance.getEntriesByType('resource').flatMap(({ name }) => /(\w+Screen)-.*\.js$/.exec(name)?.[1] ?? []),
    );
  await expect(page.getByRole('list', { name: 'Objectives' })).toBeVisible();
  expect(await loaded()).toEqual(['OverviewScreen']);
  await button(page, 'Network').click();
  await expect.poll(loaded).toEqual(['OverviewScreen', 'NetworkScreen']);
});
