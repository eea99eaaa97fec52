import { takeFirstStep } from '../../src/core/studies/operation/first-step.ts';
import { solveFan, solversHere } from '../../src/core/studies/operation/methods.ts';
import { outlookAfter } from '../../src/core/studies/operation/outlook.ts';
import { listCandidates, recommend } from '../../src/core/studies/operation/recommendation.ts';
import { decide } from './dispatch.ts';

/** A morning as Today decides it, in this thread. `score` gives the outlook of any other releases. */
export async function recommendOn(...morning: Parameters<typeof decide>) {
  const { solver, basin, situation, choice } = await decide(...morning);
  async function score(flows: readonly number[]) {
    const first = takeFirstStep(basin, situation, flows);
    const later = await solveFan(solversHere(solver, situation.fan), situation.fan, first.columns);
    return outlookAfter(solver, basin, situation, first, later);
  }
  return {
    basin,
    situation,
    choice,
    score,
    ...(await recommend(listCandidates(basin, situation, choice.flows), score)),
  };
}
