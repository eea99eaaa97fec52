// Packages the Linux app around a stand-in for Electron's binary, and checks all that does not need the real one.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import metadata from '../package.json' with { type: 'json' };
import { PACKAGE_FOLDER } from '../src/main/locations.ts';
import { proveMainJob, proveNotices, scratchFolder } from './main-job.ts';

/** What marks the fuses in a binary, with their version and number. Each is then a character, 0 or 1. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';
const [DEFAULT_FUSES, OUR_FUSES] = ['10110001', '00001100'];

const tool = (name: string, ...args: string[]): string =>
  execFileSync(join('node_modules', '.bin', name), args, {
    cwd: PACKAGE_FOLDER,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

const [standIn, output] = [scratchFolder(), scratchFolder()];
mkdirSync(join(standIn, 'resources'));
writeFileSync(join(standIn, 'electron'), FUSE_MARK + DEFAULT_FUSES, { mode: 0o755 });
tool('electron-builder', '--linux', '--dir', '--x64', `-c.electronDist=${standIn}`, `-c.directories.output=${output}`);

const app = join(output, 'linux-unpacked');
assert.equal(readFileSync(join(app, 'headrace'), 'utf8'), FUSE_MARK + OUR_FUSES);

const archived = tool('asar', 'list', join(app, 'resources', 'app.asar')).split('\n');
for (const file of [metadata.main, 'out/preload/index.cjs', 'out/renderer/index.html', 'resources/icon.png']) {
  assert.ok(archived.includes(`/${file}`), `${file} is not in the archive`);
}
assert.ok(!archived.some((file) => /^\/(src|tests|node_modules\/(node|electron))\//.test(file)));

const unpacked = join(app, 'resources', 'app.asar.unpacked');
for (const name of Object.keys(metadata.dependencies)) {
  assert.ok(existsSync(join(unpacked, 'node_modules', name, 'package.json')), `A worker could not import ${name}`);
}
const shipped = archived.flatMap((file) => /node_modules\/((?:@[^/]+\/)?[^/]+)\/package\.json$/.exec(file)?.[1] ?? []);
assert.ok(shipped.includes('better-sqlite3'));
proveNotices(join(unpacked, 'out', 'LICENSES.libraries.txt'), shipped);
proveMainJob([process.execPath, join(unpacked, 'out', 'main', 'cli.js')]);
console.log(
  'The packaged layout has its fuses and notices, and its workers, SQLite, HiGHS and examples run the main job.',
);
