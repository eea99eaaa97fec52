// Reading is synchronous, and loading a reader is not. So work that meets a reader for the first time starts again.
import type { Read, Reader } from './format.ts';

const loaded = new Map<Reader, Read>();

class ReaderNotLoaded extends Error {
  readonly load: () => Promise<unknown>;

  constructor(load: () => Promise<unknown>) {
    super('The reader of this format is not loaded. Read the file within withReaders.');
    this.load = load;
  }
}

export function loadedReader(reader: Reader): Read {
  if ('read' in reader) return reader.read;
  const read = loaded.get(reader);
  if (read) return read;
  throw new ReaderNotLoaded(async () => loaded.set(reader, await reader.load()));
}

/** For a reader whose library has failed, and cannot be trusted with another file. */
export function unloadReader(read: Read): void {
  for (const [reader, each] of loaded) if (each === read) loaded.delete(reader);
}

/** Does work that may read files, with the readers that they need. It must change nothing before it has read them. */
export async function withReaders<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ReaderNotLoaded)) throw error;
      await error.load();
    }
  }
}
