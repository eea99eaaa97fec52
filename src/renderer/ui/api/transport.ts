import type { Bridge } from '../../../main/api/host.ts';

/** Present in Electron, and absent in a browser. */
export const bridge = (globalThis as { headrace?: Bridge }).headrace;

export interface Receiver {
  receive(bytes: Uint8Array): void;
  lost(): void;
}

export type Send = (bytes: Uint8Array<ArrayBuffer>) => void;

/** Each message is its length in four bytes, and then that many. Chunks begin and end anywhere. */
async function readMessages(stream: ReadableStream<Uint8Array>, receive: Receiver['receive']): Promise<void> {
  const reader = stream.getReader();
  let chunk: Uint8Array = new Uint8Array(0);
  async function take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (chunk.length === 0) {
        const { value } = await reader.read();
        if (!value) throw new Error('The stream ended.');
        chunk = value;
      }
      const part = chunk.subarray(0, length - filled);
      bytes.set(part, filled);
      filled += part.length;
      chunk = chunk.subarray(part.length);
    }
    return bytes;
  }
  for (;;) receive(await take(new DataView((await take(4)).buffer).getUint32(0, true)));
}

let undelivered = 0;
/** Whether closing the page now would drop a message that the backend has yet to get. */
export const isSending = (): boolean => undelivered > 0;

export function connectOverHttp(base: string, { receive, lost }: Receiver): Send {
  const address = new URL(`session/${crypto.randomUUID()}`, base);
  async function request(options?: RequestInit): Promise<Response> {
    // The page's own policy of no referrer would make some browsers send a null Origin.
    const response = await fetch(address, { ...options, referrerPolicy: 'same-origin' });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }
  const opened = request();
  opened.then(({ body }) => body && readMessages(body, receive)).catch(lost);
  // One at a time, so that edits arrive in the order they were made.
  let queue: Promise<unknown> = opened;
  return (body) => {
    undelivered++;
    queue = queue.then(() => request({ method: 'POST', body })).finally(() => undelivered--);
    queue.catch(lost);
  };
}

export function connect(receiver: Receiver): Send {
  if (!bridge) return connectOverHttp(location.href, receiver);
  bridge.listen(receiver.receive);
  return bridge.send;
}
