import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { wouldAskToStay } from './support/drivers.ts';
import { chooseHost } from './support/host.ts';
import { button, choose, enter, goTo, score } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test.skip(
  chooseHost()?.kind !== 'browser',
  'Only a browser has tabs, requests that can be held up, and no path for a dropped file.',
);

/** The backend hears nothing until the function that this gives is called. */
async function holdRequests(page: Page) {
  const { promise, resolve } = Promise.withResolvers<undefined>();
  await page.route('**/session/*', (route) => promise.then(() => route.continue()));
  return () => resolve(undefined);
}

test('a new project from the dialog outlasts a reload, and a dropped project says how to open it', async ({ app }) => {
  const page = await app.open();
  await app.chooseProject(
    () => page.getByRole('button', { name: 'New project' }).click(),
    `${app.folder}/Weir.headrace`,
  );
  await expect(page).toHaveTitle(/^Weir/);
  await page.reload();
  await expect(page).toHaveTitle(/^Weir/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([], 'Other.headrace'));
    return transfer;
  });
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(page.getByRole('alert')).toContainText('A browser does not say where Other.headrace is');
  await page.keyboard.press('ControlOrMeta+o');
  await expect(page.getByRole('dialog', { name: 'Open a project' })).toContainText('Weir.headrace');
});

test('the browser asks before a tab is left, but only while an edit is on its way', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  await expect(score(page, 'Energy')).toBeVisible();
  const letThrough = await holdRequests(page);
  await choose(page, 'Units', 'SI units');
  expect(await wouldAskToStay(page)).toBe(true);
  letThrough();
  await expect.poll(() => wouldAskToStay(page)).toBe(false);
  app.cli('export', 'folsom.headrace', 'folsom.json');
  expect(JSON.parse(readFileSync(join(app.folder, 'folsom.json'), 'utf8')).model.units).toBe('si');

  // A morning's level is kept beside the model, and not in it.
  await goTo(page, 'Today');
  await expect(page.getByLabel('Level of Folsom')).toBeVisible();
  await expect.poll(() => wouldAskToStay(page)).toBe(false);
  const letLevelThrough = await holdRequests(page);
  await enter(page, 'Level of Folsom', '130');
  expect(await wouldAskToStay(page)).toBe(true);
  letLevelThrough();
});

test('a number that is still being typed is kept when the tab is left', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  await goTo(page, 'Network');
  await button(page, 'Folsom').click();
  const letThrough = await holdRequests(page);
  await page.getByLabel('Crest level', { exact: true }).fill('490');
  expect(await wouldAskToStay(page)).toBe(true);
  letThrough();
  await expect.poll(() => wouldAskToStay(page)).toBe(false);
  await page.reload();
  await goTo(page, 'Network');
  await button(page, 'Folsom').click();
  await expect(page.getByLabel('Crest level', { exact: true })).toHaveValue('490');
});

test('a morning’s readings cannot be entered until its date is known', async ({ app }) => {
  const page = await app.open({ example: 'gerd' });
  await expect(score(page, 'Spill')).toBeVisible();
  const letThrough = await holdRequests(page);
  await goTo(page, 'Today');
  await expect(page.getByRole('heading', { level: 1, name: 'Today' })).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Date' })).toBeHidden();
  await expect(page.getByRole('table', { name: 'Readings' })).toBeHidden();
  letThrough();
  await expect(page.getByRole('table', { name: 'Readings' })).toBeVisible();
  expect(await page.getByRole('textbox', { name: 'Date' }).inputValue()).toBe('1997-07-01');
});
