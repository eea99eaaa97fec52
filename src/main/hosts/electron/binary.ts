import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { messageOf } from '../../../core/base/errors.ts';
import { PACKAGE_FOLDER } from '../../locations.ts';

const DOWNLOAD_MILLISECONDS = 180_000;
/** Electron failing sooner than this never showed a window: a library is missing, or its sandbox is not allowed. */
const START_MILLISECONDS = 10_000;

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

export function whyNoWindow(): string | undefined {
  if (!hasDisplay()) return 'there is no display';
  return process.getuid?.() === 0 ? 'Electron cannot use its sandbox as root' : undefined;
}

/** Importing the package would start a download with no time limit. */
export function installedElectron(folder = electronPackage()): string | undefined {
  if (!folder || !existsSync(join(folder, 'path.txt'))) return undefined;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}

/** Runs the desktop app until it quits, downloading Electron the first time. If it cannot, says why. */
export async function runElectron(
  args: string[],
  say: (message: string) => void,
  folder = electronPackage(),
): Promise<string | undefined> {
  if (!folder) return 'Electron is not installed';
  if (!installedElectron(folder)) {
    say('Downloading Electron, which is needed once. To do without it, add --browser.');
    spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MILLISECONDS });
  }
  const binary = installedElectron(folder);
  if (!binary) return 'Electron could not be downloaded';
  // Editors built on Electron leave this set in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = performance.now();
  const child = spawn(binary, [PACKAGE_FOLDER, ...args], { stdio: 'inherit', env });
  let interrupted = false;
  const interrupt = (): void => void (interrupted = child.kill());
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    const [code, signal] = await once(child, 'exit');
    if (code === 0 || interrupted) return undefined;
    if (performance.now() - started < START_MILLISECONDS) return `Electron stopped as it started (${signal ?? code})`;
    process.exitCode = code ?? 1;
    return undefined;
  } catch (error) {
    return `Electron could not be started (${messageOf(error)})`;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
