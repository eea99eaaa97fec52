import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../main/api/host.ts';

const bridge: Bridge = {
  send: (bytes) => ipcRenderer.send('request', bytes),
  listen(receive) {
    // The event stays on this side: it would hand the page `ipcRenderer`.
    ipcRenderer.on('reply', (_event, bytes: Uint8Array) => receive(bytes));
    ipcRenderer.send('listen');
  },
  // Only a file that the user really dropped has a path, so the page cannot make one up.
  chooseDropped: (file) => ipcRenderer.invoke('dropped', webUtils.getPathForFile(file)),
};

contextBridge.exposeInMainWorld('headrace', bridge);
