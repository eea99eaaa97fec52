import { randomUUID } from 'node:crypto';
import { createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SECURITY_HEADERS } from '../pages.ts';
import type { Download } from '../../api/host.ts';

/** Files too large to pass through the page. A job writes one in a private folder, and the browser fetches it once. */
export interface Downloads {
  reserve(): Download;
  isReserved(path: string): boolean;
  /** False if no file is waiting at that address. */
  send(address: string, response: ServerResponse): Promise<boolean>;
  clear(): void;
}

export function createDownloads(): Downloads {
  const paths = new Map<string, string>();
  let folder: string | undefined;
  return {
    reserve() {
      folder ??= mkdtempSync(join(tmpdir(), 'headrace-downloads-'));
      const id = randomUUID();
      const download = { address: `download/${id}`, path: join(folder, id) };
      paths.set(download.address, download.path);
      return download;
    },
    isReserved: (path) => [...paths.values()].includes(path),
    async send(address, response) {
      const path = paths.get(address);
      const status = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
      if (path === undefined || !status) return false;
      paths.delete(address);
      const headers = { 'Content-Type': 'application/octet-stream', 'Content-Length': status.size };
      try {
        await pipeline(createReadStream(path), response.writeHead(200, { ...SECURITY_HEADERS, ...headers }));
      } finally {
        rmSync(path, { force: true });
      }
      return true;
    },
    clear() {
      if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
    },
  };
}
