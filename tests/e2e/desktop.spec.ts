// What only the desktop has: the window, the menus, the system's dialogs and the packaged app.
import { _electron, chromium, type ElectronApplication } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PACKAGE_FOLDER } from '../../src/main/locations.ts';
import { chooseHost } from './support/host.ts';
import { pressEscape, typePath } from './support/keyboard.ts';
import { button, goTo, score, startSearch } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test.skip(!process.env.HEADRACE_E2E_DESKTOP, 'These take over the keyboard, and need Electron and a package in dist/.');

/** No system says when its dialog has been drawn. */
const DRAWING_MILLISECONDS = 4000;

const environment = (folder: string) => ({
  ...process.env,
  HEADRACE_HOME: join(folder, 'home'),
  HEADRACE_PROJECTS: folder,
  HEADRACE_LOCALE: 'en-CA',
});

async function launch(folder: string, ...args: string[]) {
  const electron = await _electron.launch({
    executablePath: chooseHost()!.binary,
    args: [PACKAGE_FOLDER, ...args],
    env: environment(folder),
    chromiumSandbox: true,
  });
  const page = await electron.firstWindow();
  const window = await electron.browserWindow(page);
  await expect.poll(() => window.evaluate((own) => own.isVisible())).toBe(true);
  await electron.evaluate(({ app }) => app.focus({ steal: true }));
  return { electron, page, window };
}

async function clickInFileMenu(electron: ElectronApplication, label: string) {
  await electron.evaluate(({ Menu }, label) => {
    const items = Menu.getApplicationMenu()!.items.flatMap(({ submenu }) => submenu?.items ?? []);
    items.find((item) => item.label === label)!.click();
  }, label);
  await sleep(DRAWING_MILLISECONDS);
}

test("the menus and the system's dialogs create, open and print a project", async ({ app }) => {
  const { path: nechi } = app.cli('new', 'nechi.headrace', '--example', 'nechi');
  const [created, pdf] = ['own.headrace', 'screen.pdf'].map((name) => join(app.folder, name));
  const { electron, page } = await launch(app.folder);
  try {
    await clickInFileMenu(electron, 'New project…');
    await pressEscape();
    await clickInFileMenu(electron, 'New project…');
    await typePath(created);
    await expect.poll(() => existsSync(`${created}-lock`)).toBe(true);

    await clickInFileMenu(electron, 'Open…');
    await typePath(nechi);
    await expect(page).toHaveTitle(/Nechí/);
    await goTo(page, 'Rules');
    await expect(score(page, 'Firm power')).toHaveText(/\d/);

    await clickInFileMenu(electron, 'Print to PDF…');
    await typePath(pdf);
    await expect.poll(() => existsSync(pdf) && readFileSync(pdf, 'latin1').slice(0, 5)).toBe('%PDF-');
  } finally {
    await electron.close();
  }
  expect(globSync('*.headrace*', { cwd: app.folder }).sort()).toEqual(['nechi.headrace', 'own.headrace']);
});

test('closing during a search asks first, and a request to quit saves the search', async ({ app }) => {
  const { path } = app.cli('new', 'nechi.headrace', '--example', 'nechi');
  const { electron, page, window } = await launch(app.folder, path);
  const ended = once(electron.process(), 'exit');
  try {
    await startSearch(page, 10_000_000);
    await expect(page.getByText(/^\d+ of \d+ policies$/)).toBeVisible();
    await window.evaluate((own) => own.close());
    await sleep(DRAWING_MILLISECONDS);
    await pressEscape();
    await expect(button(page, 'Cancel')).toBeVisible();
  } finally {
    // As the command does at Ctrl-C on Windows.
    spawn(chooseHost()!.binary, [PACKAGE_FOLDER, '--quit'], { env: environment(app.folder) });
  }
  expect(await ended).toEqual([0, null]);
  expect(existsSync(`${path}-lock`)).toBe(false);
  await expect(
    (await app.open({ project: path, screen: 'Trade-offs' })).getByRole('button', { name: 'Resume' }),
  ).toBeVisible();
});

test('the packaged app opens a project and runs it', async ({ app }) => {
  const { path } = app.cli('new', 'nechi.headrace', '--example', 'nechi');
  const mac = `mac${process.arch === 'arm64' ? '-arm64' : ''}/Headrace.app/Contents/MacOS/Headrace`;
  const built = globSync(['linux*-unpacked/headrace', 'win*-unpacked/Headrace.exe', mac], {
    cwd: join(PACKAGE_FOLDER, 'dist'),
  });
  expect(built).toHaveLength(1);
  // Its fuses forbid Node's inspector, which Playwright's driver of Electron needs.
  const binary = join(PACKAGE_FOLDER, 'dist', built[0]);
  const packaged = spawn(binary, ['--remote-debugging-port=0', path], {
    env: environment(app.folder),
    stdio: 'inherit',
  });
  const ended = once(packaged, 'exit');
  try {
    const portFile = join(app.folder, 'home', 'electron', 'DevToolsActivePort');
    const port = () => (existsSync(portFile) ? Number.parseInt(readFileSync(portFile, 'utf8')) : 0);
    await expect.poll(port).toBeGreaterThan(0);
    const [context] = (await chromium.connectOverCDP(`http://127.0.0.1:${port()}`)).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await goTo(page, 'Rules');
    await expect(score(page, 'Firm power')).toHaveText(/\d/);
  } finally {
    spawn(binary, ['--quit'], { env: environment(app.folder) });
  }
  expect(await ended).toEqual([0, null]);
});
