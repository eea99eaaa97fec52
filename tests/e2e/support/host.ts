import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installedElectron, whyNoWindow } from '../../../src/main/hosts/electron/binary.ts';

export const NO_HOST =
  'there is no Electron that can open a window, and no Chromium or Chrome on PATH. Install one, or name it in HEADRACE_BROWSER.';

const BROWSER_NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];

function findBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const usualPlaces = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    join(process.env.PROGRAMFILES ?? '/', 'Google/Chrome/Application/chrome.exe'),
  ];
  return [...BROWSER_NAMES.flatMap((name) => folders.map((folder) => join(folder, name))), ...usualPlaces].find(
    existsSync,
  );
}

/** HEADRACE_BROWSER names a browser to use. HEADRACE_E2E=electron accepts nothing but Electron. */
export function chooseHost(): { kind: 'electron' | 'browser'; binary: string } | undefined {
  const { HEADRACE_BROWSER, HEADRACE_E2E } = process.env;
  if (HEADRACE_BROWSER) return { kind: 'browser', binary: HEADRACE_BROWSER };
  const electron = whyNoWindow() ? undefined : installedElectron();
  if (electron) return { kind: 'electron', binary: electron };
  const browser = HEADRACE_E2E === 'electron' ? undefined : findBrowser();
  return browser ? { kind: 'browser', binary: browser } : undefined;
}
