import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { encode } from '../../../../src/core/base/protocol/codec.ts';
import { job } from '../../../../src/main/api/handler.ts';
import { startDesktop } from '../../../../src/main/hosts/electron/desktop.ts';
import { createConnection } from '../../../../src/renderer/ui/api/connection.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cancellable, createElectron } from './stand-in.ts';

const electron = vi.hoisted(() => ({}) as ReturnType<typeof createElectron>);
vi.mock('electron', () => electron);

const wait = job('Searching', z.any(), async (_, { signal, progress }) => {
  progress({ fraction: 0.4 });
  await once(signal, 'abort');
  return 'saved';
});

/** The real main process, preload script and client, joined by the stand-in. */
async function start(args: string[] = [], home = temporaryFolder()): Promise<any> {
  const { app, windows, dialog, contextBridge } = Object.assign(electron, createElectron());
  app.commandLine.hasSwitch.mockImplementation((name) => args.includes(`--${name}`));
  await startDesktop(['headrace', ...args], { home, handlers: { wait } });
  expect(dialog.showErrorBox).not.toHaveBeenCalled();
  vi.resetModules();
  await import('../../../../src/preload/index.ts');
  const bridge = contextBridge.exposeInMainWorld.mock.calls[0][1];
  const { call, on } = createConnection(({ receive }) => {
    bridge.listen((bytes: Uint8Array) => queueMicrotask(() => receive(bytes)));
    return bridge.send;
  });
  const commands: unknown[] = [];
  on('host.command', (command) => commands.push(command));
  const exited = () => vi.waitFor(() => expect(app.exit).toHaveBeenCalled(), 10_000);
  onTestFinished(async () => {
    dialog.showMessageBox.mockResolvedValue({ response: 0 });
    if (app.exit.mock.calls.length === 0) app.quit();
    await exited();
  });
  async function restart() {
    windows[0].close();
    await exited();
    return start([], home);
  }
  return { home, restart, window: windows[0], bridge, call, commands, exited };
}

const newProject = () => projectFile({ model: emptyModel('Dam') });

test('the window is sandboxed and isolated, goes nowhere, and reaches no network', async () => {
  const { window, bridge } = await start();
  expect(electron.app.enableSandbox).toHaveBeenCalled();
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(Object.keys(bridge)).toEqual(['send', 'listen', 'chooseDropped']);
  for (const name of ['will-frame-navigate', 'will-attach-webview']) {
    const event = cancellable();
    window.webContents.emit(name, event);
    expect(event.prevented).toBe(true);
  }
  expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });

  const { webRequest, setPermissionRequestHandler } = electron.session.defaultSession;
  const filter = (url: string) => new Promise((answer) => webRequest.onBeforeRequest.mock.calls[0][0]({ url }, answer));
  for (const url of ['https://a.invalid/', 'ws://a.invalid/', 'file:///a'])
    expect(await filter(url)).toEqual({ cancel: true });
  expect(await filter('headrace://app/')).toEqual({ cancel: false });
  expect(await new Promise((answer) => setPermissionRequestHandler.mock.calls[0][0]({}, 'media', answer))).toBe(false);
  expect((await electron.protocol.handle.mock.calls[0][1]({ url: 'headrace://app/..%2fmain/cli.js' })).status).toBe(
    404,
  );
});

test('messages from any other sender, and malformed ones, are refused and logged', async () => {
  const { call, home } = await start();
  const page = electron.fromPage();
  const request = encode({ type: 'call', id: 99, name: 'preferences.set', input: { theme: 'dark' } });
  const others = [
    { ...page, sender: {} },
    { ...page, senderFrame: null },
    { ...page, senderFrame: { parent: {}, origin: 'headrace://app' } },
    { ...page, senderFrame: { parent: null, origin: 'headrace://print' } },
  ];
  for (const other of others) electron.ipcMain.emit('request', other, request);
  for (const payload of ['text', encode({ type: 'call' })]) electron.ipcMain.emit('request', page, payload);
  expect(await call('preferences.get')).toEqual({});
  expect(readFileSync(join(home, 'headrace.log'), 'utf8').match(/refused/g)).toHaveLength(6);
  electron.ipcMain.emit('request', page, request);
  expect(await call('preferences.get')).toEqual({ theme: 'dark' });
});

test('a project opens only once the user has chosen it: in a dialog, by dropping it, or before', async () => {
  const { call, bridge, restart } = await start();
  const [picked, dropped] = [newProject(), newProject()];
  for (const path of [picked, dropped]) await expect(call('project.open', { path })).rejects.toThrow('that you chose');
  electron.dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [picked] });
  await call('project.open', { path: await call('desktop.chooseProject', {}) });
  expect(await bridge.chooseDropped({ name: dropped })).toBeUndefined();
  await call('project.open', { path: await bridge.chooseDropped({ droppedFrom: dropped }) });
  expect(await (await restart()).call('project.open', { path: picked })).toMatchObject({ path: picked });
});

test('projects from the launch, the system, a second instance and the menu reach the page', async () => {
  const [first, second, third] = [newProject(), newProject(), newProject()];
  const { call, commands, window } = await start(['--some-switch', first]);
  electron.app.emit('open-file', cancellable(), second);
  electron.app.emit('second-instance', {}, [], '', { project: third });
  expect(window.focus).toHaveBeenCalled();
  await call('project.open', { path: third });
  const fileMenu = () =>
    electron.Menu.setApplicationMenu.mock.lastCall![0].find(({ label }: any) => label === '&File').submenu;
  const item = (name: string) => fileMenu().find(({ label }: any) => label === name);
  await vi.waitFor(() => expect(item('Save a copy…').enabled).toBe(true));
  item('Open recent').submenu[0].click();
  item('Save a copy…').click();
  await call('jobs.list');
  const opened = [first, second, third, third].map((path) => ({ command: 'openPath', path }));
  expect(commands).toEqual([...opened, { command: 'saveCopy' }]);
});

test('a second instance hands over its project and quits', async () => {
  const { app, windows } = Object.assign(electron, createElectron());
  app.requestSingleInstanceLock.mockReturnValue(false);
  const project = newProject();
  await startDesktop(['electron', '.', `--project=${project}`], { home: temporaryFolder() });
  expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ project });
  expect(app.quit).toHaveBeenCalled();
  expect(windows).toEqual([]);
});

test('a job shows on the taskbar, and quitting asks first and leaves one file', async () => {
  const path = newProject();
  const { call, window, exited } = await start([path]);
  await call('project.open', { path });
  window.setProgressBar.mockClear();
  void call('wait');
  expect(window.setProgressBar.mock.calls).toEqual([[2], [0.4]]);
  electron.dialog.showMessageBox.mockResolvedValueOnce({ response: 1 }).mockResolvedValueOnce({ response: 0 });
  window.close();
  expect(await call('jobs.list')).toMatchObject([{ cancelling: false }]);
  expect(window.destroyed).toBe(false);
  window.close();
  await exited();
  expect(readdirSync(dirname(path))).toEqual(['Test.headrace']);
});

test('the window is shown once its page has loaded, even if it is never painted, and only once', async () => {
  const { window } = await start();
  expect(window.url).toBe('headrace://app/?locale=es-CO');
  expect(window.show).toHaveBeenCalledOnce();
  window.emit('ready-to-show');
  expect(window.show).toHaveBeenCalledOnce();
});

test('started with --no-sandbox, it does not ask for the sandbox, and logs that', async () => {
  const { home } = await start(['--no-sandbox']);
  expect(electron.app.enableSandbox).not.toHaveBeenCalled();
  expect(readFileSync(join(home, 'headrace.log'), 'utf8')).toContain('--no-sandbox');
});

test.each(['logging off', 'Ctrl-C'])('on Windows, %s stops the jobs unasked and leaves one file', async (cause) => {
  const path = newProject();
  const { call, window, exited } = await start([path]);
  await call('project.open', { path });
  void call('wait');
  expect(readdirSync(dirname(path))).toContain('Test.headrace-lock');
  if (cause === 'Ctrl-C') electron.app.emit('second-instance', {}, [], '', { quit: true });
  else {
    const event = cancellable();
    window.emit('query-session-end', event);
    expect(event.prevented).toBe(true);
  }
  await exited();
  expect(electron.dialog.showMessageBox).not.toHaveBeenCalled();
  expect(readdirSync(dirname(path))).toEqual(['Test.headrace']);
});

test('an instance that only asks to quit opens no window, even if it is the only one', async () => {
  const { app, windows } = Object.assign(electron, createElectron());
  await startDesktop(['electron', '.', '--quit'], { home: temporaryFolder() });
  expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ quit: true });
  expect(app.quit).toHaveBeenCalled();
  expect(windows).toEqual([]);
});

test('a relative HEADRACE_HOME reaches Electron as the absolute path that it demands', async () => {
  const { app } = Object.assign(electron, createElectron());
  vi.stubEnv('HEADRACE_HOME', 'here');
  onTestFinished(() => void vi.unstubAllEnvs());
  await startDesktop(['electron', '.', '--quit']);
  expect(app.setPath).toHaveBeenCalledWith('userData', join(process.cwd(), 'here', 'electron'));
});

test('the window returns to its place, unless that is off every screen', async () => {
  const second = await (await start()).restart();
  expect(second.window.options).toMatchObject({ x: 10, y: 20, width: 1100, height: 700 });
  second.window.getNormalBounds.mockReturnValue({ x: 2500, y: 20, width: 1100, height: 700 });
  expect((await second.restart()).window.options).not.toHaveProperty('x');
});

test('a folder is chosen in the system’s dialog', async () => {
  const { call, home } = await start();
  electron.dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [home] });
  expect(await call('desktop.chooseFolder', undefined)).toBe(home);
  expect(electron.dialog.showOpenDialog.mock.lastCall?.[1]).toMatchObject({ properties: ['openDirectory'] });
});

test('files and PDFs go where the dialog says, and a report is printed with no script', async () => {
  const { call, home } = await start();
  const filePath = join(home, 'chosen');
  electron.dialog.showSaveDialog
    .mockResolvedValueOnce({ canceled: true })
    .mockResolvedValue({ canceled: false, filePath });
  const file = { name: 'flows.csv', bytes: new TextEncoder().encode('1,2') };
  expect([await call('desktop.saveFile', file), await call('desktop.saveFile', file)]).toEqual([false, true]);
  expect(readFileSync(filePath, 'utf8')).toBe('1,2');
  expect(await call('desktop.chooseFile', { name: 'Run.csv' })).toBe(filePath);
  await call('desktop.printToPdf', { name: 'Manual', html: '<h1>Rules</h1>' });
  expect(readFileSync(filePath, 'utf8')).toBe('%PDF <h1>Rules</h1>');
  expect(electron.windows[1]).toMatchObject({ destroyed: true, options: { webPreferences: { javascript: false } } });
});
