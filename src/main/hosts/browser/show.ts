import { spawn } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { homeFolder } from '../../locations.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { win32: 'explorer', darwin: 'open' };

/** By way of a private file, because other users of the computer can read the token in a command line. */
export function showInBrowser(address: string): void {
  const path = join(homeFolder(), 'open.html');
  try {
    mkdirSync(homeFolder(), { recursive: true });
    rmSync(path, { force: true });
    writeFileSync(path, `<meta http-equiv="refresh" content="0; url=${address}">`, { mode: 0o600 });
  } catch {
    // The address has been printed, which is enough.
    return;
  }
  spawn(OPENERS[process.platform] ?? 'xdg-open', [path], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
