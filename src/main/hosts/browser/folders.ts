import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { hasProjectName, withFile } from '../../api/files.ts';
import { handler } from '../../api/handler.ts';
import type { Folder } from '../../api/host.ts';

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** Names of folders and projects only: the page never learns of any other file. */
function listFolder(path: string): Folder {
  const names = withFile(path, () => readdirSync(path))
    .filter((name) => !name.startsWith('.'))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    separator: sep,
    folders: names.filter((name) => isFolder(join(path, name))),
    projects: names.filter((name) => hasProjectName(name) && !isFolder(join(path, name))),
  };
}

export const browserHandlers = {
  'browser.listFolder': handler(z.object({ path: z.string().optional() }), ({ path }, { workspace }) => {
    const usual = workspace.project ? dirname(workspace.project.file.path) : workspace.projects;
    return listFolder(path ? resolve(usual, path) : nearestExisting(usual));
  }),
};
