import type { Page } from '@playwright/test';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { App } from './support/app.ts';
import { textOf } from './support/reading.ts';
import { button, choose, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

/** The first release saved it, with a result of every kind. */
function openFormat1(app: App) {
  const project = join(app.folder, 'results.headrace');
  copyFileSync('tests/fixtures/format-1-results.headrace', project);
  return app.open({ project });
}

async function goToWholeSystem(page: Page) {
  await goTo(page, 'Network');
  await page.locator('.vue-flow__node').first().click();
  await button(page, 'Settings of the whole system').click();
}

async function renameReservoir(page: Page, from: string, to: string) {
  await goTo(page, 'Network');
  await page.locator('.vue-flow__node', { hasText: from }).first().click();
  await enter(page, 'Name of the element', to);
}

test('Forecast value follows a renamed period, takes the project’s price, and tells of a climate that has not run', async ({
  app,
}) => {
  const page = await openFormat1(app);
  const steps = page.getByRole('list', { name: 'Steps' });
  await goTo(page, 'Forecast value');
  await expect(button(steps, '1. The ceiling done')).toBeVisible();
  await choose(page, 'Period', 'late');
  await expect(button(steps, '1. The ceiling out of date')).toBeVisible();
  await choose(page, 'Period', 'early');
  await expect(button(steps, '1. The ceiling done')).toBeVisible();

  await goToWholeSystem(page);
  await enter(page, 'Price of energy', '80');
  await enter(page, 'Currency', 'EUR');
  await page.getByText(/^early: /).click();
  await enter(page, 'Name', 'First years');
  await goTo(page, 'Forecast value');
  await expect(page.getByRole('combobox', { name: 'Period' })).toHaveValue('First years');
  await expect(page.locator('.made-from')).toContainText('First years');
  await expect(steps).not.toContainText('out of date');
  // 0.626 GWh at 80 a MWh.
  await expect(page.getByRole('main')).toContainText('0.0501 million');

  await steps.getByRole('button', { name: /Climate/ }).click();
  await page.getByRole('checkbox', { name: 'Wetter (synthetic)' }).check();
  await expect(button(steps, '5. Climate partly done')).toBeVisible();
  await expect(page.getByText('The study has not been run under “Wetter (synthetic)”.')).toBeVisible();
});

test('today’s release and its method outlast a rename and a reload, but not a new price', async ({ app }) => {
  const page = await openFormat1(app);
  const notice = page.getByText(/^Out of date because/);
  await goTo(page, 'Optimiser');
  await choose(page, 'Method', 'median-scenario');
  await button(page, 'Decide the releases').click();
  const before = await textOf(page.getByRole('row', { name: /^Lake / }).first());

  await renameReservoir(page, 'Lake', 'Upper');
  await goTo(page, 'Optimiser');
  await expect(page.getByRole('row', { name: /^Upper / }).first()).toBeVisible();
  await page.reload();
  await goTo(page, 'Optimiser');
  expect(await textOf(page.getByRole('row', { name: /^Upper / }).first())).toBe(before.replaceAll('Lake', 'Upper'));
  await expect(page.getByRole('combobox', { name: 'Method' })).toHaveValue('median-scenario');
  await expect(notice).toBeHidden();

  await goToWholeSystem(page);
  await enter(page, 'Price of energy', '80');
  await goTo(page, 'Optimiser');
  await expect(notice).toContainText('price');
});

test('a shortlisted policy stays beside its namesake from another search, and old searches are marked', async ({
  app,
}) => {
  const page = await openFormat1(app);
  const searches = page.getByRole('combobox', { name: 'Search in view' });
  const shortlist = page.getByRole('region', { name: 'Shortlist' });
  const heading = page.getByRole('region', { name: 'Selected policy' }).getByRole('heading').first();
  await goTo(page, 'Trade-offs');
  await searches.selectOption('2');
  await expect(heading).toHaveText('Policy 6');
  await searches.selectOption('1');
  await expect(heading).toHaveText('Policy 8');
  // The name of the other search's compromise.
  await button(page, 'Shortlist').click();
  await page.getByLabel('Name of the policy').fill('Policy 6');
  await button(page, 'Add to the shortlist').click();
  await expect(button(shortlist, 'Policy 6')).toBeVisible();

  await searches.selectOption('2');
  await expect(heading).toHaveText('Policy 6 of search 2');
  await button(page, 'Shortlist').click();
  await button(page, 'Add to the shortlist').click();
  await expect(button(shortlist, 'Policy 6 of search 2')).toBeVisible();
  await page.reload();
  await goTo(page, 'Trade-offs');
  await expect(shortlist.getByRole('button', { name: /^Policy 6/ })).toHaveCount(2);
  await expect(searches).not.toContainText('out of date');

  await goToWholeSystem(page);
  await choose(page, 'Step', '10 days');
  await goTo(page, 'Trade-offs');
  await expect(searches.getByRole('option')).toHaveText([/\(out of date\)$/, /\(out of date\)$/]);
});

test('the forecasts that the first release saved are on their screen', async ({ app }) => {
  const page = await openFormat1(app);
  await goTo(page, 'Forecasts');
  await expect(page.getByRole('row', { name: /Persistence/ }).first()).toBeVisible();
  await button(page, 'Generation from weather').click();
  await expect(page.getByRole('row', { name: /Calendar mean/ }).first()).toBeVisible();
});
