/** Scores many policies on one compiled model: the path that a search takes. */
import type { Problem } from '../errors.ts';
import type { Run } from '../kernel/kernel.ts';
import type { Model } from '../model/model.ts';
import type { Series } from '../series/series.ts';
import { balanceProbe } from '../simulation/balance.ts';
import { knownProbe, mapProbe, namedProbes } from '../simulation/probe.ts';
import { faultsProbe } from './faults.ts';
import { describeObjectives, objectivesProbe, type ObjectiveInfo } from './objectives.ts';
import { compileProbe, prepare, type RunOptions } from './prepare.ts';

interface Score {
  /** In the model's order. All are NaN if a formula had no value. */
  readonly objectives: number[];
  /** NaN unless it was asked for. */
  readonly balanceError: number;
  readonly faults: readonly Problem[];
}

export interface Evaluator {
  readonly objectives: readonly ObjectiveInfo[];
  /** The members that can run, and warnings that name those that cannot. */
  readonly members: readonly number[];
  readonly warnings: readonly Problem[];
  /** Runs go up to eight at a time, so batches are best a multiple of eight. */
  score(runs: readonly Run[]): Score[];
  /** The objectives of each set of parameters, given in the model's order, on one member. */
  evaluate(parameterSets: readonly ArrayLike<number>[], member?: number): number[][];
}

export function createEvaluator(
  model: Model,
  series: readonly Series[],
  options: RunOptions & { readonly balance?: boolean } = {},
): Evaluator {
  const prepared = prepare(model, series, options);
  const { members, warnings, setting, system } = prepared;
  const probe = namedProbes({
    objectives: objectivesProbe(prepared),
    balanceError: options.balance ? balanceProbe(system) : knownProbe(NaN),
    faults: faultsProbe(prepared),
  });
  const checked = mapProbe(probe, (found) =>
    found.faults.length > 0 ? { ...found, objectives: found.objectives.map(() => NaN) } : found,
  );
  const score = compileProbe(setting.clock.graph, checked, 8);
  return {
    objectives: describeObjectives(model, series),
    members,
    warnings,
    score,
    evaluate: (parameterSets, member = members[0]) =>
      score(parameterSets.map((parameters) => ({ parameters, member }))).map(({ objectives }) => objectives),
  };
}
