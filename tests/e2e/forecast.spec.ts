import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSeries } from '../../src/core/formats/write/series.ts';
import { madeUpRiver } from '../core/forecast/rivers.ts';
import { expect, test } from './support/test.ts';

test('an operator compares inflow models, saves a forecast for the rules, and finds it all again', async ({ app }) => {
  let page = await app.open({ example: 'chatelot' });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Forecasts').click();
  await expect(page.getByRole('checkbox', { name: 'Precipitation' })).toBeChecked();
  await page.getByText('Validation and orders').click();
  await page.getByLabel('Groups of years', { exact: true }).fill('2');
  await page.getByText(/^Models \(/).click();
  await button('None').click();
  await button('Compare models').click();
  await expect(page.getByRole('alert')).toContainText('Choose at least one model');
  for (const name of ['Persistence', 'ARX, future rain known', 'Ridge'])
    await page.getByRole('checkbox', { name, exact: true }).check();
  await button('Compare models').click();

  const leaders = () => page.getByRole('table', { name: 'Inflow models' }).locator('tbody tr');
  const coming = () => page.getByRole('table', { name: 'Coming days' }).locator('tbody tr');
  await expect(coming()).toHaveCount(7);
  await expect(coming().first()).toContainText('2010-01-01');
  await expect(leaders()).toContainText([/Ridge.*in use/, 'Persistence', /future rain known.*not ranked/]);
  for (const name of ['Forecast against observed', 'Importance of each input', 'Correlogram of the residuals'])
    await expect(page.getByRole('img', { name })).toBeVisible();
  await page.getByLabel('Lead of the series').selectOption({ index: 2 });
  await button('Save as a series').click();
  await expect(page.getByText('Rules can now read the series “Forecast of Flow, day 3”')).toBeVisible();

  await leaders().last().getByRole('button').click();
  await expect(page.getByText('This model was given the true weather')).toBeVisible();
  await button('Persistence').click();
  await button('Forecast with this model').click();
  await expect(leaders().nth(1)).toContainText('in use');

  const before = await coming().allInnerTexts();
  page = await app.open({ project: join(app.folder, 'chatelot.headrace') });
  await button('Forecasts').click();
  await expect.poll(() => coming().allInnerTexts()).toEqual(before);
});

test('an operator models generation, and tries a drier climate', async ({ app }) => {
  writeFileSync(join(app.folder, 'plant.csv'), await writeSeries(madeUpRiver(4).slice(1), 'csv'));
  const { path } = app.cli('new', 'plant.headrace');
  app.cli('import', path, 'plant.csv');
  const page = await app.open({ project: path });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Forecasts').click();
  await expect(page.getByText('There is no series to model')).toBeVisible();
  await button('Generation from weather').click();
  await button('Compare models').click();
  const leaders = page.getByRole('table', { name: 'Generation models' }).locator('tbody tr');
  await expect(leaders).toHaveCount(7);
  await expect(leaders.last()).toContainText('Calendar mean');
  await expect(page.getByRole('img', { name: 'Error by calendar day' })).toBeVisible();

  await button('Linear (ridge)').click();
  await page.getByLabel('Change in precipitation').fill('-50');
  await button('Work out generation').click();
  // The plant gives 20 MW, and 10 more for each of the 3.2 mm of a mean day's rain.
  await expect(page.getByText(/The mean is 3[4-8]\.?\d* MW/)).toBeVisible();
  await button('Save as a series').click();
  await expect(page.getByText('Saved the series “Modelled Power”')).toBeVisible();
});
