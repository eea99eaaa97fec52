import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, choose, goTo, paste } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a level table dropped on Data goes to a reservoir by its headings, and can be undone', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  await goTo(page, 'Data');
  const rows = Array.from({ length: 6 }, (_, at) => `${4205 - at},${60 - 10 * at},${1000 * (5 - at) ** 2},7`);
  await page.getByRole('heading', { name: 'Data', exact: true }).evaluate(
    (target, content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], 'survey.csv'));
      target.dispatchEvent(new DragEvent('drop', { bubbles: true, cancelable: true, dataTransfer }));
    },
    `stage_ft,Area (acres),Storage,discharge_cfs\n${rows.join('\n')}`,
  );
  await expect(page.getByText('This looks like a reservoir’s table of level and storage')).toBeVisible();
  await expect(button(page, 'Import 0 series')).toBeDisabled();
  await expect(page.getByLabel('Notes on the table')).toContainText('no unit for the storage');
  await choose(page, 'Unit of the storage', 'acre-ft');
  await expect(page.getByRole('row', { name: /^Highest/ }).getByRole('cell')).toHaveText([
    'Highest',
    '4205',
    '25',
    '60',
  ]);
  await button(page, 'Replace the table').click();

  const table = page.getByRole('table', { name: 'Level, storage and area' });
  const cell = (label: string) => table.getByRole('textbox', { name: label, exact: true });
  await expect(cell('Level, row 1')).toHaveValue('4200');
  await expect(cell('Storage, row 6')).toHaveValue('25');
  await expect(cell('Area, row 6')).toHaveValue('60');

  await paste(cell('Level, row 1'), '500,0\n520,40');
  await expect(cell('Level, row 2')).toHaveValue('520');
  await expect(cell('Storage, row 2')).toHaveValue('40');

  const survey = join(app.folder, 'survey.txt');
  writeFileSync(survey, 'Level (ft),300,400,500\nStorage (TAF),0,400,1500\n');
  await app.pickFile(() => button(page, 'Level, storage and area from a file').click(), survey);
  await button(page, 'Replace the table').click();
  await expect(cell('Storage, row 3')).toHaveValue('1500');
  await button(page, 'Undo').click();

  await button(page, 'Undo').click();
  await expect(cell('Storage, row 6')).toHaveValue('25');
  await button(page, 'Undo').click();
  await expect(cell('Level, row 1')).toHaveValue(/^[1-4]\d\d(\.\d+)?$/);
});

test('files dropped together join, and the next one takes one click', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  await goTo(page, 'Data');
  const drop = (files: string[][]) =>
    page.getByRole('heading', { name: 'Data', exact: true }).evaluate((target, given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, content] of given) dataTransfer.items.add(new File([content], name));
      target.dispatchEvent(new DragEvent('drop', { bubbles: true, cancelable: true, dataTransfer }));
    }, files);
  const year = (year: number, unit = 'cfs') => [
    `creek_${year}.csv`,
    `Date,Creek (${unit})\n${year}-01-01,1\n${year}-01-02,2`,
  ];

  await drop([year(2020), ['broken.csv', 'Not found'], year(2021)]);
  await button(page, 'Go on without broken.csv').click();
  await expect(page.getByLabel('Notes on the reading')).toContainText(
    'was joined from creek_2020.csv and creek_2021.csv',
  );
  await button(page, 'Import 1 series').click();

  await drop([year(2022)]);
  await expect(page.getByText('It continues “Creek”, and is read as creek_2021.csv was.')).toBeVisible();
  await button(page, 'Import 1 series').click();

  await drop([year(2023, 'l/s')]);
  await expect(page.getByText('“Creek” is in l/s, and was in cfs.')).toBeVisible();
});
