import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { InputError, messageOf } from '../../../core/base/errors.ts';
import { LARGEST_FILE_BYTES } from '../../../core/base/protocol.ts';
import { hasProjectName } from '../../api/files.ts';
import { handler, noInput } from '../../api/handler.ts';
import { createBackend, type BackendOptions } from '../../backend/backend.ts';
import { startSession, type Session } from '../../backend/session.ts';
import { readPageFile, SECURITY_HEADERS } from '../pages.ts';
import { createDownloads } from './downloads.ts';
import { browserHandlers } from './folders.ts';

export interface BrowserHostOptions extends BackendOptions {
  readonly port?: number;
  /** An absolute path, for the first page to open. */
  readonly project?: string;
  readonly pages?: string;
}

export interface BrowserHost {
  readonly address: string;
  close(): Promise<void>;
}

const LARGEST_REQUEST_BYTES = 1.1 * LARGEST_FILE_BYTES;

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(reason);
}

function sameSecret(given: string, secret: string): boolean {
  const [left, right] = [Buffer.from(given), Buffer.from(secret)];
  return left.length === right.length && timingSafeEqual(left, right);
}

/** A foreign Host is a site that has pointed its name at this computer; a foreign Origin is a site calling it. */
function isFromOurPage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const ours = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`];
  return host !== undefined && ours.includes(host) && (origin === undefined || origin === `http://${host}`);
}

/**
 * Serves the window on loopback under /TOKEN/. A cookie would also be sent to every other port of this computer.
 * A page posts its requests and reads every reply from one stream, so long jobs use up no connections.
 */
export async function startBrowserHost(options: BrowserHostOptions = {}): Promise<BrowserHost> {
  const { port = 0, project, pages } = options;
  const token = randomBytes(24).toString('base64url');
  const downloads = createDownloads();
  const isChosen = (path: string): boolean => path === project || hasProjectName(path) || downloads.isReserved(path);
  const backend = createBackend({
    ...options,
    handlers: {
      ...browserHandlers,
      'browser.reserveDownload': handler(noInput, downloads.reserve),
      ...options.handlers,
    },
    isChosen,
    remember: true,
  });
  const sessions = new Map<string, Session>();
  let unopened = project;

  function stream(id: string, response: ServerResponse): void {
    response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/octet-stream' }).flushHeaders();
    const session = startSession(backend, (bytes) => {
      const length = Buffer.alloc(4);
      length.writeUInt32LE(bytes.length);
      response.write(Buffer.concat([length, bytes]));
    });
    sessions.set(id, session);
    response.on('close', () => {
      session.end();
      sessions.delete(id);
    });
    // The page opens it, so that a refusal or a backup can be shown there.
    if (unopened) session.command({ command: 'openPath', path: unopened });
    unopened = undefined;
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isFromOurPage(request)) return refuse(response, 403, 'Headrace answers only its own page.');
    const [, given = '', slash, rest = ''] = /^\/([^/?]*)(\/)?([^?]*)/.exec(request.url ?? '') ?? [];
    if (!sameSecret(given, token) || !slash)
      return refuse(response, 403, 'Use the whole address that Headrace printed.');
    const id = /^session\/([\w-]{1,64})$/.exec(rest)?.[1];
    const session = id && sessions.get(id);
    if (id && !session && request.method === 'GET') return stream(id, response);
    if (session && request.method === 'POST') {
      if (!(Number(request.headers['content-length']) <= LARGEST_REQUEST_BYTES))
        return refuse(response, 413, 'Too large.');
      if (!session.receive(await buffer(request))) return refuse(response, 400, 'Not a request.');
      return void response.writeHead(204, SECURITY_HEADERS).end();
    }
    if (request.method === 'GET' && (await downloads.send(rest, response))) return;
    if (rest === '') backend.warmUp();
    const file = request.method === 'GET' && (await readPageFile(rest, pages));
    if (!file) return refuse(response, 404, 'Not found.');
    response.writeHead(200, file.headers).end(file.body);
  }

  // An idle connection is kept for as long as the browser likes: closing one could race with an edit sent on it.
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    serve(request, response).catch(() => response.destroy());
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    await backend.close();
    throw new InputError(`Port ${port} cannot be used (${messageOf(error)}).`);
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      await backend.close();
      server.close().closeAllConnections();
      downloads.clear();
    },
  };
}
