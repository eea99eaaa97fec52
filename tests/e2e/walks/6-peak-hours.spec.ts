import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflow, lake, modelOf, release } from '../../support/models.ts';
import { expectTidy } from '../support/audit.ts';
import { textOf, upToDate } from '../support/reading.ts';
import { addCard, button, choose, enter, goTo, setInSentence } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

test('a lake is run by the hour, on a timetable, over the weekend on which the clocks go back', async ({ app }) => {
  const model = modelOf({
    elements: [inflow(20), lake()],
    rules: [release('exactly', 10)],
    periods: [
      { name: 'Weekend', start: '2021-10-29', end: '2021-11-01' },
      { name: 'Tuesday', start: '2021-11-02', end: '2021-11-02' },
    ],
  });
  writeFileSync(join(app.folder, 'lake.json'), JSON.stringify({ model }));
  const page = await app.open({ project: app.cli('new', 'lake.headrace', '--from', 'lake.json').path });
  const why = page.getByRole('complementary', { name: 'Why' });
  const exported = (item: RegExp) =>
    app.savedFile(async () => {
      await button(page, 'Export steps').click();
      await button(page.getByRole('menu'), item).click();
    });

  await test.step('an hourly step in Oslo', async () => {
    await goTo(page, 'Network');
    await button(page, 'Settings of the whole system').click();
    await page.getByRole('combobox', { name: 'Step' }).first().selectOption('An hour');
    await page.getByRole('combobox', { name: 'Time zone' }).selectOption('Europe/Oslo');
    await page.getByText('Weekend: 2021-10-29').click();
    await expectTidy(page);
  });

  await test.step('a timetable', async () => {
    await goTo(page, 'Rules');
    await button(page, /^Release:/).click();
    const editor = page.getByRole('dialog').first();
    await choose(editor, 'Form of release', 'By hour');
    await enter(editor, 'Value', '50');
    await expect(editor.getByRole('img')).toHaveAccessibleName('The week: Monday to Friday from 07:00 to 22:00');
    await upToDate(page);
    await expectTidy(page);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('article')).toContainText(
      '50 m³/s Monday to Friday from 07:00 to 22:00 and 10 m³/s at other times',
    );
  });

  await test.step('why, hour by hour', async () => {
    const plot = page.getByRole('img', { name: 'Flow (m³/s)' }).locator('.cursor');
    const { width } = (await plot.boundingBox())!;
    await plot.click({ position: { x: (width * 7.5) / 24 / 4, y: 20 } });
    await expect(why).toContainText('from 2021-10-29 07:00 to 2021-10-29 08:00');
    await expect(why.locator('.headline')).toContainText('50 m³/s');
    await button(why, 'The step before').click();
    await expect(why).toContainText('from 2021-10-29 06:00 to 2021-10-29 07:00');
    await expect(why.locator('.headline')).toContainText('10 m³/s');
    await enter(why, 'Time to explain', '2021-10-31 2:00');
    await expect(why).toContainText('from 2021-10-31 02:00 (UTC+02:00) to 2021-10-31 02:00 (UTC+01:00)');
    await button(why, 'The step after').click();
    await expect(why).toContainText('from 2021-10-31 02:00 (UTC+01:00) to 2021-10-31 03:00');
    await button(why, 'Close the explanation').click();
  });

  await test.step('the export, checked by hand', async () => {
    const lines = readFileSync(await exported(/CSV/), 'utf8')
      .trim()
      .split('\r\n');
    const [headings, ...rows] = lines
      .slice(lines.findIndex((line) => line.startsWith('time,')))
      .map((line) => line.split(','));
    expect(rows).toHaveLength(24 + 24 + 25 + 24);
    expect(rows.slice(50, 52).map(([time]) => time)).toEqual(['2021-10-31T02:00+02:00', '2021-10-31T02:00+01:00']);
    // Friday and Monday have 15 hours each at 50 m³/s, and the other 67 hours are at 10.
    const gain = (3600 * (97 * 20 - 30 * 50 - 67 * 10)) / 1e6;
    expect(Number(rows[96][headings.indexOf('Lake storage (hm³)')])).toBeCloseTo(50 + gain, 9);
  });

  await test.step('Tuesday carries on from the weekend', async () => {
    const state = await exported(/^The state at the end/);
    await app.pickFile(() => button(page, 'Start from a saved state…').click(), state);
    await expect(page.getByText('This run carries on from the state of 2021-11-02 00:00')).toBeVisible();
    await upToDate(page);
    await page.getByRole('group', { name: /^Plots/ }).press('Enter');
    await expect(why).toContainText('149.17 m');
    await button(page, 'Run the whole period').click();
  });

  await test.step('a ramp reads back as it was typed, and holds at certain hours', async () => {
    const ramp = await addCard(page, 'Add a rule', 'Ramp limit on flow');
    await setInSentence(ramp, 'Fastest rise', '600 m3/s a day');
    await expect(ramp).toContainText('600 m³/s a day');
    await setInSentence(ramp, 'Fastest rise', '50 m³/s an hour');
    await expect(ramp).toContainText('50 m³/s an hour');
    await button(ramp, 'Conditions and more').click();
    await button(page, 'Only at certain hours').click();
    await button(ramp, /^Hours of the week/).click();
    await button(ramp, 'Saturday').press('Space');
    await enter(ramp, 'From', '6.30');
    await expect(ramp).toContainText('Only Monday to Saturday from 06:30 to 22:00');
    await page.keyboard.press('Escape');
  });

  await test.step('three years are thinned, and a zoom brings back each hour', async () => {
    await goTo(page, 'Network');
    await page.getByText('Tuesday: 2021-11-02').click();
    await enter(page, 'Last day', '2024-11-01');
    await goTo(page, 'Rules');
    await upToDate(page);
    for (let zooms = 0; zooms < 6; zooms++) await button(page, 'Zoom in').click();
    await upToDate(page);
    const plots = page.getByRole('group', { name: /^Plots/ });
    const times: number[] = [];
    for (let moves = 0; moves < 4; moves++) {
      await plots.press('ArrowRight');
      times.push(Date.parse(`${await textOf(page.locator('strong.lead'))}Z`));
    }
    expect(times.map((time) => (time - times[0]) / 3_600_000)).toEqual([0, 1, 2, 3]);
  });

  await test.step('scenarios say their steps', async () => {
    await goTo(page, 'Scenarios');
    await button(page, 'Add the first scenario').click();
    await button(page, 'Add a scenario').click();
    const card = page.getByRole('article', { name: 'Scenario', exact: true });
    await card.locator('summary').click();
    await choose(card, 'Step', 'A day');
    await button(page, /^Run \d/).click();
    await expect(page.getByText('“Current rules” every hour and “Scenario” every day')).toBeVisible();
    await button(page, 'Plot').click();
    await expect(page.getByRole('img', { name: 'Outflow (m³/s)' })).toBeVisible();
  });
});
