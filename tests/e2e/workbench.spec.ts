import { join } from 'node:path';
import { expectNoProblems, textOf } from './support/reading.ts';
import { addCard, addElement, button, drag, enter, goTo, paste, score, setInSentence } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('two reservoirs are built from nothing, given rules, compared, explained, undone and reopened', async ({
  app,
}) => {
  const path = join(app.folder, 'Valley.headrace');
  let page = await app.open();
  await app.chooseProject(() => button(page, 'New project').click(), path);

  await test.step('the network, with pasted tables', async () => {
    await button(page, 'Open the network').click();
    await addElement(page, 'reservoir', 'Upper');
    const firstCell = page.getByRole('textbox', { name: 'Level, row 1' });
    await paste(firstCell, 'Level (m)\tStorage (hm³)\r\n200\t0\r\n210\t40\r\n220\t30\r\n');
    await expect(page.getByRole('form')).toContainText('Row 3, storage: 30 hm³ must be more than the 40 hm³ above it.');
    await enter(page, 'Storage, row 3', '100');
    await addElement(page, 'reservoir', 'Lower');
    await paste(firstCell, '10\t20\n1,5\t5\n-2,5\t0');
    await expect(page.getByRole('img', { name: 'Level against storage' })).toBeVisible();
    await addElement(page, 'plant', 'Turbines');
    await enter(page, 'Full flow', '40');
    await enter(page, 'Installed power', '4');
    for (const table of ['Efficiency of a unit', 'Tailwater by total outflow'])
      await button(page.getByRole('group', { name: `${table} setting` }), 'It is right as it is').click();

    await button(page, 'Settings of the whole system').click();
    await addElement(page, 'inflow', 'River');
    await enter(page, 'Flow', '12');
    await expect(page.getByRole('form')).toContainText('It is not connected to anything.');
    const handle = (name: string, end: string) =>
      page.locator('.vue-flow__node', { hasText: name }).locator(`.vue-flow__handle.${end}`);
    const drawn = await page.evaluateHandle(() => {
      const layouts = new Set<string>();
      (function note() {
        const nodes = [...document.querySelectorAll('.vue-flow__node')];
        layouts.add(JSON.stringify(nodes.map((node) => node.getBoundingClientRect())));
        requestAnimationFrame(note);
      })();
      return layouts;
    });
    await handle('River', 'source').dragTo(handle('Upper', 'target'));
    await expect(page.getByRole('combobox', { name: 'Flows to' })).toHaveValue('Upper');
    await handle('Lower', 'source').dragTo(handle('Upper', 'target'));
    await expect(page.getByRole('alert')).toContainText('Water would flow in a circle');
    await button(page, 'Dismiss').click();
    // One layout before the link and one after: a later jump would pull a dot from under the next drag.
    expect(await drawn.evaluate((layouts) => layouts.size)).toBe(2);
    const leftOf = async (name: string) => (await button(page, name).boundingBox())!.x;
    const apart = async () => (await leftOf('River')) - (await leftOf('Upper'));
    const before = await apart();
    await drag(button(page, 'River'), 90, 0);
    await expect.poll(apart).toBeGreaterThan(before + 30);
    await expectNoProblems(page);
  });

  await test.step('an objective, and rules', async () => {
    await goTo(page, 'Objectives');
    await addCard(page, 'Add an objective', 'Spill');
    await goTo(page, 'Rules');
    await button(page.getByRole('group', { name: 'Reservoir in view' }), 'Upper').click();
    // Both start full, and spill all 12 m³/s through the 366 days of 2020.
    await expect(score(page, 'Spill')).toHaveText('758.9');

    const minimum = await addCard(page, 'Add a rule', 'Minimum, maximum or set release');
    await setInSentence(minimum, 'Release', '12');
    await expect(score(page, 'Spill')).toHaveText('379.5');

    await button(page.getByRole('group', { name: 'Reservoir in view' }), 'Lower').click();
    const formula = await addCard(page, 'Add a rule', 'Formula');
    await formula.getByRole('button', { name: /^Release:/ }).click();
    const box = page.getByRole('textbox', { name: 'Formula for release' });
    await box.fill('[Lower].inflow + 5');
    await expect(page.getByRole('dialog').locator('mark')).toHaveText('5');
    await box.fill('0.75 * [Up');
    await box.press('Tab');
    await page.getByRole('option', { name: /^outflow/ }).click();
    await box.press('Enter');
    await page.keyboard.press('Escape');
    await expect(score(page, 'Spill')).toHaveText('94.87');
  });

  await test.step('two scenarios', async () => {
    await goTo(page, 'Scenarios');
    await button(page, 'Keep the current rules').click();
    await button(page, 'Run 2').click();
    await expect(page.getByText('Up to date')).toHaveCount(2);
    await goTo(page, 'Rules');
    const maximum = await addCard(page, 'Add a rule', 'Minimum, maximum or set release');
    await maximum.getByRole('combobox', { name: 'Limit' }).selectOption('at most');
    await expect(maximum.getByRole('button', { name: 'Release: 3 m³/s' })).toBeVisible();
    await expect(page.getByRole('article', { name: 'Formula' })).toContainText('Never governs');
    await goTo(page, 'Scenarios');
    await expect(page.getByRole('article', { name: 'Current rules' })).toContainText(
      'Out of date because the rules have changed.',
    );
    await button(page, 'Run 1').click();
    const spill = page
      .getByRole('table', { name: 'Objectives by scenario' })
      .getByRole('row', { name: /Spill/ })
      .getByRole('cell');
    await expect(spill).toHaveText([/Spill/, '284.6', '94.87']);
    await page.getByRole('checkbox', { name: 'As differences from' }).check();
    await expect(spill.last()).toContainText('-189.7');
    await button(page, 'Violations').click();
    await expect(page.getByRole('table', { name: /was not kept/ })).toContainText('366');
  });

  await test.step('why', async () => {
    await page.getByRole('checkbox', { name: 'As differences from' }).uncheck();
    await button(page, 'Plot').click();
    await page.getByRole('img', { name: 'Outflow (m³/s)' }).click();
    const why = page.getByRole('complementary', { name: 'Why' });
    await expect(why).toContainText(
      'Released 3 m³/s, as “Minimum, maximum or set release” wanted. Another 9 m³/s spilt. Even so, Lower outflow was 12 m³/s, against 3 m³/s.',
    );
    await expect(why).toContainText('Wanted at least 9 m³/s. The release was 3 m³/s, but the rule was kept');
  });

  await test.step('undo, and reopen', async () => {
    await goTo(page, 'Rules');
    await button(page, 'Undo').click();
    await page.keyboard.press('Control+z');
    await expect(page.getByRole('article')).toHaveCount(1);
    await expect(score(page, 'Spill')).toHaveText('94.87');
    page = await app.open({ project: path });
    await expect(score(page, 'Spill')).toHaveText('94.87');
    await goTo(page, 'Network');
    await button(page, 'Lower').click();
    await expect(page.getByRole('textbox', { name: 'Level, row 1' })).toHaveValue('-2.5');
    await expect(page.getByRole('textbox', { name: 'Level, row 2' })).toHaveValue('1.5');
  });
});

test('a guide curve is dragged, a range is kept, and units are only a view', async ({ app }) => {
  let page = await app.open({ example: 'folsom' });
  const before = await textOf(score(page, 'Energy'));
  const point = page.getByRole('slider', { name: 'Top of Conservation on 20 November' });
  await expect(point).toHaveAttribute('aria-valuetext', '400 TAF');
  await drag(point, 0, -40);
  await expect(point).toHaveAttribute('aria-valuetext', /^6\d\d TAF$/);
  await expect(page.getByRole('listitem', { name: 'Energy' })).toContainText(', better');
  await button(page, 'Undo').click();
  await expect(score(page, 'Energy')).toHaveText(before);

  await page.getByRole('combobox', { name: 'Units' }).selectOption('SI units');
  await expect(button(page, 'Release: 3681 m³/s')).toBeVisible();
  await button(page, 'Time to return: 1 day').click();
  await page.getByRole('checkbox', { name: 'Tunable' }).check();
  await enter(page, 'Tunable from', '0.05');
  await expect(page.getByText('Tunable numbers (5)')).toBeVisible();
  await page.keyboard.press('Escape');
  await page.getByRole('combobox', { name: 'Units' }).selectOption('US customary units');
  await expect(button(page, 'Undo')).toHaveAttribute('title', 'Change the units');

  page = await app.open({ project: join(app.folder, 'folsom.headrace') });
  await expect(score(page, 'Energy')).toHaveText(before);
  await button(page, 'Time to return: 1 day').click();
  await expect(page.getByRole('textbox', { name: 'Tunable from' })).toHaveValue('0.05');
});
