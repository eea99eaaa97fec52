import type { Page } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { blemishesOn, expectTidy } from './support/audit.ts';
import { textOf } from './support/reading.ts';
import { openForScenes, playScene, SCENES } from './support/scenes/index.ts';
import { button } from './support/steps.ts';
import { expect, test } from './support/test.ts';
import { tour } from './support/tour.ts';

const EXAMPLES = readdirSync('resources/examples').flatMap((file) => /^([^.]+)\.json$/.exec(file)?.[1] ?? []);
/** A cascade by the day, a lake by the month, and one by the hour. The other examples have a short tour, without axe. */
const TOURED_IN_FULL = ['nechi', 'gerd', 'an hourly project'];

async function expectTidyPlace(page: Page, place: string, axe = true) {
  expect.soft(await blemishesOn(page, { axe }), place).toEqual([]);
  expect.soft(await textOf(page.locator('.messages')), place).toBe('');
}

function expectTidyTour(page: Page, { isShort = false, axe = !isShort } = {}) {
  async function visit(place: string) {
    await expect(page.locator('main .body > .main'), place).toHaveText(/[^]{60}/);
    await expectTidyPlace(page, place, axe);
  }
  return tour(page, visit, { isShort });
}

const takeTurn = (page: Page, turn: number) => page.emulateMedia({ colorScheme: turn % 2 === 0 ? 'light' : 'dark' });

test('every screen of an empty project is tidy, and says what it needs', async ({ app }) => {
  const page = await openForScenes(app, 'the start screen');
  await expect(page.getByRole('heading', { name: 'Examples' })).toBeVisible();
  await expectTidy(page);
  await app.chooseProject(() => button(page, 'New project').click(), join(app.folder, 'Empty.headrace'));
  await expectTidyTour(page);
});

for (const [turn, example] of [...new Set([...EXAMPLES, ...SCENES.map((scene) => scene.example)])].entries()) {
  test(`the screens and scenes of ${example} are tidy`, async ({ app }) => {
    const page = await openForScenes(app, example);
    await takeTurn(page, turn);
    // The controls are the same at every step, so axe reads those of one example.
    if (TOURED_IN_FULL.includes(example)) await expectTidyTour(page, { axe: example === 'nechi' });
    else if (EXAMPLES.includes(example)) await expectTidyTour(page, { isShort: true });
    for (const [index, scene] of SCENES.filter((each) => each.example === example).entries()) {
      await test.step(scene.name, async () => {
        await takeTurn(page, turn + index + 1);
        await playScene(scene, page, app);
        await expectTidyPlace(page, scene.name);
      });
    }
  });
}

test('a screen’s code is loaded when it is first opened', async ({ app }) => {
  const page = await app.open({ example: 'nechi', screen: 'Overview' });
  const loaded = () =>
    page.evaluate(() =>
      performance.getEntriesByType('resource').flatMap(({ name }) => /(\w+Screen)-.*\.js$/.exec(name)?.[1] ?? []),
    );
  await expect(page.getByRole('list', { name: 'Objectives' })).toBeVisible();
  expect(await loaded()).toEqual(['OverviewScreen']);
  await button(page, 'Network').click();
  await expect.poll(loaded).toEqual(['OverviewScreen', 'NetworkScreen']);
});
