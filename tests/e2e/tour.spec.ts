import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { blemishesOn, expectTidy } from './support/audit.ts';
import { textOf } from './support/reading.ts';
import { button } from './support/steps.ts';
import { expect, test } from './support/test.ts';
import { tour } from './support/tour.ts';

const EXAMPLES = readdirSync('resources/examples').flatMap((file) => /^([^.]+)\.json$/.exec(file)?.[1] ?? []);

// The smallest window clips first. The projects take turns at light and dark.
for (const [turn, example] of [undefined, ...EXAMPLES].entries()) {
  test(`every screen of ${example ?? 'an empty project'} is tidy, and shows something or says what it needs`, async ({
    app,
  }) => {
    const page = await app.open({ example });
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.emulateMedia({ colorScheme: turn % 2 === 0 ? 'light' : 'dark' });
    if (!example) {
      await expect(page.getByRole('heading', { name: 'Examples' })).toBeVisible();
      await expectTidy(page);
      await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'Empty.headrace'));
    }
    await tour(page, async (place) => {
      await expect(page.locator('main .body > .main'), place).toHaveText(/[^]{60}/);
      expect.soft(await blemishesOn(page), place).toEqual([]);
      expect.soft(await textOf(page.locator('.messages')), place).toBe('');
    });
  });
}

test('a screen’s code is loaded when it is first opened', async ({ app }) => {
  const page = await app.open({ example: 'nechi' });
  const loaded = () =>
    page.evaluate(() =>
      performance.getEntriesByType('resource').flatMap(({ name }) => /(\w+Screen)-.*\.js$/.exec(name)?.[1] ?? []),
    );
  await expect(page.getByRole('list', { name: 'Objectives' })).toBeVisible();
  expect(await loaded()).toEqual(['RulesScreen']);
  await button(page, 'Network').click();
  await expect.poll(loaded).toEqual(['RulesScreen', 'NetworkScreen']);
});
