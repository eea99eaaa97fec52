/** From the Châtelot file to tomorrow's inflow, a rule that follows it, and a dam. */
import type { Page } from '@playwright/test';
import { join } from 'node:path';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import { expectTidy } from '../support/audit.ts';
import { textOf, textsOf } from '../support/reading.ts';
import { button, enter, goTo, score } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

test.skip(!hasReferenceData, missingDataLine);
const DOUBS = referenceFile('chatelot', '13Chatelot.csv');

async function compare(page: Page, models: string[]) {
  await page.getByText(/^Models \(/).click();
  await button(page, 'None').click();
  for (const name of models) await page.getByRole('checkbox', { name, exact: true }).check();
  await button(page, 'Compare models').click();
  await expect(page.getByRole('table', { name: 'Coming days' })).toBeVisible({ timeout: 60_000 });
}

async function numbersOf(page: Page, table: string, row: string | RegExp) {
  const cells = page.getByRole('table', { name: table }).getByRole('row', { name: row }).locator('td.number');
  return (await textsOf(cells)).map(Number);
}

/** The reference figures of the study, for 10 MW in a valley of 0.69 km². */
async function expectSizing(page: Page) {
  const step = (name: string) => page.getByRole('region', { name }).locator('.result');
  await expect(step('1. Yield and flood flow')).toHaveText('16.6 m³/s and 102.5 m³/s');
  await expect(step('2. Sequent-peak storage')).toHaveText('123.2 hm³');
  await expect(step('4. Head')).toHaveText('68.25 m');
  await expect(step('5. Outlets')).toHaveText('1.841 to 11.37');
  await expect(page.getByRole('alert')).toContainText(/does not fit this valley.*76.59 hm³.*yield of 14.13 m³\/s/);
}

async function why(page: Page, date: string) {
  await page.getByRole('img', { name: 'Level (m)' }).click();
  const panel = page.getByRole('complementary', { name: 'Why' });
  await enter(panel, 'Date to explain', date);
  return panel;
}

test('in the example: forecast the real river, release the forecast, and size the dam', async ({ app }) => {
  const page = await app.open({ example: 'chatelot' });
  await goTo(page, 'Forecasts');
  await app.pickFile(() => button(page, 'Import a file…').click(), DOUBS);
  await button(page, 'Replace those series').click();
  await expect(page.getByText('This replaces 3 series')).toBeVisible();
  await button(page, 'Import 3 series').click();
  await compare(page, ['Persistence', 'ARX']);

  expect((await numbersOf(page, 'Inflow models', 'Persistence'))[0]).toBe(9.89);
  const [forecast, low, high, held, rmse] = await numbersOf(page, 'Coming days', '2010-01-01');
  expect(Math.abs(rmse / 5.7 - 1)).toBeLessThan(0.03);
  expect(Math.abs(held - 90)).toBeLessThanOrEqual(3);
  const [, laterLow, laterHigh] = await numbersOf(page, 'Coming days', '2010-01-07');
  expect([0 < low, low < forecast, forecast < high, high - low < laterHigh - laterLow]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  await expect(page.getByText(`2010-01-01: ${forecast} m³/s, and nine times in ten between ${low}`)).toBeVisible();
  await expectTidy(page);

  await button(page, 'Add a rule that follows it').click();
  const rule = page.getByRole('article', { name: 'Follow the forecast' });
  await expect(rule).toContainText('Forecast of Flow, day 1');
  // Without it, the dam is overtopped on 14.25 days a year.
  await expect.poll(async () => Number(await textOf(score(page, 'Overtopping')))).toBeLessThan(11);

  await goTo(page, 'Sizing');
  await expectSizing(page);
  await expectTidy(page);
});

test('in an empty project: size a dam, and release on a day what was forecast the day before', async ({ app }) => {
  const page = await app.open();
  await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'Doubs.headrace'));
  await goTo(page, 'Forecasts');
  await app.pickFile(() => button(page, 'Import a file…').click(), DOUBS);
  await button(page, 'Import 3 series').click();
  await compare(page, ['Climatology', 'Persistence']);
  expect((await numbersOf(page, 'Inflow models', 'Climatology')).slice(0, 2)).toEqual([33.3, 91.8]);

  await button(page, 'Size a dam').click();
  const valley = { 'Power target': '10', 'Lake area': '0.69', 'Highest crest': '120', 'Dead level': '5' };
  for (const [label, text] of Object.entries(valley)) await enter(page, label, text);
  await expectSizing(page);
  await button(page, 'Add as an alternative').click();
  await expect(page.getByRole('columnheader')).toContainText(['No dam', '75 m, 12 outlets']);

  await goTo(page, 'Forecasts');
  await button(page, 'Add a rule that follows it').click();
  await page.getByRole('article', { name: 'Follow the forecast' }).getByLabel('Limit').selectOption('exactly');
  // Persistence forecasts the flow of the day before: 18.65 m³/s, where 31.15 came.
  await expect(await why(page, '2009-12-23')).toContainText('Released 18.65 m³/s');
});
