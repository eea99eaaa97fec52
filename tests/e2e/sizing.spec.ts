import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectTidy } from './support/audit.ts';
import { textOf } from './support/reading.ts';
import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('from a flow file in an empty project to the scorecard', async ({ app }) => {
  // In each of two years: 20 m³/s, but for a flood of 120 for 30 days and a drought of 5 for 50.
  const lines = Array.from({ length: 730 }, (_, day) => {
    const flow = day % 365 >= 60 && day % 365 < 90 ? 120 : day % 365 >= 200 && day % 365 < 250 ? 5 : 20;
    return `${new Date(Date.UTC(2001, 0, 1 + day)).toISOString().slice(0, 10)},${flow}`;
  });
  const [file, project] = ['river.csv', 'River.headrace'].map((name) => join(app.folder, name));
  writeFileSync(file, ['Date,Discharge [m3/s]', ...lines].join('\n'));

  let page = await app.open();
  await app.chooseProject(() => button(page, 'New project').click(), project);
  await goTo(page, 'Sizing');
  await app.pickFile(() => button(page, 'Import a file…').click(), file);
  await button(page, 'Import 1 series').click();

  await enter(page, 'Power target', '8.829');
  await enter(page, 'Or a set yield', '30');
  await expect(page.getByRole('alert')).toContainText('above the mean inflow, 26.16 m³/s');
  await enter(page, 'Or a set yield', '10');
  // (10 − 5) m³/s for 50 days, and 8.829 MW ÷ (0.9 × 9.81 kN/m³ × 10 m³/s).
  await expect(page.getByRole('region', { name: '2. Sequent-peak storage' })).toContainText('S = max K(t) = 21.6 hm³');
  await expect(page.getByRole('region', { name: '4. Head' })).toContainText('= 100 m');
  await enter(page, 'Lake area', '0,1');
  await enter(page, 'Highest crest', '134');
  await expect(page.getByRole('alert').filter({ hasText: 'does not fit' })).toContainText(
    /holds 13 hm³.*yield of 8.009 m³\/s/,
  );
  await expect(page.getByRole('img', { name: 'Storage for each yield' })).toBeVisible();

  await page.getByLabel('Name', { exact: true }).fill('<b>High</b>');
  await button(page, 'Add as an alternative').click();
  const row = (name: RegExp) =>
    page.getByRole('table', { name: 'Scorecard' }).getByRole('row', { name }).getByRole('cell');
  await expect(page.getByRole('columnheader')).toHaveText(['Stakeholder', 'Indicator', 'No dam', '<b>High</b>']);
  // 103 m × 0.1 km² at 20 m³/s.
  await expect(row(/Time to fill/)).toHaveText(['–', '5.961']);
  await expect(row(/High pulses/).first()).toHaveText(/^\s*1\b/);

  await enter(page, 'Evaluations for each alternative', '300');
  await button(page, 'Search the policies').click();
  await expect(row(/Run under/)).toHaveText(['nothing to tune', 'compromise']);
  await page.getByLabel('Policies to score').selectOption({ label: 'Best for mean power' });
  await expect(row(/Run under/).last()).toHaveText('best for mean power');
  const power = parseFloat(await textOf(row(/Mean power \(MW\)/).last()));
  await button(page, 'Keep these policies').click();
  await expect(page.getByText('Saved the policy of')).toBeVisible();
  await page.getByRole('img', { name: 'Level (m)' }).click();
  await expect(page.getByRole('complementary', { name: 'Why' })).toContainText(/<b>High<\/b>.*Released.*Valve policy/);
  await button(page, 'Close the explanation').click();
  await expectTidy(page);

  page = await app.open({ project });
  await goTo(page, 'Sizing');
  await expect(page.getByLabel('Power target', { exact: true })).toHaveValue('8.829');
  await expect(page.getByLabel('Lake area', { exact: true })).toHaveValue('0.1');
  const [, kept] = app.cli('alternatives', project, '--saved').alternatives;
  expect(kept.objectives.mean_power).toBeCloseTo(power, 1);
  expect(Math.max(...kept.front.map(({ objectives }: typeof kept) => objectives.mean_power))).toBeCloseTo(power, 1);
});

test('a flow imported beside the example’s own adds no second river, and can take its place', async ({ app }) => {
  const lines = Array.from({ length: 7305 }, (_, day) => {
    const flow = 30 + 20 * Math.cos((2 * Math.PI * day) / 365.25);
    return `${new Date(Date.UTC(1990, 0, 1 + day)).toISOString().slice(0, 10)},${flow.toFixed(2)}`;
  });
  const file = join(app.folder, 'gauge.csv');
  writeFileSync(file, ['Date,Gauge [m3/s]', ...lines].join('\n'));
  const page = await app.open({ example: 'chatelot' });
  await goTo(page, 'Sizing');
  await app.pickFile(() => button(page, 'Import a file…').click(), file);
  await button(page, 'Import 1 series').click();

  await expect(page.getByRole('alert').filter({ hasText: 'No inflow of the network reads “Gauge”' })).toBeVisible();
  await expect(button(page, 'Add as an alternative')).toBeDisabled();
  await button(page, 'Use “Gauge” in place of “Flow”').click();
  await button(page, 'Add as an alternative').click();
  const power = page.getByRole('table', { name: 'Scorecard' }).getByRole('row', { name: /Mean power/ });
  await expect(power.getByRole('cell')).toHaveCount(7);
  await expect(power.getByRole('cell').first()).toHaveText(/^\s*0\s*$/);
});
