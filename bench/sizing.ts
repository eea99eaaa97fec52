import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { currentParameters } from '../src/core/engine/runs/prepare.ts';
import { flowRecord } from '../src/core/studies/sizing/record.ts';
import { sizingRequestSchema } from '../src/core/studies/sizing/request.ts';
import { scoreAlternative } from '../src/core/studies/sizing/scorecard.ts';
import { sizeDam } from '../src/core/studies/sizing/size.ts';
import { storageCurves } from '../src/core/studies/sizing/storage.ts';
import { table } from './table.ts';
import { loadExample } from '../src/main/store/examples.ts';

const POLICIES = 40;

/** The least CPU time of five tries, in ms. */
function timed(work: () => unknown): number {
  const tries = Array.from({ length: 5 }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...tries);
}

export async function benchSizing(): Promise<void> {
  const { model, series } = loadExample('chatelot');
  const request = sizingRequestSchema.parse({ inflow: 'Flow', power: 10 });
  const record = flowRecord({ series, derivedSeries: [] }, request);
  const evaluator = createEvaluator(model, series);
  const policies = Array.from({ length: POLICIES }, () => currentParameters(model));
  const rows = [
    ['A sizing', timed(() => sizeDam(model, series, request))],
    ['The storage–yield–reliability curves', timed(() => storageCurves(record))],
    ['One policy in a search', timed(() => evaluator.evaluate(policies)) / POLICIES],
    ['One column of the scorecard', timed(() => scoreAlternative(model, series, { name: 'A5', policy: '' }))],
  ];
  console.log(table(['Châtelot, 20 years by day', 'CPU ms'], rows));
}

if (import.meta.main) await benchSizing();
