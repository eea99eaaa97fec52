import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { DamagedError } from '../../core/base/protocol.ts';

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function damaged(path: string, how: string): DamagedError {
  return new DamagedError(`${path} is damaged: ${how}. It has been left as it is.`);
}

export function notAProject(path: string): DamagedError {
  return new DamagedError(`${path} is not a Headrace project, or its beginning is damaged.`);
}

function systemTooOld(): InputError {
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  return new InputError(
    'This Linux is too old for the SQLite that comes with Headrace, which needs glibc 2.34 and the C++ library of GCC 11. ' +
      `Use a newer system or a container, or compile it here: run "npm run build-release" in ${folder}.`,
  );
}

/** What the disk or SQLite said about a file, as the user needs to hear it. Other errors pass unchanged. */
export function explainFault(error: unknown, path: string): unknown {
  const code = errorCode(error);
  const says = (pattern: RegExp): boolean => pattern.test(code);
  if (says(/^ERR_DLOPEN_FAILED/) && /GLIBC/.test(messageOf(error))) return systemTooOld();
  if (says(/^SQLITE_NOTADB/)) return notAProject(path);
  if (says(/^SQLITE_CORRUPT/)) return damaged(path, 'part of it is missing or overwritten');
  if (says(/^SQLITE_(BUSY|LOCKED)|^EBUSY/)) {
    return new InputError(`${path} is locked by another program. Close it there, and try again.`);
  }
  if (says(/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/)) {
    return new InputError(`There is no room on the disk for ${path}. Free some and try again; nothing saved is lost.`);
  }
  if (says(/^SQLITE_READONLY_DBMOVED/)) {
    return new InputError(`${path} was moved or deleted while open. Use "Save a copy" to keep your work.`);
  }
  if (says(/^(SQLITE_READONLY|EROFS)/)) return new InputError(`${path} is read-only.`);
  if (says(/^(EACCES|EPERM|SQLITE_PERM)/)) return new InputError(`You do not have permission to use ${path}.`);
  if (says(/^(ENOENT|ENOTDIR)/))
    return new InputError(`${existsSync(dirname(path)) ? path : `The folder of ${path}`} does not exist.`);
  if (says(/^EISDIR/)) return new InputError(`${path} is a folder, not a file.`);
  if (says(/^EEXIST/)) return new InputError(`${path} already exists. Choose another name.`);
  if (says(/^(SQLITE_IOERR|SQLITE_CANTOPEN|EIO|ENAMETOOLONG|ELOOP|ERR_FS_FILE_TOO_LARGE)/)) {
    return new InputError(
      `${path} could not be read or written (${messageOf(error)}). The disk may be full or disconnected; nothing saved is lost.`,
    );
  }
  return error;
}

export function withFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explainFault(error, path);
  }
}
