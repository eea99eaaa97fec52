import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { homeFolder } from '../../locations.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { win32: 'explorer', darwin: 'open' };

const READ_MILLISECONDS = 60_000;

/** A browser that is a snap, as Ubuntu's are, can read neither hidden folders nor the system's temporary one. */
function redirectPath(): string {
  const usesSnaps = process.platform === 'linux' && ['/snap/bin', join(homedir(), 'snap')].some(existsSync);
  return join(usesSnaps ? homedir() : homeFolder(), `open-headrace-${process.pid}.html`);
}

/** By way of a private file, because other users of the computer can read the token in a command line. */
export function showInBrowser(address: string): void {
  const path = redirectPath();
  const remove = (): void => rmSync(path, { force: true });
  try {
    mkdirSync(dirname(path), { recursive: true });
    remove();
    writeFileSync(path, `<meta http-equiv="refresh" content="0; url=${address}">`, { mode: 0o600 });
  } catch {
    // The address has been printed, which is enough.
    return;
  }
  setTimeout(remove, READ_MILLISECONDS).unref();
  process.once('exit', remove);
  spawn(OPENERS[process.platform] ?? 'xdg-open', [path], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
