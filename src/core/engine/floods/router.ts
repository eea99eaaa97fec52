/** Routes many floods, policies or starting levels on one compiled model, for their peaks alone. */
import type { Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import type { Step } from '../../base/time.ts';
import { findLake } from '../model/lake.ts';
import type { Model } from '../model/model.ts';
import { faultsProbe } from '../runs/faults.ts';
import { compileProbe, currentParameters, prepare, type Prepared } from '../runs/prepare.ts';
import { ofKind, type Reservoir } from '../schema/elements/index.ts';
import type { Flood } from '../schema/floods.ts';
import { lakeGeometry } from '../schema/geometry.ts';
import { variableOf } from '../schema/values.ts';
import type { Variable } from '../schema/variables.ts';
import { allProbes, foldProbe, mapProbe, namedProbes, type Probe } from '../scope/probe.ts';
import { setUpFlood, type FloodMember } from './setup.ts';

export interface FloodRun {
  /** Of the router's `members`. By default, the first. */
  readonly member?: number;
  /** The tunable numbers, in the model's order. By default, their values. */
  readonly parameters?: ArrayLike<number>;
  /** One for each of the router's `startsVary`, in that order. */
  readonly levels?: ArrayLike<number>;
}

/** All are NaN if a formula had no value. */
export interface LakePeaks {
  readonly level: number;
  readonly outflow: number;
  /** The greatest flow over the crest. With no outlet for it, the level stops at the crest and this tells the rest. */
  readonly overtopping: number;
}

export interface FloodRouter {
  /** From upstream down. */
  readonly reservoirs: readonly Reservoir[];
  readonly assumptions: readonly string[];
  readonly warnings: readonly Problem[];
  /** For each run, the peaks of each of `reservoirs`. Runs go eight at a time. */
  route(runs: readonly FloodRun[]): LakePeaks[][];
}

export interface RouterOptions {
  readonly step: Step;
  readonly members?: readonly FloodMember[];
  /** The reservoirs whose starting level each run gives. */
  readonly startsVary?: readonly string[];
}

function peaksProbe({ system: { scope } }: Prepared, { name }: Reservoir): Probe<LakePeaks> {
  const highest = (variable: Variable): Probe<number> =>
    foldProbe(scope.graph, -Infinity, (sofar) => scope.graph.max(sofar, scope.signal(variableOf(name, variable))));
  return namedProbes({
    level: highest('peakLevel'),
    outflow: highest('peakOutflow'),
    overtopping: highest('overtopping'),
  });
}

const NO_PEAKS: LakePeaks = { level: NaN, outflow: NaN, overtopping: NaN };

export function createFloodRouter(
  base: Model,
  stored: readonly AnySeries[],
  flood: Flood,
  { step, members, startsVary = [] }: RouterOptions,
): FloodRouter {
  const { model, series, assumptions, warnings } = setUpFlood(base, stored, flood, step, members);
  const prepared = prepare(model, series, { noise: false, startsVary });
  const reservoirs = ofKind(prepared.setting.network.order, 'reservoir');
  const probe = namedProbes({
    peaks: allProbes(reservoirs.map((reservoir) => peaksProbe(prepared, reservoir))),
    faults: faultsProbe(prepared),
  });
  const checked = mapProbe(probe, ({ peaks, faults }) => (faults.length > 0 ? peaks.map(() => NO_PEAKS) : peaks));
  const run = compileProbe(prepared.setting.clock.graph, checked, 8);
  const lakes = startsVary
    .flatMap((name) => findLake(model, name) ?? [])
    .map(({ reservoir }) => lakeGeometry(reservoir));
  const own = currentParameters(model);
  return {
    reservoirs,
    assumptions,
    warnings: [...warnings, ...prepared.warnings],
    route: (runs) =>
      run(
        runs.map(({ member = 0, parameters = own, levels = [] }) => ({
          member,
          parameters: [...Array.from(parameters), ...lakes.map(({ storageAt }, index) => storageAt(levels[index]))],
        })),
      ),
  };
}

/** The level that a flood must not pass: the crest, or else the top of the reservoir's table. */
export function safeLevel(reservoir: Reservoir): number {
  return reservoir.crestLevel ?? lakeGeometry(reservoir).topLevel;
}

/** Whether a lake stayed at or under a level, with nothing over its crest. */
export function staysUnder({ level, overtopping }: LakePeaks, limit: number): boolean {
  return level <= limit + 1e-9 && overtopping <= 0;
}
