import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../src/core/base/arrays.ts';
import { dayOf } from '../src/core/base/time/dates.ts';
import { modelSchema } from '../src/core/engine/model/model.ts';
import { normal, seedRandom } from '../src/core/numerics/statistics/random.ts';
import { createFile } from '../src/main/store/file.ts';
import { PACKAGE_FOLDER } from '../src/main/locations.ts';
import { table } from './table.ts';

const [DAMS, DAYS, POLICIES] = [5, 5479, 2000];
/** Has the process write its peak resident memory as it ends, in kB: the figure that `time -v` gives. */
const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** Five dams in series, for fifteen years by day. */
function cascade(memberCount: number) {
  const random = seedRandom(1);
  const members = range(memberCount).map(() =>
    Float64Array.from({ length: DAYS }, (_, day) => Math.exp(4 + 0.7 * Math.sin(day / 58.13) + 0.3 * normal(random))),
  );
  const model = modelSchema.parse({
    name: 'Cascade',
    step: { unit: 'day', count: 1 },
    periods: [{ name: 'all', start: '2001-01-01', end: '2015-12-31' }],
    elements: range(DAMS).flatMap((dam) => [
      {
        kind: 'inflow',
        name: `River ${dam}`,
        to: `Lake ${dam}`,
        flow: { kind: 'series', name: 'Flow' },
        factor: dam ? 0.05 : 1,
      },
      {
        kind: 'reservoir',
        name: `Lake ${dam}`,
        table: [
          [100, 0],
          [150, 500],
        ],
        to: dam + 1 < DAMS ? `Lake ${dam + 1}` : undefined,
      },
      {
        kind: 'plant',
        name: `Plant ${dam}`,
        reservoir: `Lake ${dam}`,
        capacity: 85,
        fullFlow: 100,
        tailwater: [[0, 50]],
      },
    ]),
    rules: range(DAMS).map((dam) => ({
      ...{ kind: 'release', id: `release-${dam}`, name: 'Release', reservoir: `Lake ${dam}`, limit: 'exactly' },
      flow: { kind: 'parameter', name: 'release' },
    })),
    parameters: [{ name: 'release', quantity: 'flow', value: 65, min: 0, max: 100 }],
    objectives: [{ kind: 'firm-power', id: 'firm', name: 'Firm power' }],
  });
  const flow = {
    name: 'Flow',
    quantity: 'flow',
    step: 'day',
    start: dayOf(2001, 1, 1),
    source: '',
    synthetic: true,
  } as const;
  return { model, series: [{ ...flow, members }] };
}

/** The built command, from start to exit, with its default workers. */
export function benchExports(): void {
  const folder = mkdtempSync(join(tmpdir(), 'headrace-bench-'));
  function measure(members: number, out: string | undefined, ...flags: string[]) {
    const command = [join(PACKAGE_FOLDER, 'bin', 'headrace.js'), 'simulate', `${members}.headrace`, ...flags];
    const began = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--import', REPORT_PEAK, ...command, ...(out ? ['--out', out] : [])],
      { cwd: folder, env: { ...process.env, HEADRACE_HOME: folder }, encoding: 'utf8', maxBuffer: Infinity },
    );
    if (status !== 0) throw new Error(stderr);
    const peak = Math.max(...[...stderr.matchAll(/^peak (\d+)/gm)].map(([, kilobytes]) => Number(kilobytes)));
    const size = out ? statSync(join(folder, out)).size : 0;
    return [members, out ?? 'none', size / 1e6, (1024 * peak) / 1e6, (performance.now() - began) / 1000];
  }
  try {
    const policies = range(POLICIES).map((policy) => `Policy ${policy},${(100 * policy) / POLICIES}\n`);
    writeFileSync(join(folder, 'policies.csv'), `name,release\n${policies.join('')}`);
    const rows = [10, 50].flatMap((members) => {
      createFile(join(folder, `${members}.headrace`), cascade(members));
      const ofRun = [undefined, 'steps.csv', 'steps.xlsx'].map((out) => measure(members, out));
      return [...ofRun, measure(members, 'scores.csv', '--policies', 'policies.csv')];
    });
    console.log(table(['Members', 'File', 'File MB', 'Peak MB', 'Seconds'], rows));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.main) benchExports();
