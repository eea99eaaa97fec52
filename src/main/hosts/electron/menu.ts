import { Menu, shell, type MenuItemConstructorOptions as Item } from 'electron';
import type { HostCommand, MenuCommand } from '../../api/host.ts';
import { LICENCES_FILE } from '../../locations.ts';

export interface MenuState {
  readonly projectIsOpen: boolean;
  readonly recent: readonly { readonly path: string; readonly missing: boolean }[];
  readonly logPath: string;
}

export function setMenu({ projectIsOpen, recent, logPath }: MenuState, send: (command: HostCommand) => void): void {
  const mac = process.platform === 'darwin';
  const separator: Item = { type: 'separator' };
  // The page handles these keys itself, as it does in a browser. macOS gives the menu those that the page lets pass.
  const item = (label: string, command: MenuCommand, keys?: string, enabled = true): Item => ({
    label,
    enabled,
    accelerator: keys && `CmdOrCtrl+${keys}`,
    registerAccelerator: false,
    click: () => send({ command }),
  });
  const recentItems = recent.map(({ path, missing }): Item => ({
    // A single ampersand would mark a menu key.
    label: path.replaceAll('&', '&&'),
    enabled: !missing,
    click: () => send({ command: 'openPath', path }),
  }));
  const file: Item[] = [
    item('New project…', 'new', 'N'),
    item('Open…', 'open', 'O'),
    { label: 'Open recent', enabled: recent.length > 0, submenu: recentItems },
    separator,
    item('Save a copy…', 'saveCopy', 'Shift+S', projectIsOpen),
    item('Print to PDF…', 'print', 'P', projectIsOpen),
    item('Close project', 'close', undefined, projectIsOpen),
    separator,
    { role: mac ? 'close' : 'quit' },
  ];
  const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));
  const edit = [item('Undo', 'undo', 'Z'), item('Redo', 'redo', 'Shift+Z'), item('Find…', 'find', 'K'), separator];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? roles('appMenu') : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: [...edit, ...roles('cut', 'copy', 'paste', 'selectAll')] },
      { label: '&View', submenu: roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen') },
      ...(mac ? roles('windowMenu') : []),
      {
        role: 'help',
        submenu: [
          { ...item('Manual', 'manual'), accelerator: 'F1' },
          { label: 'Show the log file', click: () => shell.showItemInFolder(logPath) },
          { label: 'Licences of the libraries', click: () => void shell.openPath(LICENCES_FILE) },
          ...roles('about'),
        ],
      },
    ]),
  );
}
