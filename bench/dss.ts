import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { seedRandom, uniform } from '../src/core/numerics/statistics/random.ts';
import { regularBlocks, writeDss, type Written } from '../tests/support/dss.ts';
import { table } from './table.ts';

const COMMAND = join(import.meta.dirname, '../bin/headrace.js');
/** Loaded before the command, so that it reports on its whole process, workers included. */
const REPORTER = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => process.stderr.write('\\n' + JSON.stringify(process.resourceUsage())));`;

const random = seedRandom(1);
const flows = (count: number) => Array.from({ length: count }, () => Math.round(90_000 * uniform(random)) / 100);
const quarterHours = (rest: Partial<Written> = {}) =>
  regularBlocks('/R/DAM/FLOW//15Minute/OBS/', '1990-01-01T00:15', 900, flows(1e6), rest);
const irregular = () =>
  Array.from({ length: 40 }, (_, year) => ({
    path: `/R/DAM/FLOW/01Jan${1980 + year}/IR-Year/OBS/`,
    seconds: Array.from({ length: 25_000 }, (_, at) => 60 * (21 * at + 1 + Math.floor(20 * uniform(random)))),
    values: flows(25_000),
    type: 'INST-VAL',
  }));
const manyPaths = () =>
  Array.from({ length: 20_000 }, (_, at) =>
    regularBlocks(`/R/${at ? `GAUGE ${at}` : 'DAM'}/FLOW//1Day/OBS/`, '2020-01-02T00:00', 86_400, flows(366)),
  ).flat();

const FILES: Record<string, () => Uint8Array> = {
  'A million quarter hours, version 7': () => writeDss(7, quarterHours()),
  'The same as doubles, in a time zone': () => writeDss(7, quarterHours({ double: true, zone: 'America/Denver' })),
  'The same in version 6': () => writeDss(6, quarterHours()),
  'A million irregular values': () => writeDss(7, irregular()),
  'One of 20,000 paths': () => writeDss(7, manyPaths()),
};

/** The built command imports each file into a new project, and saves it. */
export function benchDss() {
  const folder = mkdtempSync(join(tmpdir(), 'headrace-dss-'));
  function run(...args: string[]) {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, ['--import', REPORTER, COMMAND, ...args], {
      encoding: 'utf8',
      env: { ...process.env, HEADRACE_HOME: folder },
    });
    if (status !== 0) throw new Error(stderr);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.slice(stderr.lastIndexOf('\n')));
    return [(performance.now() - start) / 1000, (userCPUTime + systemCPUTime) / 1e6, (1024 * maxRSS) / 1e6];
  }
  try {
    const rows = Object.entries(FILES).map(([name, write], at) => {
      const [file, project] = [join(folder, `${at}.dss`), join(folder, `${at}.headrace`)];
      writeFileSync(file, write());
      run('new', project);
      return [name, statSync(file).size / 1e6, ...run('import', project, file, '--keep-step', '--path', 'B=DAM')];
    });
    console.log(table(['HEC-DSS', 'File, MB', 'Seconds', 'CPU s', 'Peak MB'], rows));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
