import { BrowserWindow, dialog, screen, type Rectangle } from 'electron';
import { join } from 'node:path';
import { quotedNames } from '../../../core/base/units.ts';
import type { Api } from '../../api/api.ts';
import type { RunningJob } from '../../api/events.ts';
import { PACKAGE_FOLDER } from '../../locations.ts';
import { SAFE_PREFERENCES } from './security.ts';

const TASKBAR = { none: -1, unknown: 2 };

/** Whether enough of the title bar is on a screen to take hold of: a monitor may have been unplugged. */
function isReachable({ x, y, width }: Rectangle): boolean {
  return screen.getAllDisplays().some(({ workArea: area }) => {
    const across = Math.min(x + width, area.x + area.width) - Math.max(x, area.x);
    return across >= 100 && y >= area.y - 10 && y <= area.y + area.height - 50;
  });
}

function taskbarProgress(jobs: readonly RunningJob[]): number {
  if (jobs.length === 0) return TASKBAR.none;
  const fractions = jobs.flatMap(({ fraction }) => fraction ?? []);
  return fractions.length === 0 ? TASKBAR.unknown : Math.min(1, ...fractions);
}

async function confirmQuitting(window: BrowserWindow, jobs: readonly RunningJob[]): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Stop the work in progress and quit?',
    detail: `${quotedNames(jobs.map(({ title }) => title))} will stop. Your edits are saved, and a search can be resumed.`,
    buttons: ['Stop and quit', 'Keep working'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}

/** `mustQuit` says that nobody is there to be asked about the work in progress. */
export async function createWindow(api: Api, mustQuit: () => boolean): Promise<BrowserWindow> {
  const { maximized = false, ...bounds } = (await api.call('window.place')) ?? {};
  const window = new BrowserWindow({
    ...('x' in bounds && isReachable(bounds as Rectangle) ? bounds : { width: 1440, height: 900 }),
    minWidth: 1024,
    minHeight: 640,
    show: false,
    title: 'Headrace',
    icon: join(PACKAGE_FOLDER, 'resources', 'icon.png'),
    webPreferences: { ...SAFE_PREFERENCES, preload: join(PACKAGE_FOLDER, 'out', 'preload', 'index.cjs') },
  });
  let isShown = false;
  function show(): void {
    if (isShown || window.isDestroyed()) return;
    isShown = true;
    if (maximized) window.maximize();
    window.show();
  }
  window.once('ready-to-show', show);
  // On Wayland a hidden window may never be painted, and so never be ready.
  window.webContents.once('did-finish-load', show);

  let jobs: readonly RunningJob[] = [];
  let confirmed = false;
  const stopListening = api.on('jobs.changed', (running) => {
    jobs = running;
    window.setProgressBar(taskbarProgress(jobs));
  });
  window.on('closed', stopListening);
  window.on('close', async (event) => {
    if (jobs.length === 0 || confirmed || mustQuit()) {
      return api.call('window.remember', { ...window.getNormalBounds(), maximized: window.isMaximized() });
    }
    event.preventDefault();
    confirmed = await confirmQuitting(window, jobs);
    if (confirmed && !window.isDestroyed()) window.close();
  });
  return window;
}
