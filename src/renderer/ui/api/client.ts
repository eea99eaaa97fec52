import { InputError } from '../../../core/base/errors.ts';
import type { Api, Call } from '../../../main/api/api.ts';
import type { BrowserCalls, DesktopCalls } from '../../../main/api/host.ts';
import { shownSentence } from './sentences.ts';
import { createConnection, type Connection } from './connection.ts';
import { listingSlowCalls } from './slow-calls.ts';
import { connect } from './transport.ts';

export type { Input, Output } from '../../../main/api/api.ts';
export type { RunningJob } from '../../../main/api/events.ts';

let opened: Connection | undefined;

/** Opened on first use, so that a module can be imported where there is no backend. */
export function connection(): Connection {
  return (opened ??= createConnection(connect));
}

function rewordForWindow(error: unknown): never {
  if (error instanceof InputError) error.message = shownSentence(error.message);
  throw error;
}

export const api: Api = {
  call: listingSlowCalls((name, input, options) =>
    connection().call(name, input, options).catch(rewordForWindow),
  ) as Call,
  on: (name, listener) => connection().on(name, listener),
};

type HostCalls = DesktopCalls & BrowserCalls;

export function callHost<Name extends keyof HostCalls>(
  name: Name,
  input: Parameters<HostCalls[Name]>[0],
): Promise<ReturnType<HostCalls[Name]>> {
  return connection().call(name, input) as Promise<ReturnType<HostCalls[Name]>>;
}
