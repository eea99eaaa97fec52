import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';

function packageAbove(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : packageAbove(dirname(folder));
}

/** The same folder from the sources, the build and the desktop package. */
export const PACKAGE_FOLDER = packageAbove(import.meta.dirname);
export const EXAMPLES_FOLDER = join(PACKAGE_FOLDER, 'resources', 'examples');
export const RENDERER_FOLDER = join(PACKAGE_FOLDER, 'out', 'renderer');

const fromSources = import.meta.filename.endsWith('.ts');
/** Threads and other processes cannot start from inside Electron's archive. */
const unpacked = PACKAGE_FOLDER.replace(`${sep}app.asar`, `${sep}app.asar.unpacked`).replace(/(\.unpacked)+/, '$1');
export const WORKER_SCRIPT = join(unpacked, fromSources ? 'src/main/backend/worker.ts' : 'out/main/worker.js');
export const COMMAND_SCRIPT = join(unpacked, fromSources ? 'src/main/hosts/cli/main.ts' : 'out/main/cli.js');
/** The command as npm installs it, which finds a Node that is new enough. */
export const LAUNCHER_SCRIPT = join(PACKAGE_FOLDER, 'bin', 'headrace.js');
export const LICENCES_FILE = join(unpacked, 'out', 'LICENSES.libraries.txt');

/** Where settings, backups and the log are kept, whichever host runs. */
export function homeFolder(): string {
  const { HEADRACE_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (HEADRACE_HOME) return resolve(HEADRACE_HOME);
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Headrace');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Headrace');
  return resolve(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'headrace');
}

/** Where a project goes when the user names no place for it. */
export function projectsFolder(): string {
  if (process.env.HEADRACE_PROJECTS) return resolve(process.env.HEADRACE_PROJECTS);
  const documents = join(homedir(), 'Documents');
  return join(existsSync(documents) ? documents : homedir(), 'Headrace');
}
