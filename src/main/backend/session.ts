import { decode, encode, requestSchema, toFailure, type Reply, type Request } from '../../core/base/protocol.ts';
import type { Backend } from '../api/api.ts';
import { EVENT_NAMES } from '../api/events.ts';
import type { HostCommand } from '../api/host.ts';

/** One page's conversation with the backend, whatever carries it. */
export interface Session {
  /** False if the bytes are not a request. */
  receive(bytes: unknown): boolean;
  command(command: HostCommand): void;
  /** The page has gone. Its jobs go on, to be found again after a reload. */
  end(): void;
}

function readRequest(bytes: unknown): Request | undefined {
  try {
    return bytes instanceof Uint8Array ? requestSchema.parse(decode(bytes)) : undefined;
  } catch {
    return undefined;
  }
}

export function startSession(backend: Backend, send: (bytes: Uint8Array) => void): Session {
  const running = new Map<number, { name: string; controller: AbortController }>();
  let ended = false;
  const reply = (message: Reply): void => (ended ? undefined : send(encode(message)));
  const subscriptions = EVENT_NAMES.map((name) =>
    backend.on(name, (payload) => reply({ type: 'event', name, payload })),
  );

  async function answer(id: number, name: string, input: unknown): Promise<void> {
    const controller = new AbortController();
    running.set(id, { name, controller });
    try {
      const result = await backend.callUnchecked(name, input, {
        signal: controller.signal,
        onProgress: (progress) => reply({ type: 'progress', id, progress }),
      });
      reply({ type: 'result', id, result });
    } catch (error) {
      const { kind, message } = toFailure(error);
      reply({ type: 'failure', id, failure: { kind, message } });
    } finally {
      running.delete(id);
    }
  }

  return {
    receive(bytes) {
      const request = readRequest(bytes);
      if (request?.type === 'call') void answer(request.id, request.name, request.input);
      if (request?.type === 'cancel') running.get(request.id)?.controller.abort();
      return request !== undefined;
    },
    command: (payload) => reply({ type: 'event', name: 'host.command', payload }),
    end() {
      ended = true;
      for (const unsubscribe of subscriptions) unsubscribe();
      for (const { name, controller } of running.values()) if (!backend.isJob(name)) controller.abort();
    },
  };
}
