/** One policy in full: its variables step by step, its objectives and its own checks. */
import { refuseProblems, type Problem } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import type { Timeline } from '../../base/time.ts';
import type { Model } from '../model/model.ts';
import type { Signal } from '../schema/values.ts';
import { allProbes, knownProbe, namedProbes, traceProbe, type Probe } from '../scope/probe.ts';
import { balanceProbe } from '../simulation/balance.ts';
import { runCaveats, scoreCaveats } from './caveats.ts';
import { faultsProbe } from './faults.ts';
import { noticesOfMembers } from './notice-tally.ts';
import { noticesProbe } from './notices.ts';
import { objectivesProbe } from './objectives.ts';
import { compileProbe, currentParameters, prepare, type Prepared, type RunOptions } from './prepare.ts';
import type { SavedState } from './saved-state.ts';
import { stateProbe } from './state-probe.ts';

export interface Outcome<Found> {
  /** One for each member that ran. */
  readonly runs: readonly { readonly member: number; readonly objectives: number[]; readonly found: Found }[];
  /** The worst of any member. */
  readonly balanceError: number;
  /** What the checks and the run itself warn of. */
  readonly warnings: readonly Problem[];
}

/** Compiles a probe beside the objectives, the water balance and the watch for dated events. */
export function compileChecked<Found>(
  prepared: Prepared,
  probe: Probe<Found>,
): (parameters: number[], onProgress?: OnProgress) => Outcome<Found> {
  const { members, setting } = prepared;
  const checked = namedProbes({
    found: probe,
    objectives: objectivesProbe(prepared),
    balanceError: balanceProbe(prepared.system),
    faults: faultsProbe(prepared),
    notices: noticesProbe(prepared),
  });
  const run = compileProbe(setting.clock.graph, checked, members.length > 1 ? 2 : 1);
  const warnings = [...prepared.warnings, ...runCaveats(prepared), ...scoreCaveats(prepared)];
  return (parameters, onProgress) => {
    const runs = members.map((member) => ({ parameters, member }));
    return outcomeOf({ ...prepared, warnings }, run(runs, onProgress));
  };
}

export function runChecked<Found>(prepared: Prepared, probe: Probe<Found>, onProgress?: OnProgress): Outcome<Found> {
  return compileChecked(prepared, probe)(currentParameters(prepared.model), onProgress);
}

interface Checked<Found> extends Record<'faults' | 'notices', Problem[]> {
  readonly found: Found;
  readonly objectives: number[];
  readonly balanceError: number;
}

function outcomeOf<Found>(prepared: Prepared, results: readonly Checked<Found>[]): Outcome<Found> {
  const { members } = prepared;
  refuseProblems(results.flatMap(({ faults }) => faults).slice(0, 1));
  const noticed = noticesOfMembers(
    results.map(({ notices }) => notices),
    (run) => prepared.setting.reader.memberName(members[run]),
  );
  return {
    runs: results.map(({ objectives, found }, index) => ({ member: members[index], objectives, found })),
    balanceError: Math.max(...results.map(({ balanceError }) => balanceError)),
    warnings: [...prepared.warnings, ...noticed],
  };
}

export interface Simulation extends Outcome<Float64Array[]> {
  readonly timeline: Timeline;
  /** At its end, where the options say that another run continues it. */
  readonly state?: SavedState;
}

/** Each run finds one array for each of `signals`. */
export function simulate(
  model: Model,
  series: readonly AnySeries[],
  signals: readonly Signal[],
  options?: RunOptions,
  onProgress?: OnProgress,
): Simulation {
  const prepared = prepare(model, series, options);
  const { scope } = prepared.system;
  const traces = allProbes(signals.map((signal) => traceProbe(scope.signal(signal))));
  const state: Probe<SavedState | undefined> = options?.continues ? stateProbe(prepared) : knownProbe(undefined);
  const { runs, ...outcome } = runChecked(prepared, namedProbes({ traces, state }), onProgress);
  return {
    ...outcome,
    runs: runs.map((run) => ({ ...run, found: run.found.traces })),
    timeline: scope.timeline,
    state: runs[0].found.state,
  };
}
