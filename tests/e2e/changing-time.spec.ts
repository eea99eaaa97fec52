import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../src/core/base/arrays.ts';
import { interpolate } from '../../src/core/numerics/kernel/tables.ts';
import { createFile } from '../../src/main/store/file.ts';
import { fromSeries, inflow, lake, modelOf, release, timed } from '../support/models.ts';
import { expectTidy } from './support/audit.ts';
import { textOf, upToDate } from './support/reading.ts';
import { button, choose, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a new time zone moves a file of local times and not one in UTC, and one undo takes it back', async ({ app }) => {
  const model = modelOf({
    step: '1h',
    start: '2023-07-02',
    days: 1,
    elements: [inflow(fromSeries('Stamped')), lake()],
    rules: [release('exactly', fromSeries('Local'))],
  });
  const project = join(app.folder, 'lake.headrace');
  createFile(project, { model, series: [] });
  for (const [name, offset] of Object.entries({ Local: '', Stamped: 'Z' })) {
    const rows = range(72).map(
      (hour) => `${new Date(Date.UTC(2023, 6, 1, hour)).toISOString().slice(0, 16)}${offset},${hour % 24}`,
    );
    writeFileSync(join(app.folder, 'flow.csv'), [`time,${name} (m3/s)`, ...rows].join('\n'));
    app.cli('import', project, 'flow.csv', '--keep-step');
  }
  const page = await app.open({ project });
  const why = page.getByRole('complementary', { name: 'Why' });

  await goTo(page, 'Network');
  await button(page, 'Settings of the whole system').click();
  await choose(page, 'Time zone', 'America/New_York');
  await expect(page.getByRole('combobox', { name: 'Local' })).toHaveValue('clock');
  await expect(page.getByRole('combobox', { name: 'Stamped' })).toHaveValue('instants');
  await expectTidy(page);
  await button(page, 'Change the time zone').click();
  await expect(button(page, 'Change the time zone')).toBeHidden();

  await goTo(page, 'Rules');
  await upToDate(page);
  await page.getByRole('group', { name: /^Plots/ }).press('Enter');
  await enter(why, 'Time to explain', '2023-07-02 7 am');
  await expect(why).toContainText('The inflow was 11 m³/s');
  await expect(why.locator('.headline')).toContainText('Released 7 m³/s');

  await button(page, 'Undo').click();
  await expect(page.getByText('America/New_York')).toBeHidden();
  await enter(why, 'Time to explain', '2023-07-02 8:00');
  await expect(why).toContainText('The inflow was 8 m³/s');
  await expect(why.locator('.headline')).toContainText('Released 8 m³/s');
});

test('a step that hides a flood is shortened by its button, for a scenario and for a period', async ({ app }) => {
  const flood = range(241).map((hour) => interpolate({ x: [24, 42, 96], y: [20, 1000, 20] }, hour));
  const table = [
    [0, 0],
    [30, 300],
  ];
  const outlets = [{ name: 'Weir', type: 'spillway', law: 'weir', sill: 20, flow: 100 }];
  const model = modelOf({
    days: 10,
    elements: [lake({ table, outlets, initialStorage: 190 }), inflow(fromSeries('Flood'))],
    rules: [release('exactly', 10)],
    scenarios: [{ name: 'Flood' }],
  });
  const project = join(app.folder, 'flood.headrace');
  createFile(project, { model, series: [timed('Flood', flood, { sampling: 'reading' })] });
  const page = await app.open({ project });
  const offer = button(page, /^Run “.*” with a step every hour$/);

  await goTo(page, 'Scenarios');
  await offer.click();
  await expect(page.getByRole('article', { name: 'Flood' })).toContainText('every hour');
  await expect(page.getByRole('article', { name: 'Flood' })).toContainText('Up to date');
  await expect(offer).toBeHidden();

  await goTo(page, 'Rules');
  await offer.click();
  await expect(page.getByText('Click a time to see why.')).toBeVisible();
  await expect(offer).toBeHidden();
});

test('long scenarios are thinned, and a zoom brings back each hour of them and of their difference', async ({
  app,
}) => {
  const flows = range(24 * 1200).map((hour) => 20 + 10 * Math.sin(hour / 500));
  const model = modelOf({
    step: '1h',
    days: 1200,
    elements: [inflow(fromSeries('In')), lake()],
    rules: [release('exactly', 19)],
    inflowSets: [{ name: 'Drier', factors: Array(12).fill(0.9) }],
    scenarios: [{ name: 'As recorded' }, { name: 'Drier', inflows: 'Drier' }],
  });
  const project = join(app.folder, 'long.headrace');
  createFile(project, { model, series: [timed('In', flows)] });
  const page = await app.open({ project });
  await goTo(page, 'Scenarios');
  await button(page, 'Plot').click();
  for (const name of ['Outflow (m³/s)', 'Difference in outflow (m³/s)']) {
    await page.getByRole('checkbox', { name: /^As differences/ }).setChecked(name.startsWith('Difference'));
    await expect(page.getByRole('img', { name, exact: true })).toBeVisible();
    for (let zooms = 0; zooms < 6; zooms++) await button(page, 'Zoom in').click();
    await upToDate(page);
    const times: number[] = [];
    for (let moves = 0; moves < 4; moves++) {
      await page.getByRole('group', { name: /^Plots/ }).press('ArrowRight');
      times.push(Date.parse(`${await textOf(page.locator('strong.lead'))}Z`));
    }
    expect(times.map((time) => (time - times[0]) / 3_600_000)).toEqual([0, 1, 2, 3]);
  }
});
