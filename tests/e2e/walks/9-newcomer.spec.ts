/** A dam that is not among the examples, from its raw record through every screen, with slips on the way. */
import type { Locator, Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import { expectTidy } from '../support/audit.ts';
import { expectNoProblems, numberIn, textOf, textsOf } from '../support/reading.ts';
import {
  addCard,
  addElement,
  button,
  choose,
  enter,
  goTo,
  paste,
  score,
  setInSentence,
  startSearch,
} from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

const WORKING = { timeout: 150_000 };
/** hm³ in a day of 1 m³/s. */
const DAY = 0.0864;
const FIRST_DAY = '2015-01-01';

// The record has only flows and storages. The dam's name, its survey, its plant and its rules are made up.
const SURVEY = [
  [400, 0],
  [410, 5],
  [420, 15],
  [430, 30],
  [440, 50],
  [445, 62],
];
const [DEAD, GUIDE, START, SUPPLY, TURBINES, GATE, TAILWATER, EFFICIENCY] = [2.5, 22.5, 20, 6, 10, 50, 395, 0.85];

function levelAt(storage: number) {
  const above = Math.max(
    1,
    SURVEY.findIndex(([, held]) => held >= storage),
  );
  const [[low, less], [high, more]] = SURVEY.slice(above - 1);
  return low + ((high - low) * (storage - less)) / (more - less);
}
const megawatts = (flow: number, level: number) => (9.81 * EFFICIENCY * flow * (level - TAILWATER)) / 1000;
const mean = (values: number[]) => values.reduce((total, value) => total + value) / values.length;

function readRecord(path: string) {
  const rows = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  return rows.map(([date, inflow, storage]) => ({ date, inflow: Number(inflow) / DAY, storage: Number(storage) }));
}

/** The rules, as one would work them in a spreadsheet. The lake never reaches its spillway. */
function operate(record: ReturnType<typeof readRecord>, share = 1) {
  let storage = START;
  const days = record
    .filter(({ date }) => date >= FIRST_DAY)
    .map(({ date, inflow }) => {
      const [before, held] = [storage, storage + share * inflow * DAY];
      const wanted = Math.max(SUPPLY, (held - GUIDE) / DAY);
      const release = Math.max(0, Math.min(wanted, TURBINES + GATE, (held - DEAD) / DAY));
      storage = held - release * DAY;
      const power = megawatts(Math.min(release, TURBINES), levelAt((before + storage) / 2));
      return { date, inflow, release, level: levelAt(storage), power };
    });
  return { days, energy: (mean(days.map(({ power }) => power)) * 24 * 365.25) / 1000 };
}

const rowOf = (page: Page, table: string, row: RegExp) =>
  page.getByRole('table', { name: table, exact: true }).getByRole('row', { name: row });
const numbersIn = async (row: Locator) => (await textsOf(row.locator('td.number'))).map(numberIn);

test('Alder: a newcomer takes a record through every screen', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  test.slow();
  const file = referenceFile('operation', 'cgdrom-60.csv');
  const record = readRecord(file);
  const { days, energy } = operate(record);
  const page = await app.open();
  await page.setViewportSize({ width: 1280, height: 720 });
  const cell = (name: string) => page.getByRole('textbox', { name, exact: true });
  const section = page.getByRole('figure', { name: 'Section of Alder' });
  const network = page.getByRole('group', { name: 'The network' });
  const nextStep = page.getByRole('region', { name: 'Next step' });
  async function follow(title: string) {
    await goTo(page, 'Overview');
    await expect(nextStep).toContainText(`Next: ${title}.`);
    await nextStep.getByRole('button').click();
  }
  async function importRecord(units: Record<string, string>) {
    await app.pickFile(() => button(page, 'Import a file…').click(), file);
    for (const [name, unit] of Object.entries(units)) {
      await page.getByLabel(`Unit of ${name}`).fill(unit);
      await page.keyboard.press('Tab');
      await expect(page.getByRole('row', { name: new RegExp(`^${name}`) })).toContainText('m³');
    }
    await button(page, 'Import 3 series').click();
    await expect(page.getByRole('list', { name: 'Series' })).toContainText('netinflow');
  }
  await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'Alder.headrace'));

  await test.step('the dam, from its survey, with a digit too many in its crest', async () => {
    const survey = join(app.folder, 'survey.csv');
    const rows = SURVEY.map(([level, storage]) => `${level},${1000 * storage}`);
    writeFileSync(survey, ['Elevation (m),Capacity (1000 m3)', ...rows].join('\n'));
    await button(page, 'Open the network').click();
    await addElement(page, 'reservoir', 'Alder');
    await app.pickFile(() => button(page, 'Level, storage and area from a file').click(), survey);
    const top = async (name: string) => (await page.getByRole('combobox', { name }).boundingBox())!.y;
    expect(await top('Unit of the storage')).toBe(await top('Storage in the file'));
    await button(page, 'Replace the table').click();
    const levels = { 'Dead level': levelAt(DEAD), 'Full level': 437.5, 'Crest level': 4440, 'Starting storage': START };
    for (const [label, value] of Object.entries(levels)) await enter(page, label, String(value));
    await expect(section).toContainText(`${levelAt(START).toFixed(2)} mStarting level`);
    await button(section, /^4440 m ! Crest/).click();
    await expect(cell('Crest level')).toBeFocused();
    await enter(page, 'Crest level', '444');
    await expect(section).not.toContainText('!');

    await button(page, 'Add an outlet').click();
    await enter(page.getByRole('group', { name: 'outlet 1' }), 'Flow', String(GATE));
    await button(page, 'Add an outlet').click();
    const spillway = page.getByRole('group', { name: 'outlet 2' });
    await enter(spillway, 'Name', 'Spillway');
    await choose(spillway, 'Type', 'Free spillway');
    await choose(spillway, 'Capacity', 'As a weir');
    await enter(spillway, 'At a head of', '2');
  });

  await test.step('the record, first in a wrong unit, and then renamed', async () => {
    await follow('Import the inflow');
    await importRecord({ netinflow: 'm3/s', storage: 'hm3', outflow: 'hm3/day' });
    await follow('Connect the inflow');
    await button(page, 'Alder').click();
    await addElement(page, 'inflow', 'Creek');
    await choose(page, 'Flow', 'netinflow');
    await button(page, 'It is right as it is').click();
    await goTo(page, 'Data');
    await importRecord({ netinflow: 'hm3/day' });
    await expect(page.getByRole('list', { name: 'Notes on the last change' })).toContainText('averages 8.05');
    await button(page, 'Rename').click();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type('Creek inflow\n');
    await expect(page.getByRole('list', { name: 'Series' })).toContainText('Creek inflow');
  });

  await test.step('the guess that was left in an outlet, the plant, and a deletion undone', async () => {
    await follow('Replace the guessed figures');
    const flow = page.getByRole('group', { name: 'outlet 2' }).getByRole('textbox', { name: 'Flow', exact: true });
    await expect(flow).toBeFocused();
    await flow.fill('120');
    await flow.press('Enter');
    await addElement(page, 'plant', 'Powerhouse');
    const plant = {
      'Installed power': 4,
      'Full flow': TURBINES,
      'Efficiency, row 1': 100 * EFFICIENCY,
      'Level, row 1': TAILWATER,
    };
    for (const [label, value] of Object.entries(plant)) await enter(page, label, String(value));
    await button(page, 'Delete').click();
    await expect(button(page, 'Powerhouse')).toBeHidden();
    await button(page, 'Undo').click();
    await button(page, 'Powerhouse').click();
    await button(page, 'Settings of the whole system').click();
    await page.getByText(/^Main period: /).click();
    await enter(page, 'First day', FIRST_DAY);
  });

  await test.step('rules and objectives', async () => {
    await follow('Write the rules');
    await button(page, 'Add zones').click();
    await page.locator('summary', { hasText: 'Conservation' }).click();
    await paste(cell('Date, row 1'), `1 Jan\t${levelAt(GUIDE)}\n1 Jul\t${levelAt(GUIDE)}`);
    const supply = await addCard(page, 'Add a rule', 'Minimum, maximum or set release');
    await setInSentence(supply, 'Release', String(SUPPLY));
    await button(supply, /^Release:/).click();
    await supply.getByRole('checkbox', { name: 'Tunable' }).check();
    await page.keyboard.press('Escape');
    await enter(supply, 'Name of the rule', 'Town supply');
    await addCard(page, 'Add a rule', 'Follow the guide curve');
    await follow('Say what matters');
    await addCard(page, 'Add an objective', 'Energy');
    await addCard(page, 'Add an objective', 'Peak flow');
    await button(page, 'Add a record').click();
    await choose(page, 'Series', 'storage');
    await expectNoProblems(page);
  });

  await test.step('the Overview and Why agree with the spreadsheet', async () => {
    await goTo(page, 'Overview');
    expect(numberIn(await textOf(score(page, 'Energy')))).toBeCloseTo(energy, 1);
    await expect(nextStep).toBeHidden();
    const short = days.filter(({ release }) => release < SUPPLY - 1e-6);
    const missed = page.getByRole('list', { name: 'Missed limits' });
    await expect(missed).toContainText(`“Town supply” is missed for ${short.length} days`);
    await button(missed, 'Show the next time').click();
    await expect(cell('Time shown')).toHaveValue(short[0].date);
    await expect(network.getByRole('img', { name: 'Missed: Town supply' })).toBeVisible();

    const { date, inflow, level, power } = days.find((day) => day.date === '2015-12-10')!;
    await enter(page, 'Time shown', date);
    await expect(button(network, /^Alder/)).toContainText(`${Number(level.toFixed(2))} m`);
    await expect(button(network, /^Powerhouse/)).toContainText(`${Number(power.toFixed(2))} MW`);
    const links = [
      `From Alder out of the system: ${GATE} m³/s`,
      `From Alder to Powerhouse: ${TURBINES} m³/s`,
      `From Creek to Alder: ${inflow.toFixed(1)} m³/s`,
      `From Powerhouse out of the system: ${TURBINES} m³/s`,
    ];
    await expect(network.locator('title')).toHaveCount(links.length);
    for (const hasText of links) await expect(network.locator('title', { hasText })).toHaveCount(1);
    await expectTidy(page);
    await button(page, 'Why this release?').click();
    await expect(page.getByRole('complementary', { name: 'Why' })).toContainText(
      `could pass only ${GATE + TURBINES} m³/s`,
    );
  });

  await test.step('the record of storage, a dry scenario and its report', async () => {
    await goTo(page, 'Record');
    await button(page, 'Compare with what happened').click();
    await button(page, 'Compare with the record').first().click();
    const recorded = mean(record.filter(({ date }) => date >= FIRST_DAY).map(({ storage }) => storage));
    expect((await numbersIn(rowOf(page, 'Scores by variable', /^Alder storage/)))[4]).toBeCloseTo(recorded, 1);
    // The file does not say that its storages are those of the morning.
    await expect(page.getByText(/seem to be those at the start of each day/)).toBeVisible();

    await goTo(page, 'Scenarios');
    await button(page, 'Add a set').click();
    await button(page, 'Add the first scenario').click();
    await button(page, 'Add a scenario').click();
    const card = page.getByRole('article', { name: 'Scenario', exact: true });
    await card.locator('summary').click();
    await choose(card, 'Inflows', 'Drier by a tenth');
    await enter(card, 'Name of the scenario', 'Dry');
    await button(page, /^Run \d/).click();
    const dry = operate(record, 0.9).energy;
    const energies = () => numbersIn(rowOf(page, 'Objectives by scenario', /^Energy/));
    await expect.poll(energies).toEqual([expect.closeTo(energy, 1), expect.closeTo(dry, 1)]);
    const scores = await energies();
    await button(page, 'Report').click();
    const report = readFileSync(await app.savedFile(() => button(page, 'Save as a web page').click()), 'utf8');
    expect(report).toContain(`>${scores[1]}<`);
    await goTo(page, 'Overview');
    await choose(page, 'Run', 'Dry');
    await expect(score(page, 'Energy')).toContainText(String(scores[1]));
  });

  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.emulateMedia({ colorScheme: 'dark' });

  await test.step('a short search, a flood and its frequency, and a size', async () => {
    await startSearch(page, 200);
    await expect(page.getByText(/^200 evaluations in/)).toBeVisible(WORKING);
    await expect(page.getByRole('list', { name: 'Rules of the policy' })).toContainText('Town supply');

    await goTo(page, 'Floods');
    await button(page, 'Route the largest on record').click();
    const peaks = await numbersIn(rowOf(page, 'Peaks at the dams', /^Alder/));
    expect(peaks[1] + peaks[2]).toBeCloseTo(444, 1);
    expect(peaks[3]).toBeCloseTo(Math.max(...record.map(({ inflow }) => inflow)), 0);
    await button(page, 'Frequency').click();
    await button(page, 'Fit the floods').first().click();
    const years = Map.groupBy(
      record.filter(({ date }) => date >= '1990'),
      ({ date }) => date.slice(0, 4),
    );
    const logs = [...years.values()].map((year) => Math.log(Math.max(...year.map(({ inflow }) => inflow))));
    await expect(rowOf(page, 'Parameters', /^Peak/)).toContainText(Math.exp(mean(logs)).toFixed(2));

    await goTo(page, 'Sizing');
    const flows = record.map(({ inflow }) => inflow).sort((a, b) => a - b);
    const sized = await textOf(page.getByRole('region', { name: '1. Yield and flood flow' }).locator('.result'));
    expect(numberIn(sized)).toBeCloseTo(flows[Math.round(0.45 * flows.length)], 1);
    await expectTidy(page);
  });

  await test.step('a forecast, and what a perfect one would be worth', async () => {
    await goTo(page, 'Forecasts');
    await page.getByText(/^Models \(/).click();
    await button(page, 'None').click();
    await page.getByRole('checkbox', { name: 'Persistence', exact: true }).check();
    await button(page, 'Compare models').first().click();
    await expect(rowOf(page, 'Coming days', /^2021-01-01/)).toContainText(record.at(-1)!.inflow.toFixed(2), WORKING);

    await goTo(page, 'Forecast value');
    await enter(page, 'Evaluations a search', '500');
    await enter(page, 'Seeds', '1');
    await button(page, 'Find the ceiling').click();
    const all = rowOf(page, 'The value of perfect foresight', /^All/);
    await expect(all).toBeVisible(WORKING);
    const [perfect, baseline] = await numbersIn(all);
    const everyDropFromTheTop = (megawatts(mean(days.map(({ inflow }) => inflow)), 437.5) * 24 * 365.25) / 1000;
    expect(perfect).toBeGreaterThan(Math.max(baseline, energy));
    expect(perfect).toBeLessThan(everyDropFromTheTop);
  });

  await test.step('a morning, to its order', async () => {
    await goTo(page, 'Today');
    await enter(page, 'Level of Alder', '4220');
    await button(page, 'Store, and go on').click();
    await button(page, /^Take 422 m/).click();
    await button(page, 'Replace it').click();
    await expect(page.getByText('Typed, and not yet stored')).toBeHidden();
    await button(page, '3. Plan').click();
    const plan = (name: string) => page.getByRole('radiogroup', { name: 'Plan' }).getByRole('region', { name });
    await expect(plan('Rules')).toContainText(`Alder: ${SUPPLY} m³/s`, WORKING);
    await expect(plan('Optimiser')).toContainText('Alder:', WORKING);
    await button(page, '4. Order').click();
    await enter(page, 'Issued by', 'Desk');
    await button(page, 'Issue the order').click();
    await expect(page.getByText('saved as entry 1 of the log')).toBeVisible();

    await goTo(page, 'Optimiser');
    const [level, inflow, release, leadsTo] = await numbersIn(rowOf(page, 'Releases', /^Alder/));
    // A metre holds 1.5 hm³ there.
    expect([level, leadsTo]).toEqual([422, expect.closeTo(422 + ((inflow - release) * DAY) / 1.5, 1)]);

    await goTo(page, 'Overview');
    await button(page, 'This morning').click();
    await expect(button(network, /^Alder/)).toContainText(`422 m${SUPPLY} m³/s out`);
    await expect(button(network, /^Powerhouse/)).toContainText(`${megawatts(SUPPLY, 422).toFixed(2)} MW`);
    await expectTidy(page);
  });

  await test.step('a version, Find and Help', async () => {
    await goTo(page, 'Project');
    await cell('Name of the version').fill('As first described');
    await button(page, 'Save a version').click();
    await expect(page.getByRole('table', { name: 'Saved versions' })).toContainText('As first described');
    await page.keyboard.press('Control+k');
    await cell('What to find').fill('spillway');
    await page.keyboard.press('Enter');
    await enter(page.getByRole('group', { name: 'outlet 2' }), 'Flow', '150');
    await page.keyboard.press('F1');
    const manual = page.getByRole('dialog', { name: 'Manual' });
    await expect(manual.getByRole('heading', { level: 2 })).toContainText(/network/i);
    await button(manual, 'Close').click();
    await goTo(page, 'Project');
    await expect(page.getByRole('region', { name: 'Versions' })).toContainText(/Spillway.*120 m³\/s.*150 m³\/s/);
  });
});
