import { expect, type Locator, type Page } from '@playwright/test';
import type { App } from '../app.ts';
import { button, goTo } from '../steps.ts';
import { settled } from '../tour.ts';

/** A screen with its results in it, or a dialog or menu. The manual shows it as pictures/NAME.png. */
export interface Scene {
  name: string;
  /** An example, or one of `OTHER_PROJECTS`. Its scenes share one open app, but each must also play alone. */
  example: string;
  play(page: Page, app: App): Promise<unknown>;
}

/** Goes to a screen, and presses each of these tabs or buttons on it in turn. */
export async function show(page: Page, screen: string, ...buttons: (string | RegExp)[]) {
  await goTo(page, screen);
  await expect(page.getByRole('heading', { level: 1, name: screen })).toBeVisible();
  for (const name of buttons) await press(page, name);
}

export const press = (page: Page, name: string | RegExp) => button(page.getByRole('main'), name).first().click();

/** Waits for the result of long work, and fails as soon as that is refused. */
export async function finished(result: Locator) {
  const alerts = result.page().getByRole('alert').filter({ hasText: /\S/ });
  await expect(result.or(alerts).first()).toBeVisible({ timeout: 120_000 });
  expect(await alerts.allInnerTexts()).toEqual([]);
  await settled(result.page());
}

export const scrollTo = (target: Locator) => target.first().evaluate((element) => element.scrollIntoView());

export async function zoomIn(page: Page, times: number) {
  for (let done = 0; done < times; done++) await press(page, 'Zoom in');
}
