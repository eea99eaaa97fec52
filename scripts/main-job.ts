import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import metadata from '../package.json' with { type: 'json' };
import { PACKAGE_FOLDER } from '../src/main/locations.ts';

const FORMAT_SAMPLES = join(PACKAGE_FOLDER, 'tests', 'fixtures', 'formats');

const scratchFolders: string[] = [];
process.on('exit', () => scratchFolders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** Outside the checkout, and removed when the script ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'headrace-'));
  scratchFolders.push(folder);
  return folder;
}

/** The main job needs a copy's examples, SQLite and workers. A dispatch needs HiGHS too, and each format its library. */
export function proveMainJob([program, ...first]: string[], env = process.env): void {
  const cwd = scratchFolder();
  const options = { cwd, env: { ...env, HEADRACE_HOME: cwd }, encoding: 'utf8' } as const;
  const headrace = (...args: string[]) => JSON.parse(execFileSync(program, [...first, ...args, '--json'], options));

  for (const { id } of headrace('examples').examples) {
    headrace('new', `${id}.headrace`, '--example', id);
    assert.deepEqual(headrace('check', `${id}.headrace`).problems, []);
  }
  writeFileSync(join(cwd, 'gauge.csv'), 'date,Gauge (m3/s)\n2020-01-01,1\n2020-01-02,2\n2020-01-03,3\n');
  headrace('import', 'nechi.headrace', 'gauge.csv');
  for (const name of readdirSync(FORMAT_SAMPLES))
    assert.ok(headrace('inspect', join(FORMAT_SAMPLES, name)).series[0].count > 0, `${name} gave no values`);
  assert.ok(headrace('simulate', 'nechi.headrace').policies[0].balanceError < 1e-9);
  assert.ok(headrace('optimize', 'nechi.headrace', '--evaluations', '300', '--workers', '2').front.length > 0);
  assert.ok(
    Number.isFinite(
      headrace('dispatch', 'saguenay.headrace', '--date', '2016-03-01', '--members', '3', '--horizon', '5')
        .expectedCost,
    ),
  );
}

/** Found without the build's help: the packages that the sources import, other than for their types. */
function importedPackages(): string[] {
  const sources = join(PACKAGE_FOLDER, 'src');
  return readdirSync(sources, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|vue)$/.test(name))
    .flatMap((name) => [
      ...readFileSync(join(sources, name), 'utf8').matchAll(/^import (?!type )[^';]*'((?:@[\w.-]+\/)?\w[\w.-]*)['/]/gm),
    ])
    .map(([, name]) => name)
    .filter((name) => name !== 'electron');
}

export function proveNotices(path: string, shipped = Object.keys(metadata.dependencies)): void {
  const notices = readFileSync(path, 'utf8').split(/^==== /m);
  const find = (name: string) => notices.find((notice) => notice.startsWith(`${name} `));
  for (const name of new Set([...shipped, ...importedPackages()])) assert.ok(find(name), `${name} has no notice`);
  assert.match(find('vue') ?? '', /Permission is hereby granted/);
  // Apache's licence asks for the NOTICE file too.
  assert.match(find('echarts') ?? '', /This product includes software developed at/);
  assert.ok(!find('vitest'), 'A tool that is not shipped has a notice');
}
