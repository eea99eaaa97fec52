/** Whole jobs, as a new operator would do them. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReferenceData, missingDataLine, referenceFile } from '../support/reference-data.ts';
import { expectTidy } from './support/audit.ts';
import { button, drag, enter, goTo, paste, score } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('Nechí: import the record, drag a number, search, adopt, ask why and save the manual', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  const page = await app.open();
  await page.getByRole('button', { name: /^Nechí/ }).click();
  const synthetic = (await score(page, 'Mean power').textContent())!;
  await button(page, '8 synthetic series').click();
  await app.pickFile(() => button(page, 'Import a file…').click(), referenceFile('nechi', 'record.csv'));
  await button(page, 'Import 8 series').click();
  await expect(button(page, '8 synthetic series')).toBeHidden();

  await goTo(page, 'Rules');
  await expect(score(page, 'Mean power')).not.toHaveText(synthetic);
  const hazard = Number(await score(page, 'Flood hazard').textContent());
  const buffer = page
    .getByRole('region', { name: 'Rules of Porce III' })
    .getByRole('article', { name: 'Flood buffer' });
  await drag(button(buffer, 'Expected filling: 86 %'), -120, 0);
  await expect(button(buffer, 'Expected filling: 26 %')).toBeVisible();
  await expect.poll(async () => Number(await score(page, 'Flood hazard').textContent())).toBeLessThan(hazard);
  await button(page, 'Undo').click();
  await expect(score(page, 'Flood hazard')).toHaveText(String(hazard));

  await goTo(page, 'Trade-offs');
  await page.getByLabel('Evaluations', { exact: true }).fill('4000');
  await button(page, 'Start the search').click();
  await expect(button(page, 'Cancel')).toBeHidden({ timeout: 90_000 });
  const selected = page.getByRole('region', { name: 'Selected policy' });
  await expect(selected.getByRole('group', { name: 'Hydrograph' })).toContainText('Outflow');
  const adopted = await selected
    .getByRole('row', { name: 'Porce III flood buffer' })
    .getByRole('cell')
    .last()
    .innerText();
  await selected.getByRole('img', { name: 'Outflow (m³/s)' }).click();
  await expect(page.getByRole('complementary', { name: 'Why' })).toContainText(/Policy \d+.*Released/);
  await button(page, 'Adopt').click();

  await goTo(page, 'Rules');
  await expect(buffer).toContainText(adopted);
  await expect(score(page, 'Flood hazard')).not.toHaveText(String(hazard));
  await button(page.getByRole('group', { name: 'Reservoir in view' }), 'Porce III').click();
  await page.getByRole('img', { name: 'Level (m)' }).click();
  await expect(page.getByRole('region', { name: 'Why at Porce III' })).toContainText(/Released .* m³\/s/);
  await button(page, 'Operating manual').click();
  const manual = readFileSync(await app.savedFile(() => button(page, 'Save as a web page').click()), 'utf8');
  expect(manual).toContain(`expected filling of ${adopted}`);
});

test('Folsom: from an empty project in US units to a moved guide curve', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  const page = await app.open();
  await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'American.headrace'));
  await page.getByRole('combobox', { name: 'Units' }).selectOption('US customary units');
  await button(page, 'Add the first reservoir').click();
  await goTo(page, 'Data');
  await app.pickFile(() => button(page, 'Import a file…').click(), referenceFile('folsom', 'folsom-daily-w2016.csv'));
  for (const name of ['outflow', 'storage', 'evap']) await page.getByRole('checkbox', { name }).uncheck();
  await page.getByLabel('Unit of inflow').fill('TAF/day');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('table', { name: 'Series in the file' })).toContainText('cfs');
  await button(page, 'Import 1 series').click();
  await expect(page.getByRole('list', { name: 'Series' })).toContainText('1904');

  await goTo(page, 'Network');
  await paste(page.getByRole('textbox', { name: 'Level, row 1' }), '210\t0\n332\t93\n401\t386\n437\t678\n466\t977');
  await button(page, 'Add inflow').click();
  await button(page, 'Reservoir').click();
  await button(page, 'Add diversion').click();
  await page.getByRole('combobox', { name: 'Form of demand' }).selectOption('By month');
  await paste(
    page.getByRole('textbox', { name: 'Demand, Jan' }),
    '1407\t1275\t1254\t1248\t1827\t2654\t3297\t2477\t2009\t1989\t1697\t1656',
  );
  await expect(page.getByRole('textbox', { name: 'Demand, Jul' })).toHaveValue('3297');

  await goTo(page, 'Objectives');
  await button(page, 'Add an objective').click();
  await page.getByRole('button', { name: /^Deficit/ }).click();
  await button(page, 'Of: Reservoir outflow').click();
  await page.getByRole('combobox', { name: 'Of' }).selectOption('Diversion delivery');
  await goTo(page, 'Rules');
  await button(page, 'Run from 1904-10-01 to 2016-09-30, as the series do').click();
  await button(page, 'Add zones').click();
  for (const title of [/^Follow the guide curve/, /^Meet a demand/]) {
    await button(page, 'Add a rule').click();
    await page.getByRole('dialog').getByRole('button', { name: title }).click();
  }
  await page.locator('summary', { hasText: 'Conservation' }).click();
  const zone = page.getByRole('group', { name: 'Zone Conservation' });
  await zone.getByRole('combobox', { name: 'Given as' }).selectOption('storage');
  await paste(
    zone.getByRole('textbox', { name: 'Date, row 1' }),
    '1 Oct\t975\n20 Nov\t400\n1 Mar\t400\n19 Apr\t750\n1 Jun\t975',
  );
  await expect(page.getByRole('slider', { name: 'Top of Conservation on 19 April' })).toHaveAttribute(
    'aria-valuetext',
    '750 TAF',
  );

  await goTo(page, 'Scenarios');
  await button(page, 'Keep the current rules').click();
  await goTo(page, 'Rules');
  await drag(page.getByRole('slider', { name: 'Top of Conservation on 1 March' }), 0, -20);
  await goTo(page, 'Scenarios');
  const deficits = page.getByRole('row', { name: /^Deficit \(TAF\/year\)/ }).getByRole('cell');
  await expect(deficits).toHaveCount(3);
  const [, raised, kept] = (await deficits.allInnerTexts()).map(Number);
  expect(raised).toBeLessThan(kept);
});

test('mistakes cost nothing, and a copy of the project opens elsewhere', async ({ app }) => {
  let page = await app.open({ example: 'nechi' });
  const power = (await score(page, 'Mean power').textContent())!;
  const picture = join(app.folder, 'dam.png');
  writeFileSync(picture, readFileSync('resources/icon.png'));
  await goTo(page, 'Data');
  await app.pickFile(() => button(page, 'Import a file…').click(), picture);
  await expect(page.getByRole('alert')).toBeVisible();

  await goTo(page, 'Network');
  await button(page, 'Porce III').click();
  await enter(page, 'Dead level', '2055');
  await button(page, '1 problem').click();
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('676.84 m is below the dead level, 2055 m');
  await page.keyboard.press('Escape');
  await button(page, 'Delete').click();
  await goTo(page, 'Rules');
  await page.getByRole('button', { name: /^Objective “Flood hazard”/ }).click();
  await expect(page.getByRole('article', { name: 'Flood hazard' })).toContainText('There is no element “Porce III”');
  await button(page, 'Undo').click();
  await expect(button(page, 'Undo')).toHaveAttribute('title', 'Change “Dead level”');
  await button(page, 'Undo').click();
  await expect(page.getByText('No problems')).toBeVisible();

  await goTo(page, 'Trade-offs');
  await page.getByLabel('Evaluations', { exact: true }).fill('10000000');
  await button(page, 'Start the search').click();
  await expect(page.getByText(/^\d+ of \d+ policies$/)).toBeVisible();
  await app.quit();
  const copy = join(app.folder, 'colleague', 'sent.headrace');
  mkdirSync(join(app.folder, 'colleague'));
  copyFileSync(join(app.folder, 'nechi.headrace'), copy);
  page = await app.open({ project: copy });
  await expect(score(page, 'Mean power')).toHaveText(power);
  await goTo(page, 'Trade-offs');
  await expect(button(page, 'Resume')).toBeVisible();
});

test('no screen has a serious fault of accessibility', async ({ app }) => {
  const page = await app.open();
  await expectTidy(page);
  await page.getByRole('button', { name: /^Folsom/ }).click();
  await expect(score(page, 'Energy')).toBeVisible();
  const screens = await page.getByRole('navigation').getByRole('group').getByRole('button').allInnerTexts();
  for (const [index, screen] of screens.entries()) {
    await page.emulateMedia({ colorScheme: index % 2 === 0 ? 'light' : 'dark' });
    await goTo(page, screen);
    await expect(page.getByRole('heading', { level: 1, name: screen })).toBeVisible();
    await expectTidy(page);
  }
});
