import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

export function cancellable() {
  const event = { prevented: false, preventDefault: () => void (event.prevented = true) };
  return event;
}

/** As much of Electron as the wiring uses. It holds the wiring to the order that Electron's documentation demands. */
export function createElectron() {
  let ready = false;
  const only = (when: 'before' | 'after') =>
    vi.fn<(...args: any[]) => any>(() => {
      if (ready !== (when === 'after')) throw new Error(`Allowed only ${when} the app is ready`);
    });
  const windows: BrowserWindow[] = [];
  const app = Object.assign(new EventEmitter(), {
    whenReady: async () => void (ready = true),
    requestSingleInstanceLock: vi.fn(() => true),
    commandLine: { hasSwitch: vi.fn<(name: string) => boolean>(() => false) },
    enableSandbox: only('before'),
    setPath: only('before'),
    getSystemLocale: () => (only('after')(), 'es-CO'),
    getVersion: () => '0',
    addRecentDocument: vi.fn(),
    // It closes the windows first, and gives up if one stays open.
    quit: vi.fn(() => {
      const open = windows.filter(({ destroyed }) => !destroyed);
      if (open.length === 0) app.emit('will-quit', cancellable());
      for (const window of open) window.close();
    }),
    exit: vi.fn(),
  });

  class BrowserWindow extends EventEmitter {
    options: any;
    destroyed = false;
    url?: string;
    served?: Response;
    webContents = Object.assign(new EventEmitter(), {
      send: (channel: string, ...rest: unknown[]) => ipcRenderer.emit(channel, {}, ...structuredClone(rest)),
      setWindowOpenHandler: vi.fn(),
      printToPDF: async () => Buffer.from(`%PDF ${await this.served?.text()}`),
      reload: vi.fn(),
    });
    constructor(options: object) {
      super();
      only('after')();
      this.options = options;
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }
    /** As on Wayland, `ready-to-show` does not come by itself. */
    async loadURL(url: string) {
      this.url = url;
      this.served = await protocol.handle.mock.calls[0][1]({ url });
      this.webContents.emit('did-finish-load');
    }
    show = vi.fn();
    isDestroyed = () => this.destroyed;
    isMinimized = () => true;
    isMaximized = () => false;
    getNormalBounds = vi.fn(() => ({ x: 10, y: 20, width: 1100, height: 700 }));
    restore = vi.fn();
    focus = vi.fn();
    setProgressBar = vi.fn();
    destroy() {
      this.destroyed = true;
      this.emit('closed');
      if (windows.every(({ destroyed }) => destroyed)) app.emit('window-all-closed');
    }
    close() {
      const event = cancellable();
      this.emit('close', event);
      if (!event.prevented) this.destroy();
    }
  }

  const invokable = new Map<string, (...args: unknown[]) => unknown>();
  const ipcMain = Object.assign(new EventEmitter(), { handle: invokable.set.bind(invokable) });
  const fromPage = () => ({ sender: windows[0].webContents, senderFrame: { parent: null, origin: 'headrace://app' } });
  const ipcRenderer = Object.assign(new EventEmitter(), {
    send: (channel: string, ...rest: unknown[]) => ipcMain.emit(channel, fromPage(), ...structuredClone(rest)),
    invoke: async (channel: string, ...rest: unknown[]) => invokable.get(channel)!(fromPage(), ...rest),
  });
  const protocol = { registerSchemesAsPrivileged: only('before'), handle: only('after') };

  return {
    windows,
    fromPage,
    app,
    BrowserWindow,
    ipcMain,
    ipcRenderer,
    protocol,
    contextBridge: { exposeInMainWorld: vi.fn() },
    webUtils: { getPathForFile: (file: any) => file.droppedFrom ?? '' },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    Menu: { buildFromTemplate: (template: unknown) => template, setApplicationMenu: only('after') },
    screen: { getAllDisplays: () => [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }] },
    shell: { showItemInFolder: vi.fn(), openPath: vi.fn() },
    session: {
      defaultSession: {
        setPermissionCheckHandler: only('after'),
        setPermissionRequestHandler: only('after'),
        setSpellCheckerLanguages: only('after'),
        setSpellCheckerEnabled: only('after'),
        webRequest: { onBeforeRequest: only('after') },
      },
    },
  };
}
