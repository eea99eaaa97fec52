import type { Page } from '@playwright/test';
import type { App } from '../app.ts';
import { button } from '../steps.ts';
import { settled } from '../tour.ts';
import { DESCRIBING } from './describing.ts';
import { DIALOGS } from './dialogs.ts';
import { OPERATING } from './operating.ts';
import { OTHER_PROJECTS } from './projects.ts';
import type { Scene } from './scene.ts';
import { STUDYING } from './studying.ts';

/** In the order of playing. Those that edit an example come after those that show it as it ships. */
export const SCENES: Scene[] = [...DESCRIBING, ...OPERATING, ...STUDYING, ...DIALOGS];

/** The smallest window, which clips first. */
export const SMALL_WINDOW = { width: 1280, height: 720 };

export async function openForScenes(app: App, example: string) {
  const page = await (OTHER_PROJECTS[example]?.(app) ?? app.open({ example, screen: 'Overview' }));
  page.setDefaultTimeout(15_000);
  await page.setViewportSize(SMALL_WINDOW);
  return page;
}

/** Clears away what the last scene left open, and plays this one until nothing moves. */
export async function playScene(scene: Scene, page: Page, app: App) {
  await page.keyboard.press('Escape');
  const closeWhy = button(page, 'Close the explanation');
  if (await closeWhy.isVisible()) await closeWhy.click();
  await page.evaluate(() => document.querySelectorAll('.pane').forEach((pane) => pane.scrollTo(0, 0)));
  await scene.play(page, app);
  await page.mouse.move(0, 0);
  await settled(page);
}
