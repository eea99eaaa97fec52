import type { Locator, Page } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import { expectTidy } from '../support/audit.ts';
import { numberIn, textOf, textsOf } from '../support/reading.ts';
import { button, enter, goTo } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

const WORKING = { timeout: 150_000 };
const rowOf = (page: Page, table: string, start: string) =>
  page.getByRole('table', { name: table, exact: true }).getByRole('row', { name: new RegExp(`^${start}`) });
const numbersOf = async (row: Locator) => (await textsOf(row.getByRole('cell'))).map(numberIn);

test('GERD: what a seasonal forecast is worth, on the example and on the real record', async ({ app }) => {
  const page = await app.open();
  const step = (title: string) => page.getByRole('list', { name: 'Steps' }).getByRole('button', { name: title });
  const answer = page.getByRole('region', { name: 'What a forecast is worth' });
  async function study({ replaces = false } = {}) {
    await step('Its value').click();
    await button(page, 'Search with forecasts').click();
    if (replaces)
      await button(page.getByRole('dialog', { name: 'Replace the earlier results?' }), 'Run and replace').click();
    await expect(step('Its value')).toContainText('done', WORKING);
    await step('Results').click();
    const [baseline, informed, perfect] = await Promise.all(
      ['Baseline', 'With forecasts', 'Perfect foresight'].map((name) =>
        numbersOf(rowOf(page, 'Energy by policy', name)),
      ),
    );
    const [, energy, gain, , worth] = informed;
    expect(Math.abs(energy - baseline[1] - gain)).toBeLessThan(1.5);
    expect(worth / gain).toBeCloseTo(80 / 1000, 2);
    expect(gain).toBeGreaterThan((perfect[1] - baseline[1]) / 3);
    expect(energy).toBeLessThan(perfect[1]);
    await expect(answer).toContainText(`GERD gains ${gain} GWh a year, or ${worth} million`);
    return { baseline: baseline[1], perfect: perfect[1] };
  }

  await page.getByRole('button', { name: /^Grand Ethiopian/ }).click();
  await goTo(page, 'Forecast value');
  await expect(button(page, 'Run the whole study')).toBeVisible();
  // Less than the defaults, which take a quarter of a minute.
  await enter(page, 'Evaluations a search', '6000');
  await enter(page, 'Seeds', '1');
  await step('Which information').click();
  await enter(page, 'Runs', '1');
  await study();
  await expect(answer).toContainText('These figures rest on synthetic data');
  await expectTidy(page);

  test.skip(!hasReferenceData, missingDataLine);
  await button(page, '1 synthetic series').click();
  await app.pickFile(() => button(page, 'Import a file…').click(), referenceFile('gerd', 'BlueNile.csv'));
  await button(page, 'Replace those series').click();
  await expect(page.getByRole('group', { name: 'Likely matches' })).toBeHidden();
  await button(page, 'Import 1 series').click();
  await expect(button(page, '1 synthetic series')).toBeHidden();
  await goTo(page, 'Forecast value');
  await expect(step('The ceiling')).toContainText('out of date');
  const { baseline, perfect } = await study({ replaces: true });
  expect(Math.abs(perfect / 16_648 - 1)).toBeLessThan(0.002);
  expect(baseline).toBeGreaterThan(16_400);
  await expect(answer).not.toContainText('synthetic');

  await page.getByRole('img', { name: 'Release (m³/s)', exact: true }).click();
  await expect(page.getByRole('complementary', { name: 'Why' })).toContainText(/The baseline.*Released .* m³\/s/);
});

test('Saguenay: today’s release, from this morning’s levels', async ({ app }) => {
  const page = await app.open({ example: 'saguenay' });
  await goTo(page, 'Today');
  await expect(page.getByRole('textbox', { name: 'Date' })).toHaveValue('2016-04-20');
  await enter(page, 'Date', '2017-01-01');
  writeFileSync(`${app.folder}/levels.csv`, 'Reservoir,Level (m)\nLac-Manouane,492\nPasses-Dangereuses,430\n');
  await app.pickFile(() => button(page, 'Import levels…').click(), `${app.folder}/levels.csv`);
  await expect(page.getByLabel('Level of Passes-Dangereuses')).toHaveValue('430');
  await enter(page, 'Level of Lac-Saint-Jean', '995');
  await button(page, 'Store, and go on').click();
  await expect(page.getByRole('alert')).toContainText('outside the table');
  await enter(page, 'Level of Lac-Saint-Jean', '99.5');
  await button(page, 'Store, and go on').click();
  await expect(page.getByRole('row', { name: /^Level of Lac-Saint-Jean.*Entered/ })).toBeVisible();
  await button(page, '3. Plan').click();
  const plan = (name: string) => page.getByRole('radiogroup', { name: 'Plan' }).getByRole('region', { name });
  await expect(plan('Rules')).toContainText('Lac-Saint-Jean: 1100 m³/s');
  await expect(plan('Optimiser')).toContainText('Lac-Saint-Jean:', WORKING);
  await enter(page, 'Release of Lac-Saint-Jean from 2017-01-01', '0');
  await expect(plan('Yours')).toContainText('Lac-Saint-Jean: 0 m³/s');
  await expect(page.getByRole('row', { name: /^Below “Minimum generation”.* 100 2017-01-01/ })).toBeVisible();
  await button(page, 'Its method and reasons').click();

  const releases = page.getByRole('region', { name: 'Releases from 2017-01-01 to 2017-01-03' });
  await expect(releases).toContainText('Water values from 64 members', WORKING);
  await expect(releases).toContainText('No level is given or recorded for Chutes-du-Diable:');
  const power = numberIn(/It makes ([\d\s]+) MW/.exec(await textOf(releases))![1]);
  expect(power).toBeGreaterThanOrEqual(1700);
  expect(power).toBeLessThan(1720);
  const lake = rowOf(page, 'Releases', 'Lac-Saint-Jean');
  const [, start, inflow, release, , level, byRules] = await numbersOf(lake);
  expect(start).toBe(99.5);
  expect(byRules).toBe(1100);
  // Three days of the net inflow, on 4,550 hm³ over 7.9 m.
  expect(level).toBeCloseTo(99.5 + ((inflow - release) * 3 * 0.0864 * 7.9) / 4550, 2);
  await expect(releases.getByRole('note')).toContainText(
    `Lac-Saint-Jean releases ${release} m³/s, where the rule “Firm release” asks for at least 1100 m³/s.`,
  );
  await expectTidy(page);

  await button(page.getByRole('group', { name: 'Fan shown' }), 'Rules').click();
  await page.getByRole('img', { name: 'Lac-Saint-Jean level (m)' }).click();
  await expect(page.getByRole('complementary', { name: 'Why' })).toContainText(
    'Released 1100 m³/s, as “Firm release” wanted',
  );

  await goTo(page, 'Today');
  await button(page, '1. Readings').click();
  await enter(page, 'Level of Lac-Saint-Jean', '99');
  await goTo(page, 'Optimiser');
  await expect(button(page, 'Decide again')).toBeVisible();

  const reopened = await app.open({ project: `${app.folder}/saguenay.headrace` });
  await goTo(reopened, 'Today');
  await expect(reopened.getByLabel('Level of Lac-Saint-Jean')).toHaveValue('99');
  await enter(reopened, 'Date', '2016-12-31');
  await expect(reopened.getByLabel('Level of Lac-Saint-Jean')).toHaveValue('');
});
