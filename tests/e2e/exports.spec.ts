import type { Locator, Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Papa from 'papaparse';
import { CUBIC_FOOT } from '../../src/core/base/units/quantities.ts';
import { createFile } from '../../src/main/store/file.ts';
import { river, smallDam } from '../support/small-dam.ts';
import type { App } from './support/app.ts';
import { button, goTo, startSearch } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const DAYS = 1461;
const flows = { ...river(), synthetic: true };

/** In US units, on a synthetic river, with a tailwater table that the run reads past its end. */
function openDam(app: App) {
  const { model } = smallDam((input) => {
    input.units = 'us';
    input.step = { unit: 'day', count: 1 };
    input.elements[2].tailwater = [
      [0, 60],
      [1, 61],
    ];
    input.inflowSets = [{ name: 'Half', factors: Array(12).fill(0.5), substitutions: [] }];
    input.scenarios = [{ name: 'Today' }, { name: 'Dry', inflows: 'Half' }];
  });
  const project = join(app.folder, 'Dam.headrace');
  createFile(project, { model, series: [flows] });
  return app.open({ project });
}

async function save(app: App, menu: Locator, item: string, place = 0) {
  await menu.click();
  return app.savedFile(() => button(menu.page(), item).nth(place).click());
}

function readCsv(path: string) {
  const lines = Papa.parse<string[]>(readFileSync(path, 'utf8').trimEnd(), { delimiter: ',' }).data;
  const [headings, ...rows] = lines.filter(([first]) => !first.startsWith('# '));
  const notes = lines.filter(([first]) => first.startsWith('# ')).map(([label, text]) => `${label.slice(2)}: ${text}`);
  const column = (heading: string) => rows.map((row) => Number(row[headings.indexOf(heading)]));
  return { notes, headings, rows, column };
}

const chartMenu = (page: Page, name: string) =>
  button(page.getByRole('figure').filter({ has: page.getByRole('heading', { name, exact: true }) }), 'Export chart');
const wordsOf = (path: string) =>
  readFileSync(path, 'utf8')
    .replace(/<\/text>/g, ' ')
    .replace(/<[^>]*>/g, '');
const OF_THE_RUN = [
  'Project: Small dam',
  'Period: early, 2001-01-01 to 2004-12-31',
  'Synthetic series: River',
  expect.stringMatching(/^Warning: .*tailwater/i),
];

test('a run’s steps, a plot’s numbers and its picture each say what they are of', async ({ app }) => {
  const page = await openDam(app);
  await goTo(page, 'Rules');
  const inflows = [...flows.members[0].slice(0, DAYS)].map((flow) => flow / CUBIC_FOOT);

  const steps = readCsv(await save(app, button(page, 'Export steps'), 'CSV'));
  expect(steps.notes).toEqual(expect.arrayContaining([...OF_THE_RUN, 'Policy: The current rules']));
  expect(steps.column('Lake inflow (cfs)')).toEqual(inflows);

  await button(page, 'Zoom in').click();
  const plot = readCsv(await save(app, chartMenu(page, 'Flow'), 'CSV'));
  expect(plot.notes).toEqual(expect.arrayContaining([...OF_THE_RUN, 'Element: Lake']));
  expect(plot.column('Inflow (cfs)')).toEqual(inflows);

  const picture = await save(app, chartMenu(page, 'Level'), 'SVG drawing');
  expect(basename(picture)).toBe('Level, Lake, Current rules, early.svg');
  expect(wordsOf(picture)).toMatch(/Level: Lake, Current rules, early .*Project: Small dam .*Warning: .*tailwater/is);
});

test('differences between scenarios are called so, and say what they are from', async ({ app }) => {
  const page = await openDam(app);
  await goTo(page, 'Scenarios');
  await page.getByLabel('As differences from Today').check();
  const scores = readCsv(await save(app, button(page, 'Export table').first(), 'CSV'));
  expect(scores.headings).toEqual(expect.arrayContaining(['Today', 'Dry, difference from Today']));
  expect(scores.notes).toEqual(expect.arrayContaining(['Differences from: Today', 'Synthetic series: River']));

  await button(page, 'Plot').click();
  const plot = readCsv(await save(app, chartMenu(page, 'Difference in outflow'), 'CSV'));
  expect(plot.notes).toContainEqual(expect.stringMatching(/^Warning: .*Today.*tailwater/i));
  const outflows: number[][] = [];
  for (const scenario of [0, 1])
    outflows.push(
      readCsv(await save(app, button(page, 'Export steps'), 'CSV', scenario)).column('system outflow (cfs)'),
    );
  expect(plot.column('Dry less Today (cfs)')).toEqual(
    outflows[1].map((flow, day) => expect.closeTo(flow - outflows[0][day], 6)),
  );
});

test('a front has units on its tunable numbers and runs again, its scatter has a key, and a policy its steps', async ({
  app,
}) => {
  const page = await openDam(app);
  await startSearch(page, 300);
  await expect(button(page, 'Search as long again')).toBeVisible();
  const path = await save(app, button(page, 'Export table'), 'CSV');
  const front = readCsv(path);
  expect(front.headings.slice(0, 3)).toEqual(['name', 'summer (cfs)', 'base (cfs)']);
  const { policies } = app.cli('simulate', 'Dam.headrace', '--policies', path);
  expect(policies.map(({ objectives }) => objectives.firm)).toEqual(
    front.column('Firm power, early (MW)').map((power) => expect.closeTo(power, 6)),
  );

  const words = wordsOf(await save(app, chartMenu(page, 'Scatter plot'), 'SVG drawing'));
  expect(words).toMatch(/Search 1.*◆ Current rules .*○ Selected: Policy \d+/s);

  const steps = readCsv(await save(app, button(page, 'Export steps'), 'CSV'));
  expect(steps.notes).toContain('Search: Search 1');
  const policy = front.rows.findIndex(([name]) => steps.notes.includes(`Policy: ${name}`));
  expect(steps.column('Lake outflow (cfs)')[0]).toBeCloseTo(
    Math.max(front.column('base (cfs)')[policy], 2 / CUBIC_FOOT),
    6,
  );
});
