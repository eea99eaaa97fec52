/** From a model and its series to a graph that probes can be run on. */
import { describeProblem, InputError, refuseProblems, type Problem } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import { timelineBetween } from '../../base/time.ts';
import { createKernel, Graph, type Lanes, type Run } from '../../numerics/kernel.ts';
import { checkCoverage, stopsARun } from '../model/check.ts';
import { checkStructure } from '../model/checks/structure.ts';
import type { Model, Period } from '../model/model.ts';
import { inPeriod, periodBounds } from '../model/periods.ts';
import { choosePeriod } from '../model/scenario.ts';
import type { Setting } from '../physics/amounts.ts';
import { createClock } from '../scope/clock.ts';
import type { Probe } from '../scope/probe.ts';
import { createSeriesReader } from '../scope/series-reader.ts';
import { buildSystem, type System } from '../simulation/system.ts';
import { followRecord, withRecordedStarts } from './recorded-starts.ts';
import { refuseUnfitState, type SavedState } from './saved-state.ts';

export interface RunOptions {
  /** One of the model's by name, or any other. By default, the first. */
  readonly period?: string | Period;
  /** Whether rules add their seeded noise. By default they do. */
  readonly noise?: boolean;
  /** The run then begins at the state's time, which must lie in the period. */
  readonly from?: SavedState;
  /** Whether another run will carry on from this one. Rules that look ahead then read past its end. */
  readonly continues?: boolean;
  /** Reservoirs whose starting storages each run gives, after its tunable numbers. */
  readonly startsVary?: readonly string[];
  /** Whether each step starts from the recorded storages, so that the rules are judged on that step alone. */
  readonly fromRecord?: boolean;
}

export interface Prepared {
  readonly model: Model;
  readonly period: Period;
  readonly setting: Setting;
  readonly system: System;
  readonly warnings: readonly Problem[];
  /** The members of the ensemble that can run. Without an ensemble, [0]. */
  readonly members: readonly number[];
}

/** Either what stops the run, among the problems, or the run. */
export function tryToPrepare(
  given: Model,
  series: readonly AnySeries[],
  options: RunOptions = {},
): Prepared | { readonly problems: readonly Problem[] } {
  const asked = typeof options.period === 'object' ? { ...given, periods: [options.period] } : given;
  if (asked.periods.length === 0) return { problems: checkStructure(asked, series).problems };
  const period = typeof options.period === 'object' ? options.period : choosePeriod(asked, options.period);
  const model = inPeriod(asked, period);
  const { problems, uses, network } = checkStructure(model, series);
  if (problems.some(stopsARun)) return { problems };
  const { from, continues = false, noise = true } = options;
  if (from) refuseUnfitState(from, model, period);
  const [start, end] = periodBounds(period, model.timeZone);
  const timeline = timelineBetween(from?.time ?? start, end, model.step, model.timeZone);
  const reader = createSeriesReader(series, model.derivedSeries, timeline);
  problems.push(...checkCoverage(uses, reader));
  if (problems.some(stopsARun)) return { problems };
  const clock = createClock(new Graph(timeline.count), timeline, model.step, from?.values);
  const unbroken = (from ?? continues) ? { began: from?.began ?? start, continues } : undefined;
  const setting = { clock, network, reader, parameters: model.parameters, noise, unbroken };
  const starting = options.fromRecord ? withRecordedStarts(model, series, timeline, period) : period;
  const system = buildSystem(model, starting, setting, options.startsVary);
  if (options.fromRecord) problems.push(followRecord(model, reader, system));
  return { model, period: starting, setting, system, warnings: problems, members: reader.members().usable };
}

export function prepare(model: Model, series: readonly AnySeries[], options: RunOptions = {}): Prepared {
  const prepared = tryToPrepare(model, series, options);
  if (!('problems' in prepared)) return prepared;
  refuseProblems(prepared.problems);
  throw new InputError(prepared.problems.map(describeProblem).join('\n'));
}

/** Compiles a probe once, to run it many times. An output that several of its parts want is computed once. */
export function compileProbe<Result>(
  graph: Graph,
  probe: Probe<Result>,
  lanes: Lanes,
): (runs: readonly Run[], onProgress?: OnProgress) => Result[] {
  const keys = probe.outputs.map((output, index) =>
    output.keep === 'sorted' ? index : `${output.keep} ${output.node.id}`,
  );
  const distinct = new Map(keys.map((key, index) => [key, probe.outputs[index]]));
  const placeOf = new Map([...distinct.keys()].map((key, place) => [key, place]));
  const places = keys.map((key) => placeOf.get(key) ?? 0);
  const kernel = createKernel(graph, [...distinct.values()], lanes);
  return (runs, onProgress) => {
    let done = 0;
    return kernel.evaluate(runs, (arrays, { member }) => {
      onProgress?.(++done / runs.length);
      return probe.read(
        places.map((place) => arrays[place]),
        member,
      );
    });
  };
}

export function currentParameters({ parameters }: Pick<Model, 'parameters'>): number[] {
  return parameters.map(({ value }) => value);
}

/** The model's own parameters, on each member. */
export function runProbe<Result>(
  { model, setting, members }: Prepared,
  probe: Probe<Result>,
  only = members,
): Result[] {
  const parameters = currentParameters(model);
  const run = compileProbe(setting.clock.graph, probe, only.length > 1 ? 2 : 1);
  return run(only.map((member) => ({ parameters, member })));
}
