import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReferenceData, missingDataLine, referenceFile } from '../../support/reference-data.ts';
import type { App } from '../support/app.ts';
import { expectTidy } from '../support/audit.ts';
import { numberIn, textOf, textsOf, upToDate } from '../support/reading.ts';
import { button, choose, enter, goTo } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

const [FOOT, CFS, DAY] = [0.3048, 0.3048 ** 3, 0.0864];
const february = (day: number) => `2017-02-${String(day).padStart(2, '0')}`;
const MORNINGS = [3, 4, 5, 7, 8, 9, 10, 11, 12, 13];
const [MISSED, MISTYPED, OWN, AFTER_RESTART] = [6, 8, 9, 10];
const [OWN_RELEASE, REASON] = [70_000, 'Holding back for the levees'];

/** The top of Folsom's table, in m and hm³. */
const LEVELS = [122.2248, 133.1976, 142.0368];
const STORAGES = [476.123989293, 836.300685857, 1205.11175528];
function along(from: number[], to: number[], at: number) {
  const low = at < from[1] ? 0 : 1;
  return to[low] + ((at - from[low]) * (to[low + 1] - to[low])) / (from[low + 1] - from[low]);
}

const linesOf = (name: string) => readFileSync(referenceFile('folsom', name), 'utf8').trim().split(/\r?\n/);

/** What the gauges said on a morning: the level in ft, and yesterday's outflow in cfs. */
function readGauges() {
  const rows = new Map(
    linesOf('observed-1989-2024.csv').map((line) => [line.slice(0, 10), line.split(',').map(Number)]),
  );
  const on = (day: number) => rows.get(february(day))!;
  return {
    level: (day: number) => Number((along(STORAGES, LEVELS, on(day)[2]) / FOOT).toFixed(2)),
    outflow: (day: number) => Math.round(on(day - 1)[3] / DAY / CFS),
    inflow: (day: number) => on(day)[1] / DAY,
  };
}

/** The record ends before the first morning. The inflow is net, so the lake has no evaporation of its own. */
function createProject({ cli, folder }: App) {
  function write(name: string, lines: string[]) {
    writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
    return name;
  }
  const record = linesOf('observed-1989-2024.csv').filter((line) => line >= '1995-10-01' && line < february(3));
  const inflows = record.map((line) => `${line.split(',', 2).join(',')},0`);
  const [headings, ...issues] = linesOf('hefs-wy2014-2019.csv');
  const { path } = cli('new', 'Folsom.headrace', '--example', 'folsom');
  cli('import', path, write('record.csv', ['Date,Inflow (hm3),Evaporation (cfs)', ...inflows]));
  const winter = write('hefs.csv', [headings, ...issues.filter((line) => line >= '2016-11' && line < '2017-03')]);
  cli('import', path, winter, '--map', 'Value=Inflow forecasts', '--unit', 'Value=m3/s');
  return path as string;
}

const step = (page: Page, name: string) => expect(button(page, name)).toHaveAttribute('aria-pressed', 'true');
const plan = (page: Page, name: string) => page.getByRole('radiogroup', { name: 'Plan' }).getByRole('region', { name });
const thresholds = (page: Page) => page.getByRole('table', { name: 'Thresholds that may be passed' });
const order = (page: Page) => page.getByRole('region', { name: 'Release order' });
const sources = (page: Page) => page.getByRole('listitem').filter({ hasText: /^2017-\S+ to 2017/ });

test('Folsom: ten mornings of the flood of February 2017, each found again as it was seen', async ({ app }) => {
  test.skip(!hasReferenceData, missingDataLine);
  const gauges = readGauges();
  const project = createProject(app);
  let page = await app.open({ project, screen: 'Today' });
  const goOn = () => page.keyboard.press('Control+Enter');
  const level = () => page.getByRole('textbox', { name: 'Level of Folsom' });
  const seen = new Map<number, { sources: string[]; thresholds: string; rules: string; order: string }>();

  async function typeReadings(day: number) {
    await expect(
      page.getByRole('row', { name: new RegExp(`^Level of Folsom.*morning of ${february(day)}`) }),
    ).toBeVisible();
    await expect(level()).toBeFocused();
    const typedLevel = day === MISTYPED ? gauges.level(day) + 40 : gauges.level(day);
    // The inflow is left empty, to follow from the others.
    await page.keyboard.type(`${typedLevel.toFixed(2)}\n${gauges.outflow(day)}\n\n0`);
    await goOn();
    if (day === MISTYPED) {
      await expect(page.getByRole('alert')).toContainText('Level of Folsom');
      await expectTidy(page);
      await level().fill(String(gauges.level(day)));
      await goOn();
    }
    if (day === MISSED + 1) {
      await expect(
        page
          .getByRole('listitem')
          .filter({ hasText: /bridged/ })
          .first(),
      ).toBeVisible();
      await goOn();
    }
  }

  async function planAndOrder(day: number) {
    await step(page, '2. Outlook');
    const told = await textsOf(sources(page));
    expect(told[0]).toContain(`issued on ${february(day - 1)}`);
    await goOn();
    await expect(plan(page, 'Rules')).toContainText('cfs');
    if (day === MORNINGS[0]) await page.getByLabel('Ask it each morning').uncheck();
    if (day === OWN) {
      await page
        .getByRole('textbox', { name: /^Release of Folsom from/ })
        .first()
        .focus();
      await page.keyboard.type(`${OWN_RELEASE}\n${OWN_RELEASE}\n`);
      await expect(plan(page, 'Yours')).toContainText(/70.000 cfs/);
    }
    const shown = {
      sources: told,
      thresholds: await textOf(thresholds(page)),
      rules: await textOf(plan(page, 'Rules').getByRole('paragraph')),
    };
    await goOn();
    await expect(page.getByRole('region', { name: 'Draft of the order' })).toBeVisible();
    if (day === MORNINGS[0]) await page.keyboard.type('Day shift');
    if (day === OWN) await page.keyboard.type(REASON);
    await goOn();
    await expect(page.getByText(`saved as entry ${seen.size + 1} of the log`)).toBeVisible();
    seen.set(day, { ...shown, order: await textOf(order(page)) });
    await goOn();
    await expect(button(page, `Next: Readings of ${february(day + 1)}`)).toBeVisible();
    await goOn();
  }

  await expect(level()).toBeFocused();
  for (const day of MORNINGS)
    await test.step(february(day), async () => {
      if (day === AFTER_RESTART) {
        page = await app.open({ project, screen: 'Today' });
        await expect(level()).toHaveValue(String(gauges.level(day - 1)));
        await button(page, '4. Order').click();
        await expect(page.getByText(`Day shift has issued entry ${seen.size} for this morning already`)).toBeVisible();
        await button(page, '1. Readings').click();
      }
      if ([MORNINGS[0], MISSED + 1, AFTER_RESTART].includes(day)) await enter(page, 'Date', february(day));
      await typeReadings(day);
      await planAndOrder(day);
    });

  await test.step('an earlier morning does not pass for the latest', async () => {
    await enter(page, 'Date', february(12));
    await button(page, `Go to ${february(13)}`).click();
    await expect(level()).toHaveValue(String(gauges.level(13)));
  });

  const openEntry = (day: number) =>
    button(page.getByRole('table', { name: 'Entries of the log' }), february(day)).click();
  await test.step('an amendment', async () => {
    await button(page, '5. Log').click();
    await openEntry(OWN);
    await button(page, 'Amend').click();
    await page.getByLabel('Amended by').fill('Supervisor');
    await page.getByRole('textbox', { name: 'Why', exact: true }).fill('One gate stuck');
    await page.getByLabel('True release of Folsom').fill('68000');
    await goOn();
    await expect(page.getByText('This entry has been amended.')).toBeVisible();
  });

  await test.step('a name, the units and the rules change, and one change is undone', async () => {
    await goTo(page, 'Network');
    await page.locator('.vue-flow__node', { hasText: /^\s*Folsom(?! powerplant)/ }).click();
    await enter(page, 'Name of the element', 'Big lake');
    await goTo(page, 'Rules');
    await page.getByLabel('Name of the rule').last().fill('Back to the curve');
    await page.keyboard.press('Enter');
    await choose(page, 'Units', 'SI units');
    await goTo(page, 'Today');
    await button(page, 'Monthly report').click();
    await expect(page.getByRole('table').first()).toContainText('Big lake');
    await upToDate(page);
    await expect(page.getByText('rules have been edited')).toBeHidden();

    await goTo(page, 'Rules');
    for (const rule of ['Safe release', 'Back to the curve'])
      await page.getByRole('article', { name: rule }).getByRole('checkbox').first().uncheck();
    await button(page, 'Undo').click();
    await goTo(page, 'Today');
    await button(page, 'Monthly report').click();
    await expect(page.getByText('rules have been edited since 10 mornings')).toBeVisible();
    await button(page, 'Entries').click();
  });

  await test.step('each morning is as it was seen', async () => {
    await expect(page.getByText('10 of 10 entries')).toBeVisible();
    for (const [day, then] of seen) {
      await openEntry(day);
      expect({
        sources: await textsOf(sources(page)),
        thresholds: await textOf(thresholds(page)),
        rules: await textOf(plan(page, 'Rules').getByRole('paragraph')),
        order: await textOf(order(page)),
      }).toEqual(then);
      await button(page, 'Back to the log').click();
    }
    await page.getByRole('searchbox', { name: 'Search' }).fill('levees');
    await expect(page.getByText('1 of 10 entries')).toBeVisible();
  });

  await test.step('the command line has the same log, and the numbers balance', async () => {
    await app.quit();
    const { entries } = app.cli('log', project);
    expect(entries).toMatchObject(
      MORNINGS.map((day) => ({
        date: february(day),
        by: 'Day shift',
        plan: day === OWN ? 'own' : 'rules',
        levels: { Folsom: expect.closeTo(gauges.level(day) * FOOT, 6) },
        recommended: {
          Folsom: expect.closeTo(numberIn(seen.get(day)!.rules.split('Folsom: ')[1]) * CFS, 1),
        },
      })),
    );
    const own = entries[MORNINGS.indexOf(OWN)];
    expect(own).toMatchObject({
      reason: REASON,
      ordered: { Folsom: expect.closeTo(OWN_RELEASE * CFS, 3) },
      amendments: [{ by: 'Supervisor', ordered: { Folsom: expect.closeTo(68_000 * CFS, 3) } }],
    });

    // The levels were rounded to 0.01 ft, which is 1.5 m³/s over a day.
    app.cli('series', project, '--name', 'Inflow', '--out', 'series.csv');
    const rows = readFileSync(join(app.folder, 'series.csv'), 'utf8').split('\n');
    const computed = (day: number) => Number(rows.find((row) => row.startsWith(february(day)))!.split(',')[1]);
    for (const day of [3, 4, 7, 8, 9, 10, 11, 12])
      expect(Math.abs(computed(day) - gauges.inflow(day))).toBeLessThan(1.5);
  });
});
