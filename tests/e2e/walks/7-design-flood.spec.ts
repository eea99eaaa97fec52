import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import { expectTidy } from '../support/audit.ts';
import { numberIn, textOf } from '../support/reading.ts';
import { addCard, addElement, button, choose, enter, goTo, paste, score } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

/** HEC-HMS's peak of the probable maximum flood, in cfs. */
const PEAK = 1_585_118;

test('John Martin: from an empty project to its design flood, in days, hours and minutes', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  const page = await app.open();
  const survey = readFileSync(referenceFile('john-martin', 'reservoir.csv'), 'utf8');
  const peakShare = async () => numberIn(await textOf(score(page, 'Peak flow'))) / PEAK;
  await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'John Martin.headrace'));
  await choose(page, 'Units', 'US customary units');

  await test.step('a flood that counts hours', async () => {
    await button(page, 'Import series').click();
    await app.pickFile(() => button(page, 'Import a file…').click(), referenceFile('john-martin', 'pmf.csv'));
    const zero = page.getByLabel('If it counts hours, zero is at');
    await zero.fill('2021-06-01 00:00');
    await zero.press('Tab');
    for (const name of ['elevation', 'storage', 'outflow']) await page.getByRole('checkbox', { name }).uncheck();
    await button(page, 'Import 1 series').click();
    await expect(page.getByRole('list', { name: 'Series' })).toContainText('inflow');
  });

  await test.step('the dam', async () => {
    await goTo(page, 'Network');
    await addElement(page, 'reservoir', 'John Martin');
    await paste(page.getByRole('textbox', { name: 'Level, row 1', exact: true }), survey);
    await enter(page, 'Starting storage', '35989 acre-ft');
    await button(page, 'Add an outlet').click();
    const outlet = page.getByRole('group', { name: 'outlet 1' });
    await choose(outlet, 'Type', 'Free spillway');
    await choose(outlet, 'Capacity', 'By a table of level');
    await paste(outlet.getByRole('textbox', { name: 'Cells to paste' }), survey);
    // The notices quote the file's own headings, which the audit would take for identifiers of ours.
    await expect(page.getByText('level from “stage_ft”, flow from “discharge_cfs”')).toBeVisible();
    await expect(page.getByText('discharge_cfs')).toHaveCount(0);
    await addElement(page, 'inflow', 'Arkansas');
    await goTo(page, 'Objectives');
    await addCard(page, 'Add an objective', 'Peak flow');
  });

  await test.step('a day hides the peak, and says which step would do', async () => {
    await goTo(page, 'Rules');
    await expect(page.getByText('while its inflow swings within a step')).toBeVisible();
    expect(await peakShare()).toBeLessThan(0.85);
    await button(page, /with a step every hour$/).click();
    await expect.poll(peakShare).toBeCloseTo(1, 2);
    await expect(page.getByText('while its inflow swings within a step')).toBeHidden();
    await expectTidy(page);
  });

  await test.step('why, at the peak', async () => {
    const why = page.getByRole('complementary', { name: 'Why' });
    await page.getByRole('group', { name: /^Plots/ }).press('Enter');
    await enter(why, 'Time to explain', '2021-06-03 10:00');
    await expect(why).toContainText('from 2021-06-03 10:00');
    await expect(why).toContainText(
      /At its greatest, the outflow was 1.58\d.\d{3} cfs. The level ended at 3888.9\d ft/,
    );
    await button(why, 'Close the explanation').click();
  });

  await test.step('the export', async () => {
    const path = await app.savedFile(async () => {
      await button(page, 'Export steps').click();
      await button(page.getByRole('menu'), /CSV/).click();
    });
    const [headings, ...rows] = readFileSync(path, 'utf8')
      .trim()
      .split('\r\n')
      .filter((line) => !line.startsWith('#'))
      .map((line) => line.split(','));
    const greatest = (heading: string) => Math.max(...rows.map((row) => Number(row[headings.indexOf(heading)])));
    expect(rows).toHaveLength(192);
    expect(greatest('John Martin peak outflow (cfs)') / PEAK).toBeCloseTo(1, 2);
    expect(greatest('John Martin peak level (ft)')).toBeCloseTo(3888.94, 1);
  });

  await test.step('a scenario in minutes, and the report', async () => {
    await goTo(page, 'Scenarios');
    await button(page, 'Add the first scenario').click();
    await button(page, 'Add a scenario').click();
    const card = page.getByRole('article', { name: 'Scenario', exact: true });
    await card.locator('summary').click();
    await choose(card, 'Step', '5 minutes');
    await button(page, /^Run \d/).click();
    await expect(page.getByText('“Scenario” every 5 minutes')).toBeVisible();
    await button(page, 'Report').click();
    const report = readFileSync(await app.savedFile(() => button(page, 'Save as a web page').click()), 'utf8');
    expect(report).toMatch(/1.585.\d{3}/);
  });
});
