import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, linkSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { codeOf, withFile } from './faults.ts';

export function refuseExisting(path: string): void {
  if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name.`);
}

/** A link fails if the name was taken meanwhile, where a rename would overwrite. Some disks have no links. */
function placeNew(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error;
    refuseExisting(path);
    renameSync(draft, path);
  }
}

/** Writes beside `path` and then moves into place, so the file appears whole or not at all. */
export function writeWhole(path: string, mode: 'new' | 'replace', write: (draft: string) => void): void {
  if (mode === 'new') refuseExisting(path);
  const draft = join(dirname(path), `.headrace-${randomBytes(6).toString('hex')}.part`);
  withFile(path, () => {
    const descriptor = openSync(draft, 'wx');
    try {
      try {
        write(draft);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      if (mode === 'new') placeNew(draft, path);
      else renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
