import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { COMMAND_SCRIPT, LAUNCHER_SCRIPT } from '../../../../src/main/locations.ts';
import { queuedSeeds, submitSeeds } from '../../../../src/main/studies/trade-offs/cluster/slurm.ts';
import { temporaryFolder } from '../../../support/backend.ts';

const study: any = { id: 'a', settings: { seed: 10 }, cpus: 1, sbatch: [] };

function loginNode() {
  const folder = temporaryFolder();
  vi.stubEnv('PATH', folder);
  const install = (name: string, script: string) =>
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}`, { mode: 0o755 });
  return { folder, install };
}

afterEach(() => void vi.unstubAllEnvs());

describe.skipIf(process.platform === 'win32')('with stand-ins for Slurm', () => {
  test('the queue is asked of every cluster that has taken a job of the study', () => {
    const { folder, install } = loginNode();
    install('squeue', `case "$*" in *--clusters=hpc2) printf 'CLUSTER: hpc2\\n0\\n1\\n' ;; *) echo 5 ;; esac`);
    install('sbatch', `echo '77;hpc2'`);
    expect(submitSeeds(folder, study, [10, 11])).toBe('77');
    expect(queuedSeeds(folder, study)).toEqual([10, 11]);
    install('sbatch', 'echo 78');
    submitSeeds(folder, study, [15]);
    expect(queuedSeeds(folder, study)).toEqual([10, 11, 15]);
  });

  test("a task runs on the Node that submitted it, or else on what the compute node's own leads to", () => {
    const { folder, install } = loginNode();
    install('sbatch', 'echo 1');
    const { execPath } = process;
    process.execPath = join(folder, "submitter's node");
    try {
      submitSeeds(folder, study, [10]);
    } finally {
      process.execPath = execPath;
    }
    function task(index: number) {
      const env = { PATH: folder, SLURM_ARRAY_TASK_ID: String(index) };
      const { status } = spawnSync('/bin/sh', [join(folder, 'job.sh')], { env });
      return [status, readFileSync(join(folder, `task-${index}.log`), 'utf8')];
    }
    expect(task(0)).toEqual([1, expect.stringContaining('Set HEADRACE_NODE_FOLDER')]);
    install('node', 'echo "$@"');
    install("submitter's node", 'echo v20.19.0');
    expect(task(1)).toEqual([0, expect.stringContaining(`another Node.\n${LAUNCHER_SCRIPT} cluster task ${folder} 1`)]);
    install("submitter's node", `[ "$1" = --version ] && echo ${process.version} || echo "$@"`);
    expect(task(2)).toEqual([0, `${COMMAND_SCRIPT} cluster task ${folder} 2\n`]);
  });
});
