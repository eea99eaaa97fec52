import { join } from 'node:path';
import { expectTidy } from './support/audit.ts';
import { textOf, textsOf } from './support/reading.ts';
import { button as buttonIn, enter as enterIn } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('an operator goes through a study, adds a climate, and finds it all again', async ({ app }) => {
  test.slow();
  let page = await app.open({ example: 'gerd' });
  const button = (name: string) => buttonIn(page, name);
  const step = (title: string) => page.getByRole('list', { name: 'Steps' }).getByRole('button', { name: title });
  const rows = (name: string) => page.getByRole('table', { name }).locator('tbody tr');
  const enter = (name: string, text: string) => enterIn(page, name, text);
  const run = async (action: string, title: string) => {
    await button(action).click();
    await expect(step(title)).toContainText('done', { timeout: 60_000 });
  };
  await button('Forecast value').click();
  await expect(page.getByRole('textbox', { name: 'Years held out' })).toHaveAttribute('placeholder', '10');

  await enter('Evaluations a search', '50000000');
  await button('Find the ceiling').click();
  await page.getByRole('main').getByRole('button', { name: 'Cancel' }).click();
  await enter('Evaluations a search', '600');
  await enter('Seeds', '2');
  await run('Find the ceiling', 'The ceiling');
  await expect(rows('The value of perfect foresight')).toContainText(['All', 'Training', 'Held out']);
  await button('Objectives').click();
  await page.getByRole('button', { name: /80 a MWh/ }).press('ArrowUp');
  await button('Forecast value').click();
  await expect(page.getByText(/^Perfect foresight is worth/)).toContainText(/at 8[1-9] a MWh|at 80\.\d+ a MWh/);

  await button('Next').click();
  await enter('Runs', '2');
  await run('Select information', 'Which information');
  await expect(rows('Candidates')).toHaveCount(19);

  await button('Next').click();
  const forecasts = page.getByRole('combobox', { name: 'Forecasts', exact: true });
  await forecasts.selectOption('archive');
  await button('Search with forecasts').click();
  await expect(page.getByRole('alert')).toContainText('no forecast archive');
  await forecasts.selectOption('catchment');
  await button('Search with forecasts').click();
  await expect(page.getByRole('alert')).toContainText('There is no catchment model');
  await forecasts.selectOption('skill');
  await run('Search with forecasts', 'Its value');
  await expect(rows('Gain by year')).toHaveCount(38);
  await expect(rows('The gain, and its noise').last()).toContainText(/Within the noise|A clear/);
  await expect(page.getByRole('img', { name: 'Forecast against observed' })).toBeVisible();
  await expectTidy(page, { axe: false });

  await button('Next').click();
  await run('Draw the curve', 'Value against skill');
  await expect(rows('Value against skill')).toHaveCount(5);

  await button('Next').click();
  await button('Try made-up models').click();
  await expect(page.getByText('Left out, for missing the historical range')).toContainText('Made-up model 5');
  await button('Save as sets of inflows').click();
  await expect(page.getByRole('checkbox', { name: 'Drier (synthetic)' })).toBeChecked();
  for (const name of [/^Moderate/, /^High/, /^Wetter/]) await page.getByRole('checkbox', { name }).uncheck();
  await run('Repeat under each', 'Climate');
  await expectTidy(page);

  await button('Next').click();
  await expect(rows('Energy by climate and policy')).toHaveCount(6);
  const atEighty = await textOf(rows('Energy by climate and policy').nth(2));
  await enter('Price of energy', '160');
  await expect.poll(() => textOf(rows('Energy by climate and policy').nth(2))).not.toEqual(atEighty);
  await expect(page.getByRole('img', { name: 'Mean level by month' })).toBeVisible();
  const before = await textsOf(rows('Energy by climate and policy'));
  // The table follows the price at once. Requests arrive in order, so after this one the price has been saved.
  await button('Project').click();
  await expect(page.getByRole('region', { name: 'Versions' })).toContainText('None yet');

  page = await app.open({ project: join(app.folder, 'gerd.headrace') });
  await button('Forecast value').click();
  await step('Results').click();
  await expect.poll(() => textsOf(rows('Energy by climate and policy'))).toEqual(before);
  await step('Its value').click();
  await enter('Skill', '0.5');
  await expect(step('Its value')).toContainText('out of date');
  await expect(step('The ceiling')).toContainText('done');

  await test.step('neither results nor sets of inflows are replaced unasked', async () => {
    await button('Search with forecasts').click();
    const question = page.getByRole('dialog', { name: /^Replace/ });
    await expect(question).toContainText('The saved results under “Its value” were found with other settings');
    await buttonIn(question, 'Cancel').click();
    await expect(step('Its value')).toContainText('out of date');
    await step('Climate').click();
    await enter('Misses that leave a model out', '12');
    await button('Save as sets of inflows').click();
    await buttonIn(question, 'Cancel').click();
    await expect(button('Undo')).toBeDisabled();
  });
});
