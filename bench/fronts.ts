/** How good the fronts are. The figures repeat exactly, on any computer. */
import { mean } from '../src/core/base/arrays.ts';
import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { costRows } from '../src/core/engine/search/choice.ts';
import { scaledVolume, scaleTo } from '../src/core/numerics/optimisers/indicators.ts';
import { toCost, dominates } from '../src/core/numerics/optimisers/problem.ts';
import { ALGORITHM_NAMES } from '../src/core/numerics/optimisers/state.ts';
import { quantile } from '../src/core/numerics/statistics/summary.ts';
import { table } from './table.ts';
import { shareOfTrueVolume, TEST_PROBLEMS } from '../tests/core/numerics/optimisers/test-problems.ts';
import { publishedPolicies, realNechi } from '../tests/support/nechi.ts';
import { hasReferenceData, missingDataLine } from '../tests/support/reference-data.ts';
import { withNechi } from './support/nechi-project.ts';

const SEEDS = [1, 2, 3, 4, 5];
const median = (values: number[]) => quantile(values, 0.5);

async function testProblems() {
  const rows = [];
  for (const name of Object.keys(TEST_PROBLEMS)) {
    const shares = ALGORITHM_NAMES.map((each) => Promise.all(SEEDS.map((seed) => shareOfTrueVolume(name, each, seed))));
    rows.push([name, ...(await Promise.all(shares)).map((values) => 100 * median(values))]);
  }
  console.log(table(['% of the true hypervolume, median of 5 seeds', 'Default', 'NSGA-II'], rows), '\n');
}

async function nechi() {
  const { model, series } = realNechi();
  const { evaluate, objectives } = createEvaluator(model, series, { noise: false });
  const published = evaluate(publishedPolicies()).map((values) =>
    values.map((value, index) => toCost(objectives[index].direction, value)),
  );
  const scale = scaleTo(published);
  const volume = (costs: number[][]) => scaledVolume(costs.map(scale), objectives.length, 4000);

  function report(label: string, fronts: any[]) {
    const costs = fronts.map(costRows);
    const shares = costs.map(
      (front) => 100 * mean(published.map((policy) => +front.some((own) => dominates(own, policy)))),
    );
    const volumes = costs.map((front) => volume(front) / volume(published));
    const each = shares.map((share) => share.toFixed(1)).join(', ');
    const ofVolume = `${median(volumes).toFixed(3)} times their hypervolume`;
    console.log(
      `${label}: dominates ${median(shares).toFixed(1)} % of the published policies (${each}), with ${ofVolume}`,
    );
  }

  await withNechi(async ({ call }) => {
    const inTurn = async (items: any[], run: (item: any) => Promise<any>) => {
      const results = [];
      for (const item of items) results.push(await run(item));
      return results;
    };
    const common = { evaluations: 20_000, noise: false };
    const searchWith = (algorithm: 'adaptive' | 'nsga2') =>
      inTurn(SEEDS, (seed) => call('search.run', { settings: { ...common, seed, algorithm } }));
    const short = await searchWith('adaptive');
    report('Default, 20,000 evaluations', short);
    report('NSGA-II, 20,000 evaluations', await searchWith('nsga2'));
    const long = await inTurn(short, ({ id }) => call('search.resume', { id, evaluations: 100_000 }));
    report('Default, 100,000 evaluations', long);

    const box = await call('search.run', { settings: { ...common, evaluations: 100_000, blackBox: {} } });
    const { searched, test = [] } = await call('search.compare', { ids: [long[0].id, box.id] });
    const sides = [...searched, ...test];
    const rows = [
      ['Hypervolume, % of both together', ...sides.map(({ hypervolume }) => 100 * hypervolume)],
      ['% dominated by the other front', ...sides.map(({ dominated }) => 100 * dominated)],
      ...objectives.map(({ name }, index) => [`${name} at best`, ...sides.map(({ best }) => best[index])]),
    ];
    const headings = ['Readable', `Black box (${box.parameters.length} numbers)`, 'Readable, test', 'Black box, test'];
    console.log(`\n${table(['100,000 evaluations, seed 1', ...headings], rows)}`);
  });
}

export async function benchFronts() {
  if (hasReferenceData) await nechi();
  else console.log(missingDataLine);
  await testProblems();
}
