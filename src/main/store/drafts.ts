/** A file is written under a hidden name that says who writes it, so that the next writer can clear up after a kill. */
import { createHash, randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, readdirSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { MILLISECONDS_PER_DAY } from '../../core/base/time.ts';
import { errorCode } from './faults.ts';

const DRAFT = /^\.headrace-(?:([\da-f]{8})-(\d+)-)?[\da-f]{12}\.part$/;
/** Whether a process of another computer still runs cannot be asked. */
const ABANDONED_MILLISECONDS = MILLISECONDS_PER_DAY;

/** Stands for the computer, or the container, within which process numbers mean the same. */
const PROCESS_SPACE = createHash('sha256')
  .update(hostname() + (existsSync('/proc/self/ns/pid') ? readlinkSync('/proc/self/ns/pid') : ''))
  .digest('hex')
  .slice(0, 8);

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [draft, space, pid] = DRAFT.exec(name) ?? [];
  if (!draft) return false;
  if (space === PROCESS_SPACE && hasEnded(Number(pid))) return true;
  return Date.now() - statSync(join(folder, name)).mtimeMs > ABANDONED_MILLISECONDS;
}

function removeAbandoned(folder: string): void {
  try {
    for (const name of readdirSync(folder)) if (isAbandoned(folder, name)) rmSync(join(folder, name), { force: true });
  } catch {
    // What is another user's, or has just gone, is no reason not to write.
  }
}

/** A new, empty file beside `path`. */
export function createDraft(path: string): string {
  removeAbandoned(dirname(path));
  const draft = join(dirname(path), `.headrace-${PROCESS_SPACE}-${process.pid}-${randomBytes(6).toString('hex')}.part`);
  closeSync(openSync(draft, 'wx'));
  return draft;
}
