import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { train } from '../src/core/numerics/learning/learner.ts';
import { LEARNERS } from '../src/core/numerics/learning/presets.ts';
import { COMMAND_SCRIPT } from '../src/main/locations.ts';
import { table } from './table.ts';
import { drawSamples, errorOn, friedman } from '../tests/core/numerics/learning/problems.ts';
import { hasReferenceData, missingDataLine, referenceFile } from '../tests/support/reference-data.ts';

const REPEATS = 2;
const INPUTS = 20;
/** scikit-learn's own defaults, since its histogram boosting cannot sample inputs. */
const boosting = {
  kind: 'boosting',
  trees: 100,
  learningRate: 0.1,
  maxLeaves: 31,
  leafSize: 20,
  inputShare: 1,
} as const;
const CASES = [
  ['Forest', LEARNERS.forest, 7000],
  ['Boosting', boosting, 7000],
  ['Boosting', boosting, 40_000],
] as const;

function inScikitLearn(job: object) {
  const input = JSON.stringify(job, (_, value) => (value instanceof Float64Array ? [...value] : value));
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  for (const python of ['/usr/bin/python3', 'python3']) {
    const { status, stdout } = spawnSync(python, [join(import.meta.dirname, 'scikit-learn.py')], {
      input,
      env,
      encoding: 'utf8',
    });
    if (status === 0) return JSON.parse(stdout);
  }
  console.log('scikit-learn is not installed (Debian: python3-sklearn), so there is nothing to compare with.');
  return undefined;
}

function benchLearners() {
  const test = drawSamples(5000, INPUTS, friedman, 1, 2);
  const rows = CASES.map(([name, learner, count]) => {
    const samples = drawSamples(count, INPUTS, friedman, 1);
    let [seconds, error] = [Infinity, NaN];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const before = process.cpuUsage();
      const model = train(learner, samples, { seed: 1 });
      const { user, system } = process.cpuUsage(before);
      [seconds, error] = [Math.min(seconds, (user + system) / 1e6), errorOn(model, test)];
    }
    const theirs = inScikitLearn({ learner, train: samples, test, repeats: REPEATS });
    return [name, count, seconds, theirs?.seconds, theirs && seconds / theirs.seconds, error, theirs?.error];
  });
  console.log(table(['Learner', 'Rows', 'CPU s', 'scikit-learn', 'Ratio', 'Test RMSE', 'scikit-learn'], rows));
}

/** In a process of its own, whose peak memory includes its workers. */
function benchComparison() {
  if (!hasReferenceData) return console.log(missingDataLine);
  const report = 'process.on("exit", () => process.stderr.write("\\n" + JSON.stringify(process.resourceUsage())))';
  const command = [
    'forecast',
    referenceFile('chatelot', '13Chatelot.csv'),
    '--target',
    'AverageDailyStreamflow',
    '--json',
  ];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', `data:text/javascript,${encodeURIComponent(report)}`, COMMAND_SCRIPT, ...command],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  const [{ models }, usage] = [JSON.parse(stdout), JSON.parse(stderr.split('\n').at(-1)!)];
  const rows = models.map((model) => [model.id, model.medianRmse, model.medianHighFlowRmse, 100 * model.coverage]);
  console.log(table(['Châtelot', 'Median RMSE', 'High flows', 'Coverage (%)'], rows));
  const cost = [
    (performance.now() - start) / 1000,
    (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    usage.maxRSS / 1024,
  ];
  console.log(table(['Seconds', 'CPU s', 'Peak MB'], [cost]));
}

export async function benchForecast() {
  benchLearners();
  benchComparison();
}
