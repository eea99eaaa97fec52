import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import { formula, inflow, lake, modelOf, release } from '../support/models.ts';
import type { App } from './support/app.ts';
import { expectTidy } from './support/audit.ts';
import { expectNoProblems } from './support/reading.ts';
import { button, choose, enter, goTo, paste } from './support/steps.ts';
import { expect, test } from './support/test.ts';

function openLake(app: App) {
  const model = modelOf({
    days: 30,
    elements: [lake({ deadLevel: 110, fullLevel: 180 }), inflow(12)],
    zones: [
      { reservoir: 'Lake', name: 'Flood', top: 175 },
      { reservoir: 'Lake', name: 'Pool', measure: 'storage', top: 60, guide: true },
    ],
    rules: [release('atLeast', formula('5 m3/s'))],
    objectives: [{ kind: 'days-beyond', of: variableOf('Lake', 'level'), side: 'below', threshold: 170 }],
  });
  writeFileSync(join(app.folder, 'lake.json'), JSON.stringify({ model }));
  return app.open({ project: app.cli('new', 'lake.headrace', '--from', 'lake.json').path });
}

test('Ctrl+Z takes back typing first and then the edit, so a field shows what the project holds', async ({ app }) => {
  const page = await openLake(app);
  const undo = button(page, 'Undo');
  async function typeAndUndo(label: string, typed: string) {
    const box = page.getByRole('textbox', { name: label, exact: true }).first();
    const old = await box.inputValue();
    await box.selectText();
    await page.keyboard.type(typed);
    await page.keyboard.press('Enter');
    await expect(undo).toBeEnabled();
    const entered = await box.inputValue();
    await page.keyboard.type('99');
    await page.keyboard.press('ControlOrMeta+z');
    await expect(box).toHaveValue(entered);
    await expect(undo).toBeEnabled();
    await page.keyboard.press('ControlOrMeta+z');
    await expect(undo).toBeDisabled();
    await expect(box).toHaveValue(old);
    await page.keyboard.press('ControlOrMeta+Shift+z');
    await expect(box).toHaveValue(entered);
    await page.keyboard.press('ControlOrMeta+z');
    await expect(box).toHaveValue(old);
  }
  await goTo(page, 'Network');
  await button(page, 'Settings of the whole system').click();
  await page.getByText(/^run: /).click();
  await typeAndUndo('Last day', '2023-02-10');
  await button(page, 'Lake').click();
  await typeAndUndo('Full level', '185');
  await typeAndUndo('Storage, row 2', '120');
  await goTo(page, 'Project');
  await typeAndUndo('Name', 'Valley');
  await goTo(page, 'Rules');
  await typeAndUndo('Name of the rule', 'Fish flow');
  await button(page, /^Release:/).click();
  await typeAndUndo('Formula for release', '7');

  await test.step('in a form, it takes back the entry and leaves the project alone', async () => {
    await page.keyboard.press('Escape');
    await page.locator('summary', { hasText: 'Pool' }).click();
    await page.getByRole('group', { name: 'Zone Pool' }).getByRole('checkbox', { name: 'Tunable' }).check();
    await goTo(page, 'Trade-offs');
    await enter(page, 'Evaluations', '500');
    await page.keyboard.press('ControlOrMeta+z');
    await expect(page.getByRole('textbox', { name: 'Evaluations', exact: true })).toHaveValue('20000');
    await expect(undo).toHaveAttribute('title', 'Make tunable');
  });
});

test('a double click acts once, except on Undo', async ({ app }) => {
  const page = await openLake(app);
  await goTo(page, 'Project');
  await page.getByLabel('Name of the version').fill('Approved');
  await button(page, 'Save a version').dblclick();
  await expect(page.getByRole('table', { name: 'Saved versions' }).getByRole('row')).toHaveCount(1);
  await expect(page.getByRole('alert')).toBeHidden();
  await goTo(page, 'Rules');
  await button(page, 'Add a rule').dblclick();
  await page.getByRole('menuitem', { name: /^Follow the guide curve/ }).dblclick();
  await expect(page.getByRole('article')).toHaveCount(2);
  await button(page, 'Add a zone').dblclick();
  await expect(page.getByRole('group', { name: /^Zone / })).toHaveCount(3);
  await expect(button(page, 'Undo')).toHaveAttribute('title', 'Add a zone');
  await button(page, 'Undo').dblclick();
  await expect(page.getByRole('article')).toHaveCount(1);
  await expect(button(page, 'Undo')).toBeDisabled();
});

test('numbers keep to their lake and their unit, and a guess says so until it is replaced', async ({ app }) => {
  const page = await openLake(app);
  await goTo(page, 'Rules');
  await page.locator('summary', { hasText: 'Pool' }).click();
  const pool = page.getByRole('group', { name: 'Zone Pool' });
  await pool.getByRole('checkbox', { name: 'Tunable' }).check();
  await expect(pool.getByLabel('Tunable from')).toHaveValue('10');
  await expect(pool.getByLabel('Tunable to')).toHaveValue('75');
  await choose(pool, 'Given as', 'level');
  await expect(pool.getByLabel('Tunable to')).toHaveValue('175');

  await goTo(page, 'Objectives');
  await button(page, /^Of:/).click();
  await choose(page.getByRole('dialog'), 'Of', 'Lake outflow');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('article')).toContainText('12 m³/s is only a guess');
  await button(page, /^Threshold:/).click();
  await button(page, 'It is right as it is').click();
  await expectNoProblems(page);

  await goTo(page, 'Network');
  await button(page, 'Lake').click();
  await button(page, 'Add plant').click();
  await button(page, 'Lake').click();
  await paste(page.getByRole('textbox', { name: 'Level, row 1' }), '105\t0\n205\t100');
  await button(page, 'Plant').click();
  const tailwater = page.getByRole('group', { name: 'Tailwater by total outflow setting' });
  await expect(tailwater).toContainText('This table is only a guess');
  await expectTidy(page);
  await enter(tailwater, 'Level, row 1', '98');
  await expect(tailwater).not.toContainText('guess');
  await expect(page.getByRole('group', { name: 'Full flow setting', exact: true })).toContainText('only a guess');
});
