import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.HEADRACE_DATA ?? join(import.meta.dirname, '../../../shared/data'));

export const hasReferenceData = existsSync(folder);
if (!hasReferenceData && process.env.HEADRACE_REQUIRE_DATA)
  throw new Error(`The public records are required, and are not in ${folder}. Set HEADRACE_DATA to their folder.`);
export const missingDataLine = `Skipped: the public records are not in ${folder}. Set HEADRACE_DATA to their folder.`;

export const referenceFile = (...parts: string[]) => join(folder, ...parts);

/** For `describe.skipIf`: says why, when the records are absent. */
export function withoutReferenceData() {
  if (!hasReferenceData) process.stderr.write(`${missingDataLine}\n`);
  return !hasReferenceData;
}
