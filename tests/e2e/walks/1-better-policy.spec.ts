import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import { expectTidy } from '../support/audit.ts';
import { expectNoProblems, numberIn, textOf } from '../support/reading.ts';
import { button, choose, goTo, pickSeries, score, startSearch } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

const OBJECTIVES = { 'Firm power': 1, 'Mean power': 1, 'Flood hazard': -1, 'Flow alteration': -1 };

test('Nechí: from the published workbook to the manual of a policy that is better in everything', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  const page = await app.open();
  await page.getByRole('button', { name: /^Nechí/ }).click();
  const importFile = (name: string) =>
    app.pickFile(() => button(page, 'Import a file…').click(), referenceFile('nechi', name));

  await test.step('load the workbook and the climate index', async () => {
    await button(page, '8 synthetic series').click();
    await importFile('TimeSeriesData_2000-2015.xlsx');
    await expect(page.getByRole('group', { name: 'Likely matches' }).getByRole('listitem')).toHaveText([
      'IN_Tenche → Tenche',
      'IN_Guadalupe → Guadalupe',
      'IN_Concepcion → Concepcion',
      'IN_Grande → Grande',
      'IN_PorceII → Porce II local',
      'IN_PorceIII → Porce III local',
    ]);
    await expectTidy(page);
    await button(page, 'Replace those series').click();
    await expect(page.getByText('The model still uses synthetic series: “Diversions” and “ONI”.')).toBeVisible();
    await choose(page, 'IN_Desviaciones becomes', 'Diversions');
    await expect(page.getByText('This replaces 7 series')).toBeVisible();
    await button(page, 'Import 47 series').click();

    await expect(page.getByRole('button', { name: /Too short/ })).toContainText('Porce III local');
    await pickSeries(page, 'Porce III local');
    await button(page, 'extend this series').click();
    await choose(page, 'Fill with', 'Another series');
    await choose(page, 'Other series', 'IN_PorceIII_modelled');
    await button(page, 'Fill').click();
    await expect(page.getByRole('table', { name: 'Filled values' })).toContainText('2011-01-10');

    await importFile('oni.ascii.txt');
    await page.getByRole('checkbox', { name: 'TOTAL' }).uncheck();
    await choose(page, 'ANOM becomes', 'ONI');
    await button(page, 'Import 1 series').click();
    await expect(page.getByRole('button', { name: /synthetic series/ })).toBeHidden();
    await expectNoProblems(page);
  });

  const scores = () => Promise.all(Object.keys(OBJECTIVES).map((name) => textOf(score(page, name)).then(numberIn)));
  await goTo(page, 'Rules');
  const before = await scores();

  const selected = page.getByRole('region', { name: 'Selected policy' });
  const buffer = await test.step('find a policy that beats the current rules', async () => {
    await startSearch(page, 10_000);
    await expect(button(page, 'Search as long again')).toBeVisible({ timeout: 120_000 });
    await page.getByRole('checkbox', { name: 'Only what beats the current rules' }).check();
    const training = selected.getByRole('table', { name: 'Scores' }).locator('tbody td:first-of-type');
    await expect(training).toHaveText([/▲/, /▲/, /▲/, /▲/]);
    return textOf(selected.getByRole('row', { name: 'Porce III flood buffer' }).getByRole('cell').last());
  });

  const [peak, day] = await test.step('ask why on its worst flood day', async () => {
    await choose(selected, 'Hydrograph of', 'Porce III');
    await expect(selected.getByRole('img', { name: 'Level (m)' })).toBeVisible();
    await button(selected, 'Extremes').click();
    const highest = page
      .getByRole('table', { name: 'Extremes' })
      .getByRole('row', { name: /^Outflow/ })
      .getByRole('cell')
      .first();
    const [, flow, date] = /^(\S+) m³\/s (\S+)$/.exec(await textOf(highest))!;
    await button(highest, date).click();
    await expect(page.getByRole('textbox', { name: 'Date to explain' })).toHaveValue(date);
    const why = page.getByRole('region', { name: 'Why at Porce III' });
    await expect(why).toContainText(/Released .* m³\/s.* spilt/);
    await expect(why.getByRole('listitem').filter({ hasText: 'Full reservoir' })).toContainText('Governs');
    await expectTidy(page);
    return [numberIn(flow), date];
  });

  await test.step('adopt it, and print its manual', async () => {
    await button(page, 'Adopt').click();
    await expect(page.getByText('is now the current rules')).toBeVisible();
    await goTo(page, 'Rules');
    const after = await scores();
    expect(after.map((value, at) => Math.sign(value - before[at]))).toEqual(Object.values(OBJECTIVES));
    await expect(page.getByRole('list', { name: 'Objectives' }).getByText(/, better$/)).toHaveCount(4);
    await goTo(page, 'Scenarios');
    await expect(page.getByRole('textbox', { name: 'Name of the policy' })).toHaveValue('Before adopting');
    // From 2002-01-01 to 2011-01-10.
    await expect(page.getByRole('row', { name: /^Porce III local/ })).toContainText('3297 days of “training”');
    await goTo(page, 'Rules');
    await button(page, 'Operating manual').click();
    const manual = readFileSync(await app.savedFile(() => button(page, 'Save as a web page').click()), 'utf8');
    expect(manual).toContain(`expected filling of ${buffer}`);
  });

  await test.step('the command line agrees, on the record that was derived from those files', async () => {
    await app.quit();
    const project = join(app.folder, 'Nechí.headrace');
    app.cli('simulate', project, '--out', 'run.csv');
    const [headings, ...rows] = readFileSync(join(app.folder, 'run.csv'), 'utf8')
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    const column = headings.findIndex((heading) => heading.startsWith('Porce III outflow'));
    const worst = rows.reduce((most, row) => (Number(row[column]) > Number(most[column]) ? row : most));
    expect([worst[0], Number(worst[column])]).toEqual([day, expect.closeTo(peak, 0)]);

    // The first period's lags reach back before 2002, where only the published files have values.
    const testScores = () => app.cli('simulate', project, '--period', 'test', '--no-noise').policies[0].objectives;
    const published = testScores();
    app.cli('import', project, referenceFile('nechi', 'record.csv'));
    for (const [id, value] of Object.entries<number>(testScores())) expect(published[id] / value).toBeCloseTo(1, 4);
  });
});
