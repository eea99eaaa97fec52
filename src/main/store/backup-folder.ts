// Backups are kept away from the project, which stays one file, and found by its path, which a damaged file still has.
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { checksum } from './checksum.ts';
import { withFile } from './faults.ts';
import { firstBytes, writeWhole } from './whole-file.ts';

const ORIGIN = 'origin.json';
const originSchema = z.object({ path: z.string(), beginning: z.string() });

/** The first pages of a project hold a count of its edits and the time of the last, so they tell it from any other. */
function headerChecksum(project: string): string {
  return checksum(firstBytes(project, 16_384));
}

function ownFolder(home: string, project: string): string {
  const path = existsSync(project) ? realpathSync(project) : project;
  return join(home, 'backups', `${basename(path, '.headrace').slice(0, 40)}-${checksum(path).slice(0, 12)}`);
}

function readOrigin(folder: string): z.infer<typeof originSchema> | undefined {
  try {
    return originSchema.parse(JSON.parse(readFileSync(join(folder, ORIGIN), 'utf8')));
  } catch {
    return undefined;
  }
}

/** A project that has left its place, and has not changed since, has moved. While the original stays, it is a copy. */
function folderBeforeMoving(home: string, project: string): string | undefined {
  try {
    const beginning = headerChecksum(project);
    const folders = readdirSync(join(home, 'backups')).map((name) => join(home, 'backups', name));
    return folders.find((folder) => {
      const origin = readOrigin(folder);
      return origin?.beginning === beginning && !existsSync(origin.path);
    });
  } catch {
    // There is no such project, or no backup of any.
    return undefined;
  }
}

/** It may not exist yet. */
export function backupFolder(home: string, project: string): string {
  const own = ownFolder(home, project);
  return existsSync(own) ? own : (folderBeforeMoving(home, project) ?? own);
}

/** Makes the folder, or files it under the project's new path. */
export function claimFolder(home: string, project: string): string {
  const [own, found] = [ownFolder(home, project), backupFolder(home, project)];
  withFile(own, () => (found === own ? mkdirSync(own, { recursive: true, mode: 0o700 }) : renameSync(found, own)));
  return own;
}

/** Notes what the project is like now, to know it by after a move. */
export function noteOrigin(home: string, project: string): void {
  const text = JSON.stringify({ path: project, beginning: withFile(project, () => headerChecksum(project)) });
  writeWhole(join(ownFolder(home, project), ORIGIN), 'replace', (draft) => writeFileSync(draft, text));
}

export function isClaimed(home: string, project: string): boolean {
  return readOrigin(ownFolder(home, project))?.path === project;
}
