/** Scores many policies on one compiled model: the path that a search takes. */
import type { Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import type { Run } from '../../numerics/kernel.ts';
import type { Model } from '../model/model.ts';
import { knownProbe, mapProbe, namedProbes } from '../scope/probe.ts';
import { balanceProbe } from '../simulation/balance.ts';
import { runCaveats, scoreCaveats } from './caveats.ts';
import { faultsProbe } from './faults.ts';
import { noticesProbe } from './notices.ts';
import { describeObjectives, objectivesProbe, type ObjectiveInfo } from './objectives.ts';
import { compileProbe, prepare, type RunOptions } from './prepare.ts';

interface Score {
  /** In the model's order. All are NaN if a formula had no value. */
  readonly objectives: number[];
  /** NaN, and none, unless the checks were asked for: they slow a search. */
  readonly balanceError: number;
  readonly notices: readonly Problem[];
  readonly faults: readonly Problem[];
}

export interface Evaluator {
  readonly objectives: readonly ObjectiveInfo[];
  /** The members that can run. */
  readonly members: readonly number[];
  memberName(member: number): string;
  /** What holds for every policy. */
  readonly warnings: readonly Problem[];
  /** Runs go up to eight at a time, so batches are best a multiple of eight. */
  score(runs: readonly Run[]): Score[];
  /** The objectives of each set of parameters, given in the model's order, on one member. */
  evaluate(parameterSets: readonly ArrayLike<number>[], member?: number): number[][];
}

export function createEvaluator(
  model: Model,
  series: readonly AnySeries[],
  options: RunOptions & { readonly checks?: boolean } = {},
): Evaluator {
  const prepared = prepare(model, series, options);
  const { members, warnings, setting, system } = prepared;
  const probe = namedProbes({
    objectives: objectivesProbe(prepared),
    balanceError: options.checks ? balanceProbe(system) : knownProbe(NaN),
    faults: faultsProbe(prepared),
    notices: options.checks ? noticesProbe(prepared) : knownProbe<Problem[]>([]),
  });
  const checked = mapProbe(probe, (found) =>
    found.faults.length > 0 ? { ...found, objectives: found.objectives.map(() => NaN) } : found,
  );
  const score = compileProbe(setting.clock.graph, checked, 8);
  return {
    objectives: describeObjectives(model, series),
    members,
    memberName: setting.reader.memberName,
    warnings: [...warnings, ...runCaveats(prepared), ...scoreCaveats(prepared)],
    score,
    evaluate: (parameterSets, member = members[0]) =>
      score(parameterSets.map((parameters) => ({ parameters, member }))).map(({ objectives }) => objectives),
  };
}
