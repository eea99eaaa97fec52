/** The files in a project's folder for readings. Nothing there is ever changed. */
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt, InputError } from '../../../core/base/errors.ts';
import type { FileContent } from '../../../core/base/protocol.ts';
import type { ArrivedFile } from '../../../core/studies/operation/index.ts';
import { hasProjectName, readChosenFile, withFile } from '../../api/files.ts';
import { checksum } from '../../store/checksum.ts';

/** A file that has changed within this many milliseconds may still be growing. */
const SETTLING = 5000;
/** A text that ends in the middle of a line may end in the middle of a number, so it is given longer. */
const SETTLING_OF_A_CUT_LINE = 10 * 60_000;
/** The rest wait for the next time. */
const MOST_AT_ONCE = { files: 400, bytes: 200e6 };

const IS_TEMPORARY = /^[.~]|\.(tmp|temp|part|partial|filepart|crdownload|swp|lock)$|~$|\.headrace-/i;

function endsWithinALine({ bytes }: FileContent): boolean {
  const isText = !bytes.subarray(0, 512).includes(0);
  return isText && /[\d.,;+-]/.test(String.fromCharCode(bytes.at(-1) ?? 0));
}

export interface FolderContents {
  /** Oldest first, each with what it is known by: its name, size and time. */
  readonly fresh: (FileContent & { readonly signature: string })[];
  readonly unread: ArrivedFile[];
  /** Those of `read` that are still there. */
  readonly stillThere: string[];
  readonly warnings: string[];
}

/** A relative path starts from the project's own folder. */
export function scanFolder(
  projectPath: string,
  folder: string,
  read: readonly string[],
  now = Date.now(),
): FolderContents {
  const path = resolve(dirname(projectPath), folder);
  if (!withFile(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory())
    throw new InputError(`There is no folder ${path}.`);
  const listed = withFile(path, () => readdirSync(path))
    .filter((name) => !IS_TEMPORARY.test(name) && !hasProjectName(name))
    .flatMap((name) => {
      const status = attempt(() => withFile(name, () => statSync(join(path, name)))).value;
      if (!status?.isFile()) return [];
      const { size, mtimeMs: changed } = status;
      return { name, size, changed, signature: checksum(`${name} ${size} ${Math.round(changed)}`).slice(0, 12) };
    })
    .sort((a, b) => a.changed - b.changed || a.name.localeCompare(b.name));
  const known = new Set(read);
  const found: FolderContents = {
    fresh: [],
    unread: [],
    warnings: [],
    stillThere: listed.flatMap(({ signature }) => (known.has(signature) ? signature : [])),
  };
  let bytes = 0;
  for (const { name, size, changed, signature } of listed.filter((each) => !known.has(each.signature))) {
    const wait = (message: string): unknown => found.unread.push({ file: name, outcome: 'waiting', message });
    const age = Math.abs(now - changed);
    if (found.fresh.length >= MOST_AT_ONCE.files || bytes >= MOST_AT_ONCE.bytes)
      wait('It is read once the older files are accepted.');
    else if (size === 0 || age < SETTLING) wait('It is still being written.');
    else {
      const { value: file, problem = '' } = attempt(() => readChosenFile(join(path, name)));
      if (!file) wait(problem);
      else if (file.bytes.length !== size) wait('It is still being written.');
      else if (endsWithinALine(file) && age < SETTLING_OF_A_CUT_LINE)
        wait('Its last line is not finished. It is read once that is, or after ten minutes.');
      else {
        if (endsWithinALine(file)) found.warnings.push(`${name} has no end to its last line. Check its last value.`);
        found.fresh.push({ ...file, signature });
        bytes += size;
      }
    }
  }
  return found;
}
