import { app, protocol, session, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { readPageFile } from '../pages.ts';

export const ORIGIN = 'headrace://app';

/** Documents that are being printed, by address. */
export const printouts = new Map<string, string>();
const PRINTOUT_HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
};

export const SAFE_PREFERENCES = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  // The spelling checker would download dictionaries.
  spellcheck: false,
};

/** The AppImage passes the switch where the system allows no sandbox. */
export const isSandboxed = (): boolean => !app.commandLine.hasSwitch('no-sandbox');

/** What Electron accepts only before it is ready. */
export function secureBeforeReady(): void {
  // It would take the switch away from the later processes alone, which then cannot start.
  if (isSandboxed()) app.enableSandbox();
  protocol.registerSchemesAsPrivileged([{ scheme: 'headrace', privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

async function serve({ url }: Request): Promise<Response> {
  const printout = printouts.get(url);
  if (printout !== undefined) return new Response(printout, { headers: PRINTOUT_HEADERS });
  const file = url.startsWith(`${ORIGIN}/`) && (await readPageFile(new URL(url).pathname.slice(1)));
  return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
}

export function secureSession(): void {
  const { defaultSession } = session;
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  protocol.handle('headrace', serve);
  defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isAllowed(permission)));
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !/^(headrace|data|blob|devtools):/.test(url) }),
  );
}

export function isFromOurPage(
  { sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent,
  window: BrowserWindow,
): boolean {
  if (window.isDestroyed() || sender !== window.webContents) return false;
  return senderFrame !== null && senderFrame.parent === null && senderFrame.origin === ORIGIN;
}
