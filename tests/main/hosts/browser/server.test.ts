import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { InputError } from '../../../../src/core/base/errors.ts';
import { handler, job } from '../../../../src/main/api/handler.ts';
import { startBrowserHost } from '../../../../src/main/hosts/browser/server.ts';
import { createConnection } from '../../../../src/renderer/ui/api/connection.ts';
import { connectOverHttp } from '../../../../src/renderer/ui/api/transport.ts';
import { temporaryFolder } from '../../../support/backend.ts';

async function start() {
  const folder = temporaryFolder();
  const pages = join(folder, 'pages');
  mkdirSync(pages);
  writeFileSync(join(pages, 'index.html'), 'the page');
  writeFileSync(join(folder, 'private.html'), 'not a page');
  const handlers = {
    echo: handler(z.any(), (input) => input),
    wait: job('Waiting', z.any(), async (_, { signal, progress }) => {
      progress({ fraction: 0.25 });
      await once(signal, 'abort');
      return 'so far';
    }),
  };
  const host = await startBrowserHost({ home: join(folder, '.home'), projects: folder, pages, handlers });
  onTestFinished(host.close);
  const { port, pathname } = new URL(host.address);
  async function ask(path: string, headers = {}) {
    const [response] = await once(request({ host: '127.0.0.1', port, path, headers }).end(), 'response');
    return response.resume();
  }
  const connect = () => createConnection((receiver) => connectOverHttp(host.address, receiver));
  return { host, folder, port, pathname, ask, connect };
}

test('a file that a job has written is fetched once, under the token, and is then removed', async () => {
  const { host, ask, connect } = await start();
  const { path, address } = await connect().call('browser.reserveDownload', undefined);
  writeFileSync(path, '1,2');
  expect((await ask(`/${address}`)).statusCode).toBe(403);
  expect(await (await fetch(host.address + address)).text()).toBe('1,2');
  expect((await fetch(host.address + address)).status).toBe(404);
  await vi.waitFor(() => expect(existsSync(path)).toBe(false));
});

test('the page is served under its token with a strict policy, and nothing else is', async () => {
  const { ask, pathname } = await start();
  const page = await ask(pathname);
  expect(page.statusCode).toBe(200);
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'self'; (?!.*(script-src|unsafe-eval))/);
  for (const path of ['/', '/index.html', '/session/1', `/${'x'.repeat(32)}/`])
    expect((await ask(path)).statusCode).toBe(403);
  for (const path of ['../private.html', '..%2fprivate.html', 'assets/../../private.html']) {
    expect((await ask(pathname + path)).statusCode).toBe(404);
  }
});

test('a foreign Host or Origin is refused even with the token', async () => {
  const { ask, pathname, port } = await start();
  const status = async (headers: object) => (await ask(pathname, headers)).statusCode;
  expect(await status({ host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
  expect(await status({ host: `elsewhere.invalid:${port}` })).toBe(403);
  for (const origin of ['http://elsewhere.invalid', 'http://127.0.0.1', 'null'])
    expect(await status({ origin })).toBe(403);
});

test('large typed arrays, bad input and bad requests cross intact', async () => {
  const { call } = (await start()).connect();
  const flows = Float64Array.from({ length: 300_000 }, (_, index) => (index % 7 ? index / 3 : NaN));
  const back: any = await call('echo', { flows, limit: Infinity });
  expect(back.limit).toBe(Infinity);
  expect(Buffer.from(back.flows.buffer).equals(Buffer.from(flows.buffer))).toBe(true);
  await expect(call('model.get')).rejects.toThrow(new InputError('No project is open.'));
  await expect(call('project.open', { path: 7 })).rejects.toThrow(/^Path: /);
  await expect(call('constructor')).rejects.toThrow('There is no request named');
});

test('a job reports progress, is seen from another page, and hands back what it has when cancelled', async () => {
  const { connect } = await start();
  const [controller, onProgress] = [new AbortController(), vi.fn()];
  const result = connect().call('wait', undefined, { signal: controller.signal, onProgress });
  await vi.waitFor(() => expect(onProgress).toHaveBeenCalledWith({ fraction: 0.25 }), 10_000);
  expect(await connect().call('jobs.list')).toMatchObject([{ title: 'Waiting', fraction: 0.25 }]);
  controller.abort();
  expect(await result).toBe('so far');
});

test('edits sent without waiting are applied in order', async () => {
  const { call } = (await start()).connect();
  await call('project.create', {});
  const { model }: any = await call('model.get');
  await Promise.all(
    [...Array(20).keys()].map((n) => call('model.set', { model: { ...model, name: `${n}` }, label: '' })),
  );
  expect(await call('model.get')).toMatchObject({ model: { name: '19' }, revision: 20 });
});

test('a page sees and touches projects only', async () => {
  const { connect, folder } = await start();
  const { call } = connect();
  await call('project.create', {});
  expect(await call('browser.listFolder', {})).toMatchObject({ folders: ['pages'], projects: ['Project.headrace'] });
  await expect(call('project.open', { path: join(folder, 'private.html') })).rejects.toThrow('that you chose');
  await expect(call('project.saveCopy', { path: join(folder, 'a.txt'), results: true })).rejects.toThrow(
    'that you chose',
  );
  expect(existsSync(join(folder, 'a.txt'))).toBe(false);
});

test('a page is told when the backend has gone', async () => {
  const { connect, host } = await start();
  const { call, on } = connect();
  await call('jobs.list');
  await Promise.all([new Promise((resolve) => on('connection.lost', resolve)), host.close()]);
  await expect(call('jobs.list')).rejects.toThrow('Headrace has stopped');
});
