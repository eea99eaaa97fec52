import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { currentParameters } from '../src/core/engine/runs/prepare.ts';
import { timelineOf } from '../src/core/engine/model/periods.ts';
import { isolate } from '../src/core/studies/forecast-value/isolate.ts';
import { testPerfect, tunePolicy } from '../src/core/studies/forecast-value/tuning.ts';
import { table } from './table.ts';
import { loadExample } from '../src/main/store/examples.ts';
import { realGerd } from '../tests/core/studies/forecast-value/cases.ts';
import { realNechi } from '../tests/support/nechi.ts';
import { hasReferenceData, missingDataLine } from '../tests/support/reference-data.ts';

const EVALUATIONS = 1_000_000;

function cpuSeconds<Result>(work: () => Result) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

/** Nanoseconds for one step of one policy, with its objectives and no search. */
function nechiStep() {
  const { model, series } = hasReferenceData ? realNechi() : loadExample('nechi');
  const { evaluate } = createEvaluator(model, series);
  const batch = new Array(2000).fill(currentParameters(model));
  evaluate(batch);
  return (1e9 * cpuSeconds(() => evaluate(batch)).seconds) / batch.length / timelineOf(model, model.periods[0]).count;
}

/** The paper's search, on all years and with the search's own work counted. */
export async function benchValue() {
  if (!hasReferenceData) console.log(`${missingDataLine} The examples’ synthetic inflows stand in.`);
  const { model, series } = hasReferenceData ? realGerd() : loadExample('gerd');
  const { site } = isolate(model, series, { heldOutYears: 0 });
  const perfect = cpuSeconds(() => testPerfect(site));
  const design = { kind: 'radial-basis', lowestFilling: perfect.result.lowestFilling, information: [] } as const;
  let [peak, reports] = [0, 0];
  const watch = () => void (reports++ % 1000 === 0 && (peak = Math.max(peak, process.memoryUsage.rss())));
  const search = cpuSeconds(() => tunePolicy(site, { design, evaluations: EVALUATIONS, seed: 1 }, watch));
  const perStep = (1e9 * search.seconds) / EVALUATIONS / site.inflow.length;
  const nechi = nechiStep();
  console.log(
    table(
      ['GERD', 'Measured', 'Target'],
      [
        ['Perfect foresight (GWh/year)', perfect.result.performance.all.energyPerYear, '16 648'],
        ['Dynamic programming (CPU s)', perfect.seconds, undefined],
        [
          `Baseline of ${search.result.genes.length} parameters (GWh/year)`,
          search.result.performance.all.energyPerYear,
          'at least 16 400',
        ],
        ['A million evaluations (CPU s)', search.seconds, undefined],
        ['One step of one policy (ns)', perStep, `at most Nechí’s ${nechi.toFixed(0)}`],
        ['Peak memory of the process (MB)', peak / 2 ** 20, 'under 1024'],
      ],
    ),
  );
}
