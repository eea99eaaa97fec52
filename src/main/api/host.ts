import type { FileContent } from '../../core/base/protocol.ts';

export interface Folder {
  readonly path: string;
  readonly parent?: string;
  readonly separator: string;
  readonly folders: readonly string[];
  readonly projects: readonly string[];
}

/** Where a job may write a file, and the address below the page's own from which the browser then fetches it. */
export interface Download {
  readonly path: string;
  readonly address: string;
}

/** What only the desktop can do. Each asks the user in a native dialog, and gives nothing or false if they decline. */
export interface DesktopCalls {
  'desktop.chooseProject': (input: { newName?: string }) => string | undefined;
  'desktop.chooseFolder': (input: undefined) => string | undefined;
  'desktop.saveFile': (input: FileContent) => boolean;
  /** For a file that a job writes itself. */
  'desktop.chooseFile': (input: { name: string }) => string | undefined;
  'desktop.printToPdf': (input: { name: string; html?: string }) => boolean;
}

/** A page cannot learn a path from the browser's own dialog, so it draws one. */
export interface BrowserCalls {
  'browser.listFolder': (input: { path?: string }) => Folder;
  'browser.reserveDownload': (input: undefined) => Download;
}

export type MenuCommand = 'new' | 'open' | 'saveCopy' | 'close' | 'print' | 'undo' | 'redo' | 'find' | 'manual';

/** Sent by a host as the event `host.command`. */
export type HostCommand = { readonly command: MenuCommand } | { readonly command: 'openPath'; readonly path: string };

/** All that Electron's preload script gives the page, as `window.headrace`. */
export interface Bridge {
  send(bytes: Uint8Array): void;
  /** Call it once, before sending. */
  listen(receive: (bytes: Uint8Array) => void): void;
  /** Marks a project that the user dropped on the window as chosen, and gives its path. */
  chooseDropped(file: File): Promise<string | undefined>;
}
