/** The time that 10,000 sampled floods take, and how often the confidence limits hold the truth. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createBackend } from '../src/main/backend/backend.ts';
import { COVERAGE_CASES, measureCoverage } from '../tests/core/numerics/extremes/coverage.ts';

export async function benchFloodFrequency() {
  const folder = mkdtempSync(join(tmpdir(), 'headrace-bench-'));
  const backend = createBackend({ home: join(folder, 'home') });
  await backend.call('project.create', { path: join(folder, 'Folsom.headrace'), example: 'folsom' });
  for (const round of ['with the worker’s start', 'again']) {
    const [start, used] = [performance.now(), process.cpuUsage()];
    const { floods } = await backend.call('floods.levels', { request: { series: 'Inflow' }, workers: 1 });
    const { user, system } = process.cpuUsage(used);
    const [seconds, processor] = [(performance.now() - start) / 1e3, (user + system) / 1e6].map((each) =>
      each.toFixed(1),
    );
    console.log(`Folsom, ${floods} floods on one worker, ${round}: ${seconds} s, and ${processor} s of processor time`);
  }
  await backend.close();
  rmSync(folder, { recursive: true });

  for (const given of COVERAGE_CASES) {
    const { below, above } = measureCoverage(given, 1000, 200);
    console.log(
      `${given.name}: the 100-year flood is under its limits in ${(100 * below).toFixed(1)} % of records, and over in ${(100 * above).toFixed(1)} %`,
    );
  }
}
