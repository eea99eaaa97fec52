import { expect, type Page } from '@playwright/test';
import { goTo, unfoldStudies } from './steps.ts';

/** A screen may begin its next piece of work a moment after the last has ended. */
export async function settled(page: Page) {
  const working = page.locator('progress, [aria-busy=true], main [role=status]:text-matches("…$")');
  await expect(async () => {
    expect(await working.count()).toBe(0);
    await page.waitForTimeout(150);
    expect(await working.count()).toBe(0);
  }).toPass({ timeout: 120_000, intervals: [100] });
}

/** A morning's plan starts the optimiser, which takes too long to run on every example. */
async function spareOptimiser(page: Page) {
  await page.getByText('Following the rules through the forecast…').waitFor({ state: 'hidden', timeout: 120_000 });
  const asks = page.getByLabel('Ask it each morning');
  if (await asks.isVisible()) await asks.uncheck();
}

/** What a project's own elements, rules and series shape. The other screens are much the same in every project. */
const SHAPED_BY_THE_PROJECT = ['Overview', 'Today', 'Data', 'Network', 'Rules', 'Objectives'];

/** Stops at every screen of the open project, and at each tab of its first row of tabs. A short tour passes the tabs by. */
export async function tour(page: Page, visit: (place: string) => Promise<unknown>, { isShort = false } = {}) {
  const screens = page.getByRole('navigation').getByRole('group').getByRole('button');
  await unfoldStudies(page);
  for (const screen of isShort ? SHAPED_BY_THE_PROJECT : await screens.allInnerTexts()) {
    await goTo(page, screen);
    await expect(page.getByRole('heading', { level: 1, name: screen })).toBeVisible();
    await settled(page);
    await visit(screen);
    if (isShort) continue;
    const tabs = page.locator('main .tabs').first();
    // The reservoirs on Rules are all alike, so one of them will do.
    const others = await tabs.getByRole('button', { pressed: false }).allInnerTexts();
    for (const tab of screen === 'Rules' ? others.slice(-1) : others) {
      await page.locator('main .tabs').getByRole('button', { name: tab, exact: true }).first().click();
      if (tab === '3. Plan') await spareOptimiser(page);
      await settled(page);
      await visit(`${screen}, ${tab}`);
    }
  }
}
