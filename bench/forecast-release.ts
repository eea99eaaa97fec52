/** Searches the forecast rule's tolerance on Folsom's winters of 2014–19, and tests it on those of 2020–24. */
import { mean } from '../src/core/base/arrays.ts';
import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { maximiseByDds } from '../src/core/numerics/optimisers/dds.ts';
import { seedRandom } from '../src/core/numerics/statistics/random.ts';
import { FIXED_CURVE, forecastRule, winterModel, WINTERS, winterSeries } from '../tests/support/folsom-winters.ts';
import { hasReferenceData, missingDataLine } from '../tests/support/reference-data.ts';
import { table } from './table.ts';

const EVALUATIONS = 5000;
const SEEDS = [1, 2, 3];
const parameters = [
  { name: 'safeDays', quantity: 'days', value: 4, min: 0, max: 14 },
  { name: 'riskPerDay', quantity: 'fraction', value: 0.03, min: 0, max: 0.5 },
];
const TUNABLE = forecastRule(Object.fromEntries(parameters.map(({ name }) => [name, { kind: 'parameter', name }])));

/** The mean storage on 28 February, the highest storage and the peak release. */
function scorer(winters: keyof typeof WINTERS, rule: object) {
  const stored = winterSeries(winters);
  const evaluators = WINTERS[winters].map((year) => createEvaluator(winterModel(year, rule, { parameters }), stored));
  return (point: ArrayLike<number>) => {
    const scores = evaluators.map(({ evaluate }) => evaluate([point])[0]);
    const column = (at: number) => scores.map((each) => each[at]);
    return [mean(column(0)), Math.max(...column(1)), Math.max(...column(2))];
  };
}

export function benchForecastRelease() {
  if (!hasReferenceData) return console.log(missingDataLine);
  const periods = Object.keys(WINTERS) as (keyof typeof WINTERS)[];
  const [tuned, fixed] = [TUNABLE, FIXED_CURVE].map((rule) => periods.map((winters) => scorer(winters, rule)));
  const start = parameters.map(({ value }) => value);
  // The most water at the end of winter, never above 1,000 hm³, and with no higher peak than under the fixed curve.
  const [, , mostPeak] = fixed[0](start);
  function merit(point: ArrayLike<number>) {
    const [kept, highest, peak] = tuned[0](point);
    const excess = Math.max(0, highest - 1000) + Math.max(0, peak - mostPeak);
    return excess > 0 ? -excess : kept;
  }
  const before = process.cpuUsage();
  const found = SEEDS.map(
    (seed) =>
      maximiseByDds({
        start,
        bounds: parameters.map(({ min, max }) => [min, max] as const),
        spread: 0.2,
        evaluations: EVALUATIONS,
        random: seedRandom(seed),
        evaluate: (points) => points.map(merit),
      }).point,
  );
  const microseconds = process.cpuUsage(before).user / (EVALUATIONS * SEEDS.length);
  const row = (name: string, scorers: typeof tuned, point: readonly number[]) => [
    name,
    ...scorers.flatMap((score) => score(point)),
  ];
  const describe = ([days, rise]: readonly number[]) => `${days.toFixed(2)} days, ${(100 * rise).toFixed(2)} % a day`;
  console.log(
    table(
      ['Policy', ...periods.flatMap((winters) => [`${winters}: kept (hm³)`, 'highest (hm³)', 'peak (m³/s)'])],
      [
        row('Fixed 700 hm³', fixed, start),
        row(`Unsearched: ${describe(start)}`, tuned, start),
        ...found.map((point, at) => row(`Seed ${SEEDS[at]}: ${describe(point)}`, tuned, point)),
      ],
    ),
  );
  console.log(`One policy on six winters: ${microseconds.toFixed(0)} µs of processor`);
}
