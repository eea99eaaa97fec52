import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import { createFile } from '../../src/main/store/file.ts';
import { smallDam } from '../support/small-dam.ts';
import { expectTidy } from './support/audit.ts';
import { textOf } from './support/reading.ts';
import { button, goTo, startSearch } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('an operator searches, filters, clicks a policy, reads its rules and adopts it', async ({ app }) => {
  const page = await app.open({ example: 'nechi' });
  await startSearch(page, 10_000_000);
  const count = page.getByText(/^\d+ of \d+ policies$/);
  const counts = async () => (await textOf(count)).match(/\d+/g)!.map(Number);
  await expect.poll(async () => (await counts())[1], { timeout: 90_000 }).toBeGreaterThan(150);
  await button(page, 'Cancel').click();
  await expect(page.getByRole('button', { name: 'Resume' })).toBeVisible();
  await expect(page.getByText('Suggested compromise')).toBeVisible();

  const axis = (await page.locator('[data-axis="Firm power"]').boundingBox())!;
  await page.mouse.move(axis.x + 12, axis.y + 1);
  await page.mouse.down();
  await page.mouse.move(axis.x + 12, axis.y + axis.height / 2, { steps: 3 });
  await page.mouse.up();
  const [shown, all] = await counts();
  expect(shown).toBeLessThan(all);
  await expect(page.getByRole('table', { name: 'Policies' })).toHaveAttribute('aria-rowcount', `${shown + 1}`);

  // The top of the first axis belongs to the first policy, which has the most firm power.
  await page.getByLabel('Firm power from').fill('0');
  await page.getByLabel('Firm power from').press('Enter');
  await expect(count).toHaveText(`${all} of ${all} policies`);
  const panel = page.getByRole('region', { name: 'Selected policy' });
  const before = await textOf(panel.getByRole('heading').first());
  await page.mouse.click(axis.x - 4, axis.y + 6);
  await expect(panel.getByRole('heading').first()).toHaveText('Policy 1');
  expect(before).not.toBe('Policy 1');
  expect(await textOf(panel.getByRole('group', { name: 'Hydrograph' }))).toMatch(/Outflow\s+Policy 1\b/);
  const buffer = await textOf(panel.getByRole('row', { name: 'Porce II flood buffer' }).getByRole('cell').last());
  await expect(panel.getByRole('listitem').filter({ hasText: 'Porce II: Flood buffer' })).toContainText(buffer);

  await button(page, 'Shortlist').click();
  await page.getByLabel('Name of the policy').fill('<b>Firm</b>');
  await button(page, 'Add to the shortlist').click();
  await expect(page.getByRole('region', { name: 'Shortlist' })).toContainText('<b>Firm</b>');
  await panel.getByRole('button', { name: 'Compare' }).click();
  await expect(page.getByRole('table', { name: 'Sentences that differ' })).toContainText(buffer);
  await expectTidy(page);
  await button(page, 'Convergence').click();
  await expect(page.getByRole('img', { name: 'Hypervolume' })).toBeVisible();
  await button(page, 'Front').click();
  // A second adoption would leave a second "Before adopting".
  await button(page, 'Adopt').dblclick();
  await expect(page.getByText('Policy 1 is now the current rules')).toBeVisible();

  await app.quit();
  app.cli('export', 'nechi.headrace', 'model.json');
  const { parameters, policies } = JSON.parse(readFileSync(join(app.folder, 'model.json'), 'utf8')).model;
  expect(policies.map(({ name }) => name)).toEqual(['<b>Firm</b>', 'Before adopting']);
  expect(parameters).toEqual(policies[0].parameters);
  expect(parameters).not.toEqual(policies[1].parameters);
  expect(100 * parameters.find(({ name }) => name === 'b_P2').value).toBeCloseTo(Number.parseFloat(buffer), 1);
});

test('with nothing feasible and a constant objective, the nearest policies are drawn and can be tested', async ({
  app,
}) => {
  const project = join(app.folder, 'dam.headrace');
  const contents = smallDam(({ objectives, elements, parameters }) => {
    objectives[0].limit = 25;
    elements[1].crestLevel = 120;
    for (const parameter of parameters) parameter.max = 10;
    objectives.push({
      kind: 'statistic',
      id: 'zero',
      name: 'Zero',
      statistic: 'peak',
      of: variableOf('Lake', 'pumped'),
    });
  });
  createFile(project, contents);
  const page = await app.open({ project });
  await startSearch(page, 500);
  await expect(page.getByText('Nearest to the limits')).toBeVisible();
  await expect(page.getByRole('alert')).toContainText(
    'No feasible policy was found. Firm power must be at least 25 MW',
  );
  await expect(page.getByText('20 of 20 policies', { exact: true })).toBeVisible();
  await expect(page.getByRole('group', { name: 'Hydrograph' })).toContainText('The dam is overtopped on');
  const plot = page.getByRole('img', { name: 'Objectives as parallel coordinates' });
  await expect(plot.locator('[data-axis]')).toHaveCount(3);
  expect(await plot.innerHTML()).not.toMatch(/NaN|undefined/);

  await button(page, 'What matters').click();
  await expect(page.getByRole('table', { name: 'Effect of each tunable number' })).toContainText('summer');
  await button(page, 'Stress test').click();
  await page.getByRole('textbox', { name: 'Synthetic years' }).fill('8');
  await button(page, 'Run the stress test').click();
  await expect(page.getByRole('img', { name: 'Current rules' })).toBeVisible();
  await expectTidy(page);
  await button(page, 'Synthetic years').click();
  await expect(page.getByRole('row', { name: 'Correlation with the day before' })).toBeVisible();
});

test('policies that break a limit in the test years are marked, and a box of other years is no rival', async ({
  app,
}) => {
  const project = join(app.folder, 'dam.headrace');
  const { model, series } = smallDam(({ objectives }) => (objectives[1].limit = 112));
  series[0].members[0].forEach((flow, day, flows) => (flows[day] = day < 1461 ? flow : flow / 2));
  createFile(project, { model, series });
  app.cli('optimize', project, '--evaluations', '50', '--period', 'late', '--black-box');
  const { front } = app.cli('optimize', project, '--evaluations', '300', '--statistic', 'worst');
  const keeping = front.filter(({ limitsBrokenOnTest }) => limitsBrokenOnTest.length === 0).length;
  const page = await app.open({ project });
  await goTo(page, 'Trade-offs');
  await page.getByRole('row').filter({ hasText: 'breaks a limit on test' }).first().click();
  await expect(page.getByRole('list', { name: 'Limits broken on test' })).toContainText('must be at least 112 m');
  await page.getByLabel('Only what keeps the limits on “late”').check();
  await expect(page.getByText(`${keeping} of ${front.length} policies`, { exact: true })).toBeVisible();
  // The policy that the filter ruled out is no longer the one to adopt.
  await expect(page.getByRole('list', { name: 'Limits broken on test' })).toBeHidden();
  await expectTidy(page);
  await button(page, 'Adopt').click();

  await button(page, 'Black box').click();
  await expect(button(page, 'Search a black box')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Readable rules against the black box' })).toBeHidden();
  await button(page, 'Rules').click();
  await expect(page.getByRole('list', { name: 'Scores in the search' })).toContainText('a policy of search 3');
});
