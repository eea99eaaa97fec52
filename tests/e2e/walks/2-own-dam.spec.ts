import { join } from 'node:path';
import { ACRE_FOOT } from '../../../src/core/base/units/quantities.ts';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import { expectTidy } from '../support/audit.ts';
import { expectNoProblems, numberIn, textOf } from '../support/reading.ts';
import {
  addCard,
  addElement,
  button,
  choose,
  drag,
  enter,
  goTo,
  paste,
  score,
  setInSentence,
} from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

const columns = (...lists: (number | string)[][]) =>
  lists[0].map((_, row) => lists.map((list) => list[row]).join('\t')).join('\n');

test('Folsom: from an empty project in US units to a moved guide curve', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  const record = referenceFile('folsom', 'folsom-daily-w2016.csv');
  const page = await app.open();
  const cell = (name: string) => page.getByRole('textbox', { name, exact: true });
  await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'American.headrace'));
  await choose(page, 'Units', 'US customary units');

  await test.step('the record', async () => {
    await button(page, 'Import series').click();
    await app.pickFile(() => button(page, 'Import a file…').click(), record);
    for (const name of ['outflow', 'storage']) await page.getByRole('checkbox', { name }).uncheck();
    for (const name of ['inflow', 'evap']) {
      await page.getByLabel(`Unit of ${name}`).fill('TAF/day');
      await page.keyboard.press('Tab');
    }
    await expect(page.getByRole('row', { name: /^evap/ })).toContainText('cfs');
    await button(page, 'Import 2 series').click();
    await expect(page.getByRole('list', { name: 'Series' })).toContainText('cfs, daily, 1904–2016');
  });

  await test.step('the dam', async () => {
    await goTo(page, 'Network');
    await addElement(page, 'reservoir', 'Folsom');
    await paste(
      cell('Level, row 1'),
      columns([210, 305, 332, 351, 365, 376, 385, 401, 437, 466], [0, 48, 93, 142, 192, 240, 288, 386, 678, 977]),
    );
    await enter(page, 'Dead level', '90 TAF');
    await expect(cell('Dead level')).toHaveValue('330.2');
    await enter(page, 'Full level', '975 TAF');
    await enter(page, 'Starting storage', '600');
    await button(page, 'Add an outlet').click();
    const outlet = page.getByRole('group', { name: 'outlet 1' });
    await choose(outlet, 'Capacity', 'By a table of level');
    await button(outlet, 'By storage').click();
    await paste(
      outlet.getByRole('textbox', { name: 'Cells to paste' }),
      columns([90, 100, 400, 600, 975], ['0', '35,000', '40,000', '115,000', '130,000']),
    );
    await page.getByText('Gains and losses').click();
    await choose(page, 'Form of evaporation as a flow', 'Series');
    await choose(page, 'Evaporation as a flow', 'evap');
    await page.getByText('More settings').click();
    await page.getByRole('checkbox', { name: 'The turbines sit in the gated outlets' }).check();
    await expectTidy(page);

    await addElement(page, 'inflow', 'American River');
    await button(page, 'Folsom').click();
    await addElement(page, 'plant', 'Powerplant');
    const plant = {
      'Installed power': 200,
      'Full flow': '8,600',
      Units: 3,
      'Efficiency, row 1': 85,
      'Level, row 1': 134,
    };
    for (const [label, value] of Object.entries(plant)) await enter(page, label, String(value));
    await addElement(page, 'diversion', 'Demand');
    await choose(page, 'Form of demand', 'By month');
    await paste(
      cell('Demand, Jan'),
      [1407, 1275, 1254, 1248, 1827, 2654, 3297, 2477, 2009, 1989, 1697, 1656].join('\t'),
    );

    await button(page, 'Settings of the whole system').click();
    await choose(page, 'The water year begins in', 'October');
    await page.getByText('Main period: 1904-10-01 to 2016-09-30').click();
    await enter(page, 'First day', '1995-10-01');
    await enter(page, 'Last day', '2009-09-30');
    await expectTidy(page);
  });

  await test.step('objectives and rules', async () => {
    await goTo(page, 'Objectives');
    await addCard(page, 'Add an objective', 'Energy');
    await addCard(page, 'Add an objective', 'Deficit');
    await goTo(page, 'Rules');
    await button(page, 'Add zones').click();
    await page.locator('summary', { hasText: 'Conservation' }).click();
    const zone = page.getByRole('group', { name: 'Zone Conservation' });
    await choose(zone, 'Given as', 'storage');
    await paste(
      cell('Date, row 1'),
      columns(['1 Oct', '20 Nov', '1 Mar', '19 Apr', '1 Jun'], [975, 400, 400, 750, 975]),
    );
    await addCard(page, 'Add a rule', 'Follow the guide curve');
    const supply = await addCard(page, 'Add a rule', 'Meet a demand');
    await setInSentence(supply, 'Hedge below', '20');
    await setInSentence(supply, 'Share when empty', '60');
    const safe = await addCard(page, 'Add a rule', 'Minimum, maximum or set release');
    await choose(safe, 'Limit', 'at most');
    await setInSentence(safe, 'Release', '130 000');
    await expectNoProblems(page);
    await expectTidy(page);
  });

  await test.step('it scores as the example does on the same record', async () => {
    const example = app.cli('new', 'example.headrace', '--example', 'folsom').path;
    const units = ['--unit', 'inflow=TAF/day', '--unit', 'evap=TAF/day'];
    app.cli('import', example, record, '--only', 'inflow', '--map', 'evap=Evaporation', ...units);
    const { energy, deficit } = app.cli('simulate', example).policies[0].objectives;
    expect(numberIn(await textOf(score(page, 'Energy'))) / energy).toBeCloseTo(1, 3);
    expect((numberIn(await textOf(score(page, 'Deficit'))) * 1000 * ACRE_FOOT) / deficit).toBeCloseTo(1, 2);
  });

  await test.step('a higher guide curve gives more energy and less deficit', async () => {
    await goTo(page, 'Scenarios');
    await button(page, 'Keep the current rules').click();
    await goTo(page, 'Rules');
    await drag(page.getByRole('slider', { name: 'Top of Conservation on 1 March' }), 0, -30);
    await goTo(page, 'Scenarios');
    await page.getByRole('checkbox', { name: 'As differences from Current rules' }).check();
    const ofKeptRules = (name: RegExp) => page.getByRole('row', { name }).getByRole('cell').last();
    await expect(ofKeptRules(/^Energy \(GWh\/year\)/)).toHaveText(/^-[\d.]+\s*worse$/);
    await expect(ofKeptRules(/^Deficit \(TAF\/year\)/)).toHaveText(/^\+[\d.]+\s*worse$/);
    await expectTidy(page);
  });
});
