import { app, dialog, ipcMain, type BrowserWindow } from 'electron';
import { isAbsolute, join, resolve } from 'node:path';
import { required } from '../../../core/base/errors.ts';
import { toFailure } from '../../../core/base/protocol.ts';
import type { Backend } from '../../api/api.ts';
import { hasProjectName } from '../../api/files.ts';
import type { HostCommand } from '../../api/host.ts';
import { log, logPath } from '../../api/log.ts';
import { createBackend, type BackendOptions } from '../../backend/backend.ts';
import { startSession, type Session } from '../../backend/session.ts';
import { homeFolder } from '../../locations.ts';
import { dialogHandlers } from './dialogs.ts';
import { setMenu } from './menu.ts';
import { isFromOurPage, isSandboxed, ORIGIN, secureBeforeReady, secureSession } from './security.ts';
import { createWindow } from './window.ts';

/** The system passes a project as a bare argument, and our launcher as `--project=`, whatever its name. */
function projectAmong(argv: readonly string[]): string | undefined {
  const named = argv.find((argument) => argument.startsWith('--project='))?.slice('--project='.length);
  const path = named ?? argv.slice(1).find((argument) => !argument.startsWith('-') && hasProjectName(argument));
  return path && resolve(path);
}

/** Keeps the menu and the system's recent documents in step with the open project. */
function followProject(backend: Backend, home: string, send: (command: HostCommand) => void): Promise<void> {
  let shown: string | undefined;
  const refresh = async (): Promise<void> => {
    const recent = await backend.call('project.recent');
    setMenu({ projectIsOpen: shown !== undefined, recent, logPath: logPath(home) }, send);
  };
  backend.on('project.changed', ({ project }) => {
    if (project?.path === shown) return;
    shown = project?.path;
    if (shown && process.platform !== 'linux') app.addRecentDocument(shown);
    void refresh();
  });
  return refresh();
}

export async function startDesktop(argv: readonly string[], options: BackendOptions = {}): Promise<void> {
  const { home = homeFolder() } = options;
  const first = projectAmong(argv);
  // Before the lock, which is taken in this folder.
  app.setPath('userData', join(home, 'electron'));
  const asksToQuit = argv.includes('--quit');
  if (!app.requestSingleInstanceLock(asksToQuit ? { quit: true } : { project: first }) || asksToQuit) return app.quit();
  log(home, `Headrace ${app.getVersion()} started on ${process.platform}, Electron ${process.versions.electron}`);
  if (!isSandboxed()) log(home, 'It was started with --no-sandbox, so the window runs without one.');
  secureBeforeReady();

  const chosen = new Set<string>();
  const waiting: HostCommand[] = [];
  let window: BrowserWindow | undefined;
  let session: Session | undefined;
  const send = (command: HostCommand): void => (session ? session.command(command) : void waiting.push(command));
  function openChosen(path: string): void {
    chosen.add(path);
    send({ command: 'openPath', path });
  }
  let mustQuit = false;
  /** By closing the window, so that the page sends its last edits. */
  function saveAndQuit(): void {
    mustQuit = true;
    app.quit();
  }
  if (first) openChosen(first);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openChosen(resolve(path));
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    if (Object(data).quit === true) return saveAndQuit();
    const project: unknown = Object(data).project;
    if (typeof project === 'string' && isAbsolute(project)) openChosen(project);
    if (!window || window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });

  const handlers = { ...dialogHandlers(() => required(window, 'window'), chosen), ...options.handlers };
  const backend = createBackend({ ...options, home, handlers, remember: true, isChosen: (path) => chosen.has(path) });
  backend.warmUp();
  app.on('window-all-closed', () => app.quit());
  let closing: Promise<void> | undefined;
  app.on('will-quit', (event) => {
    // Jobs save what they have found, and the project becomes one file again.
    event.preventDefault();
    closing ??= backend.close().finally(() => app.exit());
  });

  function connect(page: BrowserWindow): void {
    const disconnect = (): void => {
      session?.end();
      session = undefined;
    };
    ipcMain.on('listen', (event) => {
      if (!isFromOurPage(event, page)) return;
      disconnect();
      session = startSession(backend, (bytes) => page.isDestroyed() || page.webContents.send('reply', bytes));
      waiting.splice(0).forEach(send);
    });
    ipcMain.on('request', (event, bytes: unknown) => {
      if (!isFromOurPage(event, page) || !session?.receive(bytes)) log(home, 'A message was refused.');
    });
    ipcMain.handle('dropped', (event, path: unknown) => {
      if (!isFromOurPage(event, page) || typeof path !== 'string' || !hasProjectName(path)) return undefined;
      chosen.add(resolve(path));
      return path;
    });
    // Logging off Windows ends the process without `will-quit`, unless it is asked to wait.
    page.on('query-session-end', (event) => {
      event.preventDefault();
      setImmediate(saveAndQuit);
    });
    page.on('closed', disconnect);
    page.webContents.on('render-process-gone', (_event, { reason }) => {
      log(home, `The window's process ended: ${reason}`);
      disconnect();
      if (reason === 'crashed' || reason === 'oom' || reason === 'killed') page.webContents.reload();
    });
  }

  try {
    await app.whenReady();
    secureSession();
    await followProject(backend, home, send);
    window = await createWindow(backend, () => mustQuit);
    connect(window);
    const locale = process.env.HEADRACE_LOCALE ?? app.getSystemLocale();
    await window.loadURL(`${ORIGIN}/?locale=${encodeURIComponent(locale)}`);
  } catch (error) {
    const { message, stack = message } = toFailure(error);
    log(home, stack);
    if (!window?.isDestroyed()) dialog.showErrorBox('Headrace could not start', `${message}\n\nSee ${logPath(home)}`);
    app.quit();
  }
}
