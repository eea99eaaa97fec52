import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { messageOf } from '../../../core/base/errors.ts';
import { PACKAGE_FOLDER } from '../../locations.ts';
import { onStopSignals } from '../../terminal/signals.ts';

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

/** Node's `fetch` uses a proxy only when told to. One that is set for npm serves where the system names none. */
function proxySettings({ env }: NodeJS.Process): NodeJS.ProcessEnv {
  const fromNpm = env.npm_config_https_proxy || env.npm_config_proxy;
  return { NODE_USE_ENV_PROXY: '1', ...(fromNpm && !env.HTTPS_PROXY && !env.https_proxy && { HTTPS_PROXY: fromNpm }) };
}

/** Gives the reason if it fails. */
function download(folder: string): Promise<string | undefined> {
  const options = { env: { ...process.env, ...proxySettings(process) }, timeout: DOWNLOAD_MILLISECONDS };
  return new Promise((resolve) => {
    execFile(process.execPath, ['--no-warnings', join(folder, 'install.js')], options, (error, _stdout, stderr) => {
      if (error?.killed) resolve(`it took more than ${DOWNLOAD_MILLISECONDS / 60_000} minutes`);
      else resolve(error ? (/^\w*Error\b.*/m.exec(stderr) ?? /\S.*/.exec(stderr))?.[0].trim() : undefined);
    });
  });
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
    const reason = await download(folder);
    if (reason) say(`The download failed (${reason}). Behind a proxy, set HTTPS_PROXY; for a mirror, ELECTRON_MIRROR.`);
  }
  const binary = installedElectron(folder);
  if (!binary) return 'Electron could not be downloaded';
  // Editors built on Electron leave the first set in their terminals. The second keeps Windows' Ctrl-C from ending it.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, ELECTRON_NO_ATTACH_CONSOLE: '1' };
  const started = performance.now();
  const child = spawn(binary, [PACKAGE_FOLDER, ...args], { stdio: 'inherit', env });
  let interrupted = false;
  const stopListening = onStopSignals(() => {
    // Windows has no signal that leaves time to save, so a second instance carries the request.
    if (process.platform === 'win32')
      spawn(binary, [PACKAGE_FOLDER, '--quit'], { stdio: 'ignore', env }).on('error', () => child.kill());
    // One Ctrl-C may arrive twice, by way of the launcher too, and a second signal would end Electron at once.
    else if (!interrupted) child.kill();
    interrupted = true;
  });
  try {
    const [code, signal] = await once(child, 'exit');
    if (code === 0 || interrupted) return undefined;
    if (performance.now() - started < START_MILLISECONDS) return `Electron stopped as it started (${signal ?? code})`;
    process.exitCode = code ?? 1;
    return undefined;
  } catch (error) {
    return `Electron could not be started (${messageOf(error)})`;
  } finally {
    stopListening();
  }
}
