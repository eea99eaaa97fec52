import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';

const LONGEST_BYTES = 1_000_000;

export function logPath(home: string): string {
  return join(home, 'headrace.log');
}

/** The log and its one predecessor stay on this computer, for the user to send with a report. */
export function log(home: string, message: string): void {
  const path = logPath(home);
  try {
    mkdirSync(home, { recursive: true });
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LONGEST_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(path, `${new Date().toISOString()} ${message.replaceAll('\n', '\n  ')}\n`);
  } catch {
    // There is nowhere left to report that the log cannot be written.
  }
}
