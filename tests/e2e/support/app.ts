import { expect, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { driveBrowser, driveElectron, LAUNCHER, type Driver, type Trigger } from './drivers.ts';
import { chooseHost, NO_HOST } from './host.ts';
import { goTo } from './steps.ts';

export type App = ReturnType<typeof createApp>;

/** It writes dates year first, and decimals with a point. */
const ISO_LOCALE = 'en-CA';

/** The built app, with a folder of its own for projects, settings and backups. */
export function createApp() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'headrace-')));
  // Playwright sets FORCE_COLOR, of which Node warns beside NO_COLOR.
  const env = { ...process.env, NO_COLOR: '', HEADRACE_HOME: join(folder, 'home'), HEADRACE_PROJECTS: folder };
  const errors: string[] = [];
  let driver: Driver | undefined;

  function watch(page: Page) {
    page.setDefaultTimeout(45_000);
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => {
      if (!/^(http:\/\/127\.0\.0\.1:|headrace:|blob:|data:)/.test(request.url()))
        errors.push(`Asked for ${request.url()}`);
    });
  }

  /** Runs a command, and gives its JSON. */
  function cli(...args: string[]) {
    const options = { env, cwd: folder, encoding: 'utf8', maxBuffer: Infinity } as const;
    return JSON.parse(execFileSync(process.execPath, [LAUNCHER, ...args, '--json'], options));
  }

  async function quit() {
    await driver?.quit();
    driver = undefined;
  }

  return {
    folder,
    errors,
    cli,
    quit,
    get page() {
      return driver?.page;
    },
    /** Starts, or restarts, on the start screen, on a project, or on a new `folder/EXAMPLE.headrace`, and goes to a screen. */
    async open({
      example,
      project,
      screen = 'Rules',
      locale = ISO_LOCALE,
    }: { example?: string; project?: string; screen?: string; locale?: string } = {}) {
      await quit();
      const host = chooseHost();
      if (!host) throw new Error(NO_HOST);
      if (example) project = cli('new', `${example}.headrace`, '--example', example).path;
      const drive = host.kind === 'electron' ? driveElectron : driveBrowser;
      driver = await drive({
        binary: host.binary,
        args: project ? [resolve(project)] : [],
        env: { ...env, HEADRACE_LOCALE: locale },
        watch,
      });
      if (project && screen) await goTo(driver.page, screen);
      return driver.page;
    },
    async pickFile(trigger: Trigger, path: string) {
      const [chooser] = await Promise.all([driver!.page.waitForEvent('filechooser'), trigger()]);
      await chooser.setFiles(path);
    },
    /** The path of the file that `trigger` saves. */
    async savedFile(trigger: Trigger) {
      const path = await driver!.save(trigger, folder);
      await expect.poll(() => existsSync(path)).toBe(true);
      return path;
    },
    chooseProject: (trigger: Trigger, path: string) => driver!.chooseProject(trigger, path),
    async dispose() {
      await quit();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
