import { InputError } from '../../../core/base/errors.ts';
import { CancelledError, decode, encode, fromFailure, type Reply, type Request } from '../../../core/base/protocol.ts';
import type { CallOptions, UncheckedCall } from '../../../main/api/api.ts';
import type { Receiver, Send } from './transport.ts';

export const LOST_MESSAGE = 'Headrace has stopped. Your edits so far are saved; start it again to go on.';

export interface Connection {
  readonly call: UncheckedCall;
  /** Besides the backend's events there are `host.command` and `connection.lost`. */
  on(name: string, listener: (payload: never) => void): () => void;
}

interface Pending extends CallOptions {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export function createConnection(connect: (receiver: Receiver) => Send): Connection {
  const pending = new Map<number, Pending>();
  const events = new EventTarget();
  let lastId = 0;
  let isLost = false;

  function receive(bytes: Uint8Array): void {
    const reply = decode(bytes) as Reply;
    if (reply.type === 'event')
      return void events.dispatchEvent(new CustomEvent(reply.name, { detail: reply.payload }));
    const call = pending.get(reply.id);
    // Apart from the stream, which an error in a screen must not end.
    if (reply.type === 'progress') queueMicrotask(() => call?.onProgress?.(reply.progress));
    else if (reply.type === 'result') call?.resolve(reply.result);
    else call?.reject(fromFailure(reply.failure));
  }

  function lost(): void {
    if (isLost) return;
    isLost = true;
    for (const call of pending.values()) call.reject(new InputError(LOST_MESSAGE));
    events.dispatchEvent(new CustomEvent('connection.lost'));
  }

  const sendBytes = connect({ receive, lost });
  const send = (request: Request): void => sendBytes(encode(request));

  return {
    async call(name, input, { signal, onProgress } = {}) {
      if (isLost) throw new InputError(LOST_MESSAGE);
      if (signal?.aborted) throw new CancelledError();
      const id = ++lastId;
      const cancel = (): void => send({ type: 'cancel', id });
      signal?.addEventListener('abort', cancel);
      try {
        return await new Promise((resolve, reject) => {
          pending.set(id, { resolve, reject, onProgress });
          send({ type: 'call', id, name, input });
        });
      } finally {
        pending.delete(id);
        signal?.removeEventListener('abort', cancel);
      }
    },
    on(name, listener) {
      const relay = (event: Event): void => listener((event as CustomEvent<never>).detail);
      events.addEventListener(name, relay);
      return () => events.removeEventListener(name, relay);
    },
  };
}
