import { closeSync, existsSync, fsyncSync, linkSync, openSync, readSync, renameSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { InputError } from '../../core/base/errors.ts';
import { createDraft } from './drafts.ts';
import { errorCode, explainFault } from './faults.ts';
import { atOnce, type Steps } from './steps.ts';

/** Flushing as the work goes keeps the last flush short. */
const FLUSH_MILLISECONDS = 100;

/** Padded with zeros if the file is shorter. */
export function firstBytes(path: string, length: number): Buffer {
  const [bytes, descriptor] = [Buffer.alloc(length), openSync(path, 'r')];
  try {
    readSync(descriptor, bytes);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

export function refuseExisting(path: string): void {
  if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name.`);
}

/** A link fails if the name was taken meanwhile, where a rename would overwrite. Some disks have no links. */
function placeNew(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    refuseExisting(path);
    renameSync(draft, path);
  }
}

function* fill(draft: string, steps: Iterable<number>): Steps {
  const descriptor = openSync(draft, 'r+');
  try {
    let flushed = performance.now();
    for (const done of steps) {
      yield done;
      if (performance.now() - flushed < FLUSH_MILLISECONDS) continue;
      fsyncSync(descriptor);
      flushed = performance.now();
    }
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** As `writeWhole`, for a file that another thread writes. */
export async function replaceWhole(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  const draft = createDraft(path);
  try {
    await write(draft);
    const file = await open(draft, 'r+');
    await file.sync().finally(() => file.close());
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

type Mode = 'new' | 'replace';

/** Writes beside `path` and then moves into place, so the file appears whole or not at all. */
export function* writeWholeInSteps(path: string, mode: Mode, write: (draft: string) => Iterable<number>): Steps {
  if (mode === 'new') refuseExisting(path);
  try {
    const draft = createDraft(path);
    try {
      yield* fill(draft, write(draft));
      if (mode === 'new') placeNew(draft, path);
      else renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw explainFault(error, path);
  }
}

export function writeWhole(path: string, mode: Mode, write: (draft: string) => void): void {
  atOnce(
    writeWholeInSteps(path, mode, (draft) => {
      write(draft);
      return [];
    }),
  );
}
