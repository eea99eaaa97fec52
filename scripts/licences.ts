// Writes the licence notices of the libraries that the build has bundled, and of those that are shipped beside it.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'vite';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
  readonly dependencies?: Record<string, string>;
}

const readManifest = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** As Node looks for it. */
function findDependency(name: string, from: string): string {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(from) === from) throw new Error(`${name} is not installed, so its licence cannot be read.`);
  return findDependency(name, dirname(from));
}

const listDependencies = (folder: string): string[] =>
  Object.keys(readManifest(folder).dependencies ?? {}).map((name) => findDependency(name, folder));

function readLicenceFiles(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => /^((un)?licen[cs]e|copying|notice|third.?party)/i.test(name))
    .sort()
    .map((name) => join(folder, name))
    .flatMap((path) => (statSync(path).isFile() ? path : readdirSync(path).map((name) => join(path, name))))
    .map((path) => readFileSync(path, 'utf8').trim());
}

function notice(folder: string): string {
  const { name, version, license, author } = readManifest(folder);
  const texts = readLicenceFiles(folder);
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, so it cannot be shipped.`);
    const by = author ? `, by ${typeof author === 'string' ? author : author.name},` : '';
    texts.push(`This package${by} declares the licence ${license}, and holds no copy of its text.`);
  }
  return [`==== ${name} ${version} (${license ?? 'see below'}) ====`, ...texts].join('\n\n');
}

function noticesText(root: string, bundledFiles: Iterable<string>): string {
  const bundled = [...bundledFiles].flatMap(
    (file) => /^\0?(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)[\\/]/.exec(file)?.[1] ?? [],
  );
  const folders = new Set([...listDependencies(root), ...bundled.map((folder) => resolve(folder))]);
  // A library may come with its dependencies already bundled into it, where the build cannot see them.
  for (const folder of folders) for (const dependency of listDependencies(folder)) folders.add(dependency);
  const heading = 'The libraries that Headrace contains, and those on which they depend.';
  return `${[heading, ...new Set([...folders].map(notice).sort())].join('\n\n\n')}\n`;
}

/** One plugin serves the builds of the backend and of the window, and the last of them leaves the whole list. */
export function licenceNotices(root: string): Plugin {
  const bundledFiles = new Set<string>();
  return {
    name: 'licence-notices',
    writeBundle() {
      for (const file of this.getModuleIds()) bundledFiles.add(file);
      writeFileSync(join(root, 'out', 'LICENSES.libraries.txt'), noticesText(root, bundledFiles));
    },
  };
}
