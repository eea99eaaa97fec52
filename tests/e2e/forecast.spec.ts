import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSeries } from '../../src/core/exchange/formats/write/series.ts';
import { madeUpRiver } from '../core/inflows/learned/rivers.ts';
import { expectTidy } from './support/audit.ts';
import { textsOf } from './support/reading.ts';
import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('an operator changes the model in use, renews its series, and finds it all again', async ({ app }) => {
  writeFileSync(join(app.folder, 'river.csv'), await writeSeries(madeUpRiver(3).slice(0, 3), 'csv'));
  const { path } = app.cli('new', 'river.headrace');
  app.cli('import', path, 'river.csv');
  let page = await app.open({ project: path });
  await goTo(page, 'Forecasts');
  await expect(page.getByRole('checkbox', { name: 'Rain' }).first()).toBeChecked();
  await page.getByText(/^Models \(/).click();
  await button(page, 'None').click();
  await button(page, 'Compare models').click();
  await expect(page.getByRole('alert')).toContainText('Choose at least one model');
  for (const name of ['Persistence', 'ARX, future rain known', 'Ridge'])
    await page.getByRole('checkbox', { name, exact: true }).check();
  await button(page, 'Compare models').click();

  const leaders = () => page.getByRole('table', { name: 'Inflow models' }).locator('tbody tr');
  const coming = () => page.getByRole('table', { name: 'Coming days' }).locator('tbody tr');
  await expect(coming()).toHaveCount(7);
  await expect(leaders()).toContainText([/Ridge.*in use/, 'Persistence', /future rain known.*not ranked/]);
  for (const name of ['Forecast against observed', 'Importance of each input', 'Correlogram of the residuals'])
    await expect(page.getByRole('img', { name })).toBeVisible();
  await page.getByLabel('Forecast for').selectOption({ index: 2 });
  await button(page, 'Save as a series').click();
  await expect(page.getByText('Rules can now read the series “Forecast of Flow, day 3”')).toBeVisible();

  await leaders().last().getByRole('button').click();
  await expect(page.getByText('This model was given the true weather')).toBeVisible();
  await button(page, 'Persistence').click();
  await button(page, 'Forecast with this model').click();
  await expect(leaders().nth(1)).toContainText('in use');
  await button(page, 'Bring it up to date').click();
  await expect(page.getByText('is from an earlier record or model')).toBeHidden();

  const before = await textsOf(coming());
  page = await app.open({ project: path });
  await goTo(page, 'Forecasts');
  await expect.poll(() => textsOf(coming())).toEqual(before);
});

test('an operator models generation, and tries a drier climate', async ({ app }) => {
  writeFileSync(join(app.folder, 'plant.csv'), await writeSeries(madeUpRiver(4).slice(1), 'csv'));
  const { path } = app.cli('new', 'plant.headrace');
  app.cli('import', path, 'plant.csv');
  const page = await app.open({ project: path });
  await button(page, 'Forecasts').click();
  await expect(page.getByText('There is no series to model')).toBeVisible();
  await button(page, 'Generation from weather').click();
  await button(page, 'Compare models').click();
  const leaders = page.getByRole('table', { name: 'Generation models' }).locator('tbody tr');
  await expect(leaders).toHaveCount(7);
  await expect(leaders.last()).toContainText('Calendar mean');
  await expect(page.getByRole('img', { name: 'Error by calendar day' })).toBeVisible();

  await button(page, 'Linear (ridge)').click();
  await page.getByLabel('Change in precipitation').fill('-50');
  await button(page, 'Work out generation').click();
  // The plant gives 20 MW, and 10 more for each of the 3.2 mm of a mean day's rain.
  await expect(page.getByText(/The mean is 3[4-8]\.?\d* MW/)).toBeVisible();
  await expect(page.getByText(/unchanged it is 5[0-4]\.?\d* MW/)).toBeVisible();
  await expectTidy(page);
  await button(page, 'Save as a series').click();
  await expect(page.getByText('Saved the series “Modelled Power”')).toBeVisible();

  await test.step('a second scenario is saved beside the first, and replaces it only if the user says so', async () => {
    await enter(page, 'Change in precipitation', '20');
    await button(page, 'Work out generation').click();
    await button(page, 'Save as a series').click();
    await expect(page.getByText('Saved the series “Modelled Power 2”')).toBeVisible();
    await page.getByLabel('Name of the series').fill('Modelled Power');
    await button(page, 'Save as a series').click();
    await button(page, 'Replace the series').click();
    await expect(page.getByText('The earlier series “Modelled Power” was replaced.')).toBeVisible();
  });

  await test.step('results are neither replaced nor deleted unasked', async () => {
    for (const action of ['Compare models', 'Delete this series’ results']) {
      await button(page, action).click();
      await button(page.getByRole('dialog', { name: /the results for “Power”/ }), 'Cancel').click();
      await expect(leaders).toHaveCount(7);
    }
    await button(page, 'Delete this series’ results').click();
    await button(page, 'Delete the results').click();
    await expect(leaders).toHaveCount(0);
  });
});
