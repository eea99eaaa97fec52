import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectTidy } from './support/audit.ts';
import { textOf } from './support/reading.ts';
import { button, choose, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('the Overview shows a day of the run as Why explains it, and leads to what is drawn', async ({ app }) => {
  const page = await app.open({ example: 'folsom', screen: 'Overview' });
  const section = page.getByRole('figure', { name: 'Section of Folsom' });
  const time = page.getByRole('textbox', { name: 'Time shown' });

  await test.step('a missed limit leads to its day, where the dam is marked', async () => {
    await button(page.getByRole('list', { name: 'Missed limits' }), 'Show the next time')
      .first()
      .click();
    await expect(
      page.getByRole('group', { name: 'The network' }).getByRole('img', { name: /^Missed: / }),
    ).not.toHaveCount(0);
  });

  await test.step('the water is that of the command line’s run', async () => {
    const date = await time.inputValue();
    const [{ level }] = app.cli('explain', 'folsom.headrace', '--date', date).reservoirs;
    const shown = await textOf(section.getByRole('listitem').filter({ hasText: 'Water' }).first());
    expect(parseFloat(shown) * 0.3048).toBeCloseTo(level, 1);
    await button(page, 'Play').click();
    await expect(time).not.toHaveValue(date);
    await button(page, 'Pause').click();
  });

  await test.step('a part leads to its field, and a slip there is marked at once', async () => {
    await button(section, /Sill of/)
      .first()
      .click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Network');
    await expect(page.locator('[aria-label="outlet 1"], [aria-label="outlet 2"]').locator(':focus')).toHaveCount(1);
    await enter(page, 'Minimum operating level', '3270');
    await expect(button(section, /Turbines stop/)).toContainText('!');
  });

  await test.step('the palette finds a screen by its purpose, and a rule by its name', async () => {
    await page.keyboard.press('Control+k');
    await page.getByRole('textbox', { name: 'What to find' }).fill('design flood');
    await expectTidy(page);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Floods');
    await button(page, 'Find…').click();
    await page.getByRole('textbox', { name: 'What to find' }).fill('rule of fol');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('article').first().locator(':focus')).toHaveCount(1);
  });

  await test.step('Help opens the screen’s page, which can be searched and followed', async () => {
    await button(page, 'Help').click();
    const manual = page.getByRole('dialog', { name: 'Manual' });
    await expect(manual.getByRole('heading', { level: 2 })).toHaveText('Rules');
    await expectTidy(page);
    await manual.getByRole('searchbox').fill('log-pearson skew');
    await page.keyboard.press('Enter');
    await expect(manual.getByRole('article')).toContainText('Log-Pearson');
    await button(manual, 'Back').click();
    await expect(manual.getByRole('heading', { level: 2 })).toHaveText('Rules');
    await button(manual, 'Contents').click();
    await manual.getByRole('link', { name: 'Sizing' }).click();
    await expect(manual.getByRole('heading', { level: 2 })).toHaveText(/^Sizing/);
  });
});

test('a missed limit brings its dam into sight in a wide network', async ({ app }) => {
  const table = [
    [100, 0],
    [120, 20],
  ];
  const elements = Array.from({ length: 20 }, (_, at) => ({
    kind: 'reservoir',
    name: `Lake ${at}`,
    table,
    initialStorage: 1,
  }));
  const rules = [{ kind: 'release', id: 'fish', name: 'Fish', reservoir: 'Lake 19', limit: 'atLeast', flow: 50 }];
  const periods = [{ name: 'all', start: '2021-01-01', end: '2021-01-05' }];
  writeFileSync(
    join(app.folder, 'wide.json'),
    JSON.stringify({ model: { name: 'Wide', periods, elements, rules }, series: [] }),
  );
  const page = await app.open({
    project: app.cli('new', 'wide.headrace', '--from', 'wide.json').path,
    screen: 'Overview',
  });
  await expect(button(page, /^Lake 19/)).not.toBeInViewport();
  await button(page, 'Show the next time').click();
  await expect(button(page, /^Lake 19/)).toBeInViewport();
});

test('numbers and dates are shown and typed as the locale writes them', async ({ app }) => {
  const page = await app.open({ example: 'folsom', screen: 'Overview', locale: 'de-DE' });
  await expect(page.getByRole('textbox', { name: 'Time shown' })).toHaveValue('01.10.1995');
  await button(page.getByRole('figure'), /^330,2 ft Dead/).click();
  await enter(page, 'Dead level', '330,125');
  await goTo(page, 'Data');
  await enter(page, 'Go to date', '03.02.2001');
  await expect(page.getByRole('rowheader', { name: '03.02.2001' })).toBeInViewport();
  await app.quit();
  app.cli('export', 'folsom.headrace', 'folsom.json');
  const { elements } = JSON.parse(readFileSync(join(app.folder, 'folsom.json'), 'utf8')).model;
  expect(elements.find(({ name }: any) => name === 'Folsom').deadLevel).toBeCloseTo(330.125 * 0.3048, 9);
});

test('a rule’s number is typed after one click, and a scenario’s level may be typed as a storage', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  const card = page.getByRole('article').first();
  await card.locator('.draggable').first().click();
  await expect(card.getByRole('dialog').getByRole('textbox').first()).toBeFocused();
  await page.keyboard.type('1234');
  await page.keyboard.press('Enter');
  await expect(card.locator('.draggable').first()).toContainText('1234');
  await page.keyboard.press('Escape');

  await goTo(page, 'Scenarios');
  const scenario = page.getByRole('article').first();
  await scenario.locator('summary').first().click();
  await choose(scenario, 'Element to change', 'Folsom');
  await choose(scenario, 'What to change', 'Full level');
  await enter(scenario, 'Full level', '700 TAF');
  // Folsom's table has 678 TAF at 437 ft, and 977 at 466.
  await expect(scenario.getByRole('textbox', { name: 'Full level' })).toHaveValue(/^439\.\d+$/);
});
