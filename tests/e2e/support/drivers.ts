import { _electron, chromium, expect, type Page } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { PACKAGE_FOLDER } from '../../../src/main/locations.ts';
import { addLag } from './lag.ts';

export const LAUNCHER = join(PACKAGE_FOLDER, 'bin', 'headrace.js');
const SIZE = { width: 1440, height: 900 };

export type Trigger = () => Promise<unknown>;

/** What differs between the hosts. */
export interface Driver {
  page: Page;
  /** Runs `trigger`, and saves the file that it offers into `folder`. */
  save(trigger: Trigger, folder: string): Promise<string>;
  /** Runs `trigger`, and answers the project dialog that it opens. */
  chooseProject(trigger: Trigger, path: string): Promise<void>;
  quit(): Promise<void>;
}

interface Launch {
  binary: string;
  args: string[];
  env: Record<string, string>;
  watch(page: Page): void;
}

export async function addressOf(output: NodeJS.ReadableStream) {
  for await (const line of createInterface(output)) {
    const address = /http:[^"]+/.exec(line)?.[0];
    if (address) return address;
  }
  throw new Error('The browser host did not start.');
}

export const wouldAskToStay = (page: Page) =>
  page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

export async function driveBrowser({ binary, args, env, watch }: Launch): Promise<Driver> {
  const server = spawn(process.execPath, [LAUNCHER, 'open', ...args, '--browser', '--json'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  const launching = chromium.launch({ executablePath: binary, args: ['--disable-gpu', '--disable-quic'] });
  async function quit() {
    server.kill();
    await Promise.all([(await launching).close(), ended]);
  }
  try {
    const address = await addressOf(server.stdout);
    const page = await (await (await launching).newContext({ viewport: SIZE, locale: env.HEADRACE_LOCALE })).newPage();
    watch(page);
    await addLag(page);
    await page.goto(address);
    return {
      page,
      async save(trigger, folder) {
        const [download] = await Promise.all([page.waitForEvent('download'), trigger()]);
        const path = join(folder, download.suggestedFilename());
        await download.saveAs(path);
        return path;
      },
      async chooseProject(trigger, path) {
        await trigger();
        const dialog = page.getByRole('dialog').filter({ has: page.getByLabel('File name') });
        await dialog.getByLabel('Folder', { exact: true }).fill(dirname(path));
        await dialog.getByLabel('File name').fill(basename(path));
        await dialog.getByLabel('File name').press('Enter');
        await dialog.waitFor({ state: 'detached' });
      },
      async quit() {
        try {
          // A user would be asked, and stay, but closing from here skips the question.
          await expect.poll(() => wouldAskToStay(page), { timeout: 30_000 }).toBe(false);
        } finally {
          await page.close();
          await quit();
        }
      },
    };
  } catch (error) {
    await quit();
    throw error;
  }
}

/** Native dialogs are out of Playwright's reach, so they are answered from inside the main process. */
export async function driveElectron({ binary, args, env, watch }: Launch): Promise<Driver> {
  const electron = await _electron.launch({ executablePath: binary, args: [PACKAGE_FOLDER, ...args], env });
  const page = await electron.firstWindow();
  watch(page);
  await page.setViewportSize(SIZE);
  async function answer(trigger: Trigger, folder: string, name?: string) {
    const asked = await electron.evaluateHandle(
      ({ dialog }, [prefix, name]) => {
        const { promise, resolve } = Promise.withResolvers<string>();
        const reply = async (_window: unknown, { defaultPath = '' }) => {
          const filePath = prefix + (name ?? defaultPath.split(/[\\/]/).pop());
          resolve(filePath);
          return { canceled: false, filePath, filePaths: [filePath] };
        };
        Object.assign(dialog, { showOpenDialog: reply, showSaveDialog: reply });
        return { promise };
      },
      [join(folder, '/'), name] as const,
    );
    await trigger();
    return asked.evaluate(({ promise }) => promise);
  }
  return {
    page,
    save: (trigger, folder) => answer(trigger, folder),
    chooseProject: async (trigger, path) => void (await answer(trigger, dirname(path), basename(path))),
    async quit() {
      await electron.evaluate(({ dialog }) => {
        Object.assign(dialog, { showMessageBox: async () => ({ response: 0 }) });
      });
      await electron.close();
    },
  };
}
