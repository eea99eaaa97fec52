import type { Page } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, choose, enter, goTo, paste } from './support/steps.ts';
import { expect, test } from './support/test.ts';
import type { App } from './support/app.ts';

const flow = (name: string, members: (number | null)[][], more = {}) => ({
  name,
  quantity: 'flow',
  step: 'day',
  start: '2020-01-01',
  members,
  source: 'gauge.csv',
  ...more,
});
const river = (length: number) =>
  Array.from({ length }, (_, day) => Number((20 + 8 * Math.sin(day / 58) + Math.sin(day * 1.7)).toFixed(2)));

const MODEL = {
  name: 'River',
  periods: [{ name: 'all', start: '2020-01-01', end: '2020-01-02' }],
  elements: [{ kind: 'inflow', name: 'Source', flow: 1 }],
};

async function openData(app: App, series: object[], units = 'si') {
  writeFileSync(join(app.folder, 'river.json'), JSON.stringify({ model: { ...MODEL, units }, series }));
  app.cli('new', 'River.headrace', '--from', 'river.json');
  const page = await app.open({ project: join(app.folder, 'River.headrace') });
  await goTo(page, 'Data');
  return page;
}

const grid = (page: Page) => page.getByRole('grid', { name: 'Values' });
const row = (page: Page, date: string) => grid(page).getByRole('row').filter({ hasText: date });
const value = (page: Page, date: string) => row(page, date).getByRole('gridcell').first();
const importCells = async (page: Page, cells: string) => {
  await button(page, 'Paste cells').click();
  await paste(page.getByLabel('Cells to paste'), cells);
};

test('values are typed, pasted, cleared, taken back and undone by keyboard, deep in a long record in cfs', async ({
  app,
}) => {
  const page = await openData(
    app,
    [flow('Inflow', [Array(100_000).fill(2.8316846592)], { start: '1750-01-01' })],
    'us',
  );
  await enter(page, 'Go to date', '2001-02-03');
  await expect(row(page, '2001-02-03')).toBeInViewport();
  expect(await grid(page).getByRole('row').count()).toBeLessThan(50);
  await page.keyboard.type('250\n300\n12x\n');
  await expect(page.getByRole('alert')).toContainText('“12x” is not a number');
  await page.keyboard.press('Escape');
  await expect(row(page, '2001-02-03')).toContainText(/250.*Corrected.*Typed; was 100/);
  await expect(value(page, '2001-02-04')).toHaveText('300');

  await paste(grid(page), '1,000\r\n\r\n2,000\r\n');
  await expect(value(page, '2001-02-05')).toHaveText('1000');
  await expect(value(page, '2001-02-06')).toHaveText('100');
  await expect(value(page, '2001-02-07')).toHaveText('2000');
  await page.keyboard.press('Delete');
  await expect(row(page, '2001-02-06')).toContainText('Cleared; was 100');
  await page.keyboard.press('Control+z');
  await expect(value(page, '2001-02-07')).toHaveText('2000');
  await button(page, 'Take back').click();
  await expect(value(page, '2001-02-07')).toHaveText('100');
  const { corrections } = app.cli('correct', 'River.headrace', 'Inflow');
  expect(corrections.map((each) => [each.date, each.value.toFixed(3)])).toEqual([
    ['2001-02-03', '7.079'],
    ['2001-02-04', '8.495'],
  ]);
});

test('a member of a monthly ensemble is corrected and extended', async ({ app }) => {
  const page = await openData(app, [
    flow(
      'Outlook',
      [
        [1, 2],
        [3, 4],
      ],
      { step: 'month' },
    ),
  ]);
  await choose(page, 'Member', 'Member 2');
  await expect(value(page, '2020-02')).toHaveText('4');
  await value(page, '2020-02').click();
  await page.keyboard.type('5\n6\n7\n');
  await expect(page.getByRole('table', { name: 'Corrections' }).getByRole('row')).toHaveText([
    /Date/,
    /2020-02-01\s*2\s*4\s*5/,
    /2020-03-01\s*2\s*gap\s*6/,
    /2020-04-01\s*2\s*gap\s*7/,
  ]);
  await choose(page, 'Member', 'Member 1');
  await expect(value(page, '2020-02')).toHaveText('2');
});

test('suspect values become gaps at a click, which an overlapping import shows and keeps', async ({ app }) => {
  const values = river(400).with(1, -999).with(100, 900).fill(25, 200, 212);
  const page = await openData(app, [flow('Inflow', [values])]);
  const suspects = page.getByRole('group', { name: 'Suspect values' });
  await expect(suspects.getByRole('listitem')).toHaveText([
    /2020-01-02 Missing-value code/,
    /2020-04-10 Spike/,
    /2020-07-19 to 2020-07-30 Stuck gauge/,
  ]);
  await expect(button(page, 'Suspect')).toBeVisible();
  await button(page, 'Turn all into gaps').click();
  await expect(suspects).toBeHidden();

  await enter(page, 'Go to date', '2020-02-01');
  await page.keyboard.type('2500\n');
  await expect(page.getByText(/2500 m³\/s on 2020-02-01 is far outside/).last()).toBeInViewport();
  await page.keyboard.press('Control+z');

  await importCells(
    page,
    'Date\tInflow [m3/s]\n2020-04-09\t31\n2020-04-10\t900\n2020-04-11\t\n2020-04-12\t' + values[102],
  );
  const merge = page.getByRole('checkbox', { name: /^Merge/ });
  await expect(merge).toBeChecked();
  await expect(page.getByText('2 stored values differ from the file, of which you corrected 1')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Values that differ' }).getByRole('row')).toHaveText([
    /Series/,
    /2020-04-10\s*gap.*900.*Stored/,
    /2020-04-09.*31.*File/,
  ]);
  await merge.uncheck();
  await expect(page.getByText(/would lose 3\d\d stored values/)).toBeVisible();
  await merge.check();
  await page.getByRole('combobox', { name: /^Separator/ }).selectOption('tab');
  await button(page, 'Import 1 series').click();
  await enter(page, 'Go to date', '2020-04-10');
  await expect(value(page, '2020-04-09')).toHaveText('31');
  await expect(row(page, '2020-04-10')).toContainText('Spike; was 900');
  await expect(value(page, '2020-04-11')).toHaveText(String(values[101]));
  await expect(page.getByText('2020-01-01 to 2021-02-03, by day')).toBeVisible();
});

test('a splice keeps the dates that were typed and says that it replaces, and one fill is cleared alone', async ({
  app,
}) => {
  const filled = [{ first: '2020-06-01', last: '2020-06-02', method: 'Interpolated' }];
  const page = await openData(app, [flow('Inflow', [river(731)], { filled }), flow('Model', [river(731)])]);
  await button(page, 'Fill, extend or splice').click();
  await page.getByLabel('Fill with').selectOption('series');
  await enter(page, 'From', '2020-03-01');
  await enter(page, 'To', '2020-03-11');
  await choose(page, 'Other series', 'Model');
  await page.getByRole('checkbox', { name: /^Splice/ }).check();
  await expect(page.getByText('This replaces 11 stored values')).toBeVisible();
  await button(page, 'Splice').click();
  const fills = page.getByRole('table', { name: 'Filled values' });
  await expect(fills.getByRole('row')).toHaveCount(3);
  await button(fills, '2020-06-01').click();
  await button(page, 'Turn into gaps').click();
  await expect(fills.getByRole('row')).toHaveText([/From/, /2020-03-01\s*2020-03-11/]);
  await expect(page.getByText('gauge.csv (2 % filled)')).toBeVisible();
});

test('a column beside a synthetic namesake offers to replace it', async ({ app }) => {
  const page = await openData(app, [flow('Inflow', [[1, 2]], { synthetic: true })]);
  await importCells(page, 'Date\tLake inflow [m3/s]\tLake outflow [m3/s]\n2020-01-01\t5\t1\n2020-01-02\t7\t1');
  await expect(page.getByRole('group', { name: 'Likely matches' })).toContainText('Lake inflow → Inflow');
  await button(page, 'Replace those series').click();
  await button(page, 'Import 2 series').click();
  await expect(value(page, '2020-01-02')).toHaveText('7');
  await expect(page.getByRole('list', { name: 'Series' })).not.toContainText('Synthetic');
});

test('an hourly file keeps its hours through the night the clocks go back, and one of them is corrected', async ({
  app,
}) => {
  const model = { ...MODEL, timeZone: 'Europe/Berlin' };
  writeFileSync(join(app.folder, 'river.json'), JSON.stringify({ model, series: [flow('Inflow', [[1, 2]])] }));
  app.cli('new', 'River.headrace', '--from', 'river.json');
  const page = await app.open({ project: join(app.folder, 'River.headrace') });
  await goTo(page, 'Data');
  const clock = [0, 1, 2, ...Array.from({ length: 22 }, (_, at) => at + 2)];
  const rows = clock.map((hour, at) => `2021-10-31 ${String(hour).padStart(2, '0')}:00\t${at + 1}`);
  await importCells(page, ['Time\tGauge (m3/s)', ...rows].join('\n'));
  const found = page.getByRole('table', { name: 'Series in the file' });
  await expect(found).toContainText('Step: 1h; 0 missing');
  await page.getByLabel('Average to days').check();
  await expect(found).toContainText('2021-10-31 to 2021-10-31');
  await page.getByLabel('Average to days').uncheck();
  await page.getByLabel('The values of Gauge are').selectOption('reading');
  await button(page, 'Import 1 series').click();

  await expect(page.getByLabel('The values are')).toHaveValue('reading');
  await enter(page, 'Go to date', '2021-10-31 02:00');
  await expect(value(page, '02:00 (UTC+02:00)')).toHaveText('3');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.type('7\n');
  await expect(row(page, '02:00 (UTC+01:00)')).toContainText(/7.*Corrected.*was 4/);
  await expect(page.getByRole('table', { name: 'Corrections' })).toContainText('2021-10-31 02:00 (UTC+01:00)');
  await page.keyboard.press('Delete');
  await expect(page.getByRole('table', { name: 'Gaps' })).toContainText('2021-10-31 03:00');
  await button(page, 'Fill, extend or splice').click();
  await page.getByLabel('Fill with').selectOption('interpolation');
  await button(page, 'Fill').click();
  await expect(value(page, '2021-10-31 03:00')).toHaveText('6.5');
});
