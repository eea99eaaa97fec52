import { readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import { LARGEST_FILE_BYTES, type FileContent } from '../../core/base/protocol.ts';
import { explainFault, withFile } from '../store/faults.ts';
import { APPLICATION_ID } from '../store/format.ts';
import { firstBytes, replaceWhole, writeWhole } from '../store/whole-file.ts';

export { withFile };

export function hasProjectName(path: string): boolean {
  return /\.headrace$/i.test(path);
}

/** For hosts, which read and write the files that the user chose on behalf of handlers. */
export function readChosenFile(path: string): FileContent {
  return withFile(path, () => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status) throw new InputError(`${path} does not exist.`);
    if (status.size > LARGEST_FILE_BYTES) {
      throw new InputError(`${path} is larger than the limit of ${LARGEST_FILE_BYTES / 1e6} MB.`);
    }
    const bytes = readFileSync(path);
    return { name: basename(path), bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) };
  });
}

/** By its name or, whatever it is called, by its header. */
export function isProjectFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  if (hasProjectName(path)) return true;
  return firstBytes(path, 72).readUInt32BE(68) === APPLICATION_ID;
}

/** Nothing for a pipe or a device, which cannot be replaced. A link should go on pointing at its file. */
function fileToReplace(path: string): string | undefined {
  if (isProjectFile(path)) throw new InputError(`${path} is a project, and is never overwritten.`);
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return path;
  return existing.isFile() ? realpathSync(path) : undefined;
}

export function writeChosenFile(path: string, content: Uint8Array | string): void {
  withFile(path, () => {
    const file = fileToReplace(path);
    if (file === undefined) writeFileSync(path, content);
    else writeWhole(file, 'replace', (draft) => writeFileSync(draft, content));
  });
}

/** For a file too large to hold in memory. If `write` fails or is cancelled, what was at `path` stays. */
export async function streamChosenFile(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  try {
    const file = fileToReplace(path);
    await (file === undefined ? write(path) : replaceWhole(file, write));
  } catch (error) {
    throw explainFault(error, path);
  }
}
