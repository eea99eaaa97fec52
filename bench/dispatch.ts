import { spawnSync } from 'node:child_process';
import { civilDate, toDay } from '../src/core/base/time/dates.ts';
import { createBasin } from '../src/core/studies/operation/basin.ts';
import { computeWaterValues } from '../src/core/studies/operation/value-training.ts';
import { chooseFirstStep, solversHere, type Fan } from '../src/core/studies/operation/methods.ts';
import { assessSituation } from '../src/core/studies/operation/situation.ts';
import { loadSolver } from '../src/core/numerics/linear-programming/solver.ts';
import { predictionOptionsSchema } from '../src/core/inflows/ensembles/options.ts';
import { decode, encode } from '../src/core/base/protocol/codec.ts';
import { solversAcross } from '../src/main/studies/operation/today-handlers.ts';
import { table } from './table.ts';
import { createPool, defaultWorkerCount } from '../src/main/jobs/pool.ts';
import { saguenay } from '../tests/support/saguenay.ts';
import { wholeFan } from '../tests/support/whole-fan.ts';
import { readFileSync } from 'node:fs';

/** Winter, the eve of the freshet, summer and autumn. The years 1953 to 2012 give 60 members. */
const DATES = ['2013-01-15', '2013-04-01', '2013-07-15', '2013-10-15'];
type Way = 'whole' | 'one thread' | 'workers';

/** Runs in a process of its own, so that the peak of memory is this way's. The code is warm when the clock starts. */
async function measure(way: Way, fan: Fan) {
  const solver = await loadSolver();
  const pool = createPool(`${import.meta.dirname}/../src/main/backend/worker.ts`, defaultWorkerCount());
  const solvers =
    way === 'workers'
      ? solversAcross(pool.lend(defaultWorkerCount(), new AbortController().signal), fan)
      : solversHere(solver, fan);
  const decide = () => chooseFirstStep(solvers, fan, 'unique-decision', 50);
  const whole = way === 'whole' ? wholeFan(solver, fan) : undefined;
  if (whole) wholeFan(solver, { ...fan, inflows: fan.inflows.slice(0, 10) }).solve();
  else await decide();
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const { cost, rounds } = whole ? { cost: whole.solve(), rounds: undefined } : await decide();
  const [seconds, { user, system }] = [(performance.now() - start) / 1000, process.cpuUsage(cpuStart)];
  await pool.close();
  return {
    cost,
    rounds,
    seconds,
    cpu: (user + system) / 1e6,
    rows: whole?.rows,
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}

function measureApart(way: Way, fan: Fan): Awaited<ReturnType<typeof measure>> {
  const { status, stdout, stderr } = spawnSync(process.execPath, [import.meta.filename, way], { input: encode(fan) });
  if (status !== 0) throw new Error(String(stderr));
  return JSON.parse(String(stdout));
}

export async function benchDispatch() {
  const { model, series } = saguenay();
  const [solver, basin] = [await loadSolver(), createBasin(model, series)];
  const waterValues = await computeWaterValues(solver, basin, civilDate(toDay(DATES[0])).year);
  const storages = basin.stores.map(({ full }) => 0.8 * full);
  const rows = DATES.map((date) => {
    const morning = { ...predictionOptionsSchema.parse({}), day: toDay(date), storages, shareFirstStep: true };
    const { fan } = assessSituation(solver, basin, { ...morning, endValue: 'dynamic', waterValues });
    const [whole, alone, across] = (['whole', 'one thread', 'workers'] as const).map((way) => measureApart(way, fan));
    const difference = Math.abs(across.cost / whole.cost - 1).toExponential(1);
    const times = [whole.cpu, alone.cpu, whole.cpu / alone.cpu, whole.seconds / across.seconds];
    return [date, fan.weights.length, whole.rows, across.rounds, ...times, difference, across.megabytes];
  });
  const headings = [
    'Whole, CPU s',
    'By member, CPU s',
    'Times faster',
    `On ${defaultWorkerCount()} workers, by the clock`,
  ];
  console.log(table(['Unique decision', 'Members', 'Rows', 'Rounds', ...headings, 'Cost differs by', 'Peak MB'], rows));
}

if (import.meta.main) {
  const way = process.argv[2] as Way | undefined;
  if (way) console.log(JSON.stringify(await measure(way, decode(readFileSync(0)) as Fan)));
  else await benchDispatch();
}
