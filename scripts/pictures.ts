// npm run pictures -- [SCENE…] [--review FOLDER]
// Writes docs/pictures/NAME.png from each scene whose picture the manual shows. It needs pngquant.
// With --review, every scene is also written to that folder: as in the manual, and in dark in a large window.
import type { Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createApp } from '../tests/e2e/support/app.ts';
import { openForScenes, playScene, SCENES, SMALL_WINDOW } from '../tests/e2e/support/scenes/index.ts';
import { settled } from '../tests/e2e/support/tour.ts';

const { values, positionals: names } = parseArgs({ allowPositionals: true, options: { review: { type: 'string' } } });
const unknown = names.filter((name) => !SCENES.some((scene) => scene.name === name));
if (unknown.length > 0) throw new Error(`No scene is named ${unknown.join(' or ')}.`);

const pages = readdirSync('docs').filter((file) => file.endsWith('.md'));
const manual = pages.map((file) => readFileSync(join('docs', file), 'utf8')).join();
const isShown = (name: string): boolean => manual.includes(`(pictures/${name}.png)`);
const wanted = SCENES.filter(({ name }) => (names.length > 0 ? names.includes(name) : values.review || isShown(name)));

/** Charts are drawn a moment after their data or their size has changed. */
async function capture(page: Page): Promise<Buffer> {
  await settled(page);
  await page.waitForTimeout(300);
  return page.screenshot();
}

/** With 256 colours a picture takes a third of the room. */
const shrink = (png: Buffer): Buffer => execFileSync('pngquant', ['--nofs', '--strip', '-'], { input: png });

/** The project lies in a temporary folder, which would mean nothing to a reader. */
function nameUsualFolder(folder: string): void {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node; (node = texts.nextNode());)
    if (node.nodeValue?.includes(folder)) node.nodeValue = node.nodeValue.replaceAll(folder, 'Documents/Headrace');
}

async function writePictures(page: Page, name: string): Promise<void> {
  const picture = await capture(page);
  if (isShown(name)) writeFileSync(`docs/pictures/${name}.png`, shrink(picture));
  if (!values.review) return;
  writeFileSync(join(values.review, `${name}-light.png`), picture);
  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.emulateMedia({ colorScheme: 'dark' });
  writeFileSync(join(values.review, `${name}-dark.png`), await capture(page));
  await page.setViewportSize(SMALL_WINDOW);
  await page.emulateMedia({ colorScheme: 'light' });
}

mkdirSync('docs/pictures', { recursive: true });
if (values.review) mkdirSync(values.review, { recursive: true });
for (const [example, scenes] of Map.groupBy(wanted, (scene) => scene.example)) {
  const app = createApp();
  try {
    const page = await openForScenes(app, example);
    for (const scene of scenes) {
      try {
        await playScene(scene, page, app);
        await page.evaluate(nameUsualFolder, app.folder);
        await writePictures(page, scene.name);
        console.log(scene.name);
      } catch (error) {
        console.error(`${scene.name} failed: ${String(error)}`);
        if (values.review) await page.screenshot({ path: join(values.review, `${scene.name}-failed.png`) });
        process.exitCode = 1;
      }
    }
  } finally {
    for (const error of app.errors) console.error(error);
    await app.dispose();
  }
}
