import { civilDate, toDay } from '../src/core/base/time/dates.ts';
import { loadSolver } from '../src/core/numerics/linear-programming/solver.ts';
import { createBasin } from '../src/core/studies/operation/basin.ts';
import { computeWaterValues } from '../src/core/studies/operation/value-training.ts';
import { planSchedule } from '../src/core/studies/operation/schedule/planner.ts';
import { scheduleRequestSchema } from '../src/core/studies/operation/schedule/request.ts';
import { countStarts, withWaterLeft } from '../src/core/studies/operation/schedule/result.ts';
import { setUpSchedule } from '../src/core/studies/operation/schedule/setup.ts';
import { loadExample } from '../src/main/store/examples.ts';
import { table } from './table.ts';

/** A Monday in each season. */
const DATES = ['2023-01-16', '2023-04-17', '2023-07-17', '2023-10-16'];

async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, Number(((user + system) / 1e6).toFixed(1))];
}

/** Two days of Conowingo and Muddy Run, to a gap of 1 %. */
export async function benchSchedule() {
  const solver = await loadSolver();
  const { model, series } = loadExample('conowingo');
  const { year } = civilDate(toDay(DATES[0]));
  const [waterValues, valuing] = await timed(() => computeWaterValues(solver, createBasin(model, series), year));
  const rows = [];
  for (const from of DATES) {
    const request = scheduleRequestSchema.parse({ from, hours: 48, gap: 0.01, timeLimit: 600 });
    const [{ plan, rules, gap = NaN, followsRules }, seconds] = await timed(() =>
      planSchedule(
        solver,
        setUpSchedule(model, series, request),
        { ...request, waterValues },
        { isStopped: () => false },
      ),
    );
    if (followsRules || withWaterLeft(plan) < withWaterLeft(rules) || !(gap <= 0.01) || seconds > 30)
      process.exitCode = 1;
    const money = [plan, rules]
      .flatMap((course) => [course.income, withWaterLeft(course)])
      .map((each) => Math.round(each / 1000));
    rows.push([from, seconds, (100 * gap).toFixed(2), ...money, countStarts(plan), countStarts(rules)]);
  }
  const earnings = ['Plan', 'with water left', 'Rules', 'with water left'];
  console.log(table(['From', 'CPU (s)', 'Gap (%)', ...earnings, 'Starts', 'by the rules'], rows));
  console.log(`Money is in thousands. The water values took ${valuing} s of CPU, once for the year.`);
}
