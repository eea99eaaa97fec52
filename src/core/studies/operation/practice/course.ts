/** A plan on the flood as it comes. It goes through the simulator as a morning's plan does. */
import { extent, range } from '../../../base/arrays.ts';
import { refuseProblems, required } from '../../../base/errors.ts';
import { integrate, timelineBetween, type Instant } from '../../../base/time.ts';
import { ofKind, variableOf, type Variable } from '../../../engine/model.ts';
import {
  compileProbe,
  faultsProbe,
  noticesProbe,
  prepare,
  stateProbe,
  type Prepared,
  type SavedState,
} from '../../../engine/runs.ts';
import {
  allProbes,
  AS_FAR_AS_KNOWN,
  mapProbe,
  namedProbes,
  traceProbe,
  type Probe,
} from '../../../engine/simulation.ts';
import { brokenProbe } from '../morning/departures.ts';
import type { PlanColumn } from '../morning/own-plan.ts';
import { timeWording } from '../morning/periods.ts';
import { withPlanRules } from '../morning/plan-rules.ts';
import type { Scene } from '../morning/scene.ts';
import type { ThresholdRisk } from '../morning/sheet-plan.ts';
import { assessThreshold, thresholdsProbe, type Watched } from '../morning/thresholds.ts';
import { describeNotices } from '../notices.ts';
import { stretchRunOptions, withInitialReleases } from '../simulate.ts';

/** A scene with one future, the one that comes. Its periods reach to its end. */
export type Track = Pick<Scene, 'basin' | 'stretch' | 'periods' | 'ofObjectives'>;

export interface DamCourse {
  readonly name: string;
  readonly startLevel: number;
  /** By step: the level at its end, and the mean flows. */
  readonly level: Float64Array;
  readonly inflow: Float64Array;
  readonly outflow: Float64Array;
  /** The part of the outflow that is controlled. */
  readonly release: Float64Array;
  /** Within any step. */
  readonly peakLevel: number;
  readonly peakOutflow: number;
  readonly endStorage: number;
}

/** What an operation is judged by. */
export interface Outcome {
  readonly dams: readonly DamCourse[];
  readonly watched: readonly Watched[];
}

export interface Course {
  /** When each step begins, and then when the last ends. */
  readonly instants: readonly Instant[];
  readonly dams: readonly DamCourse[];
  /** GWh. Absent where there is no plant. */
  readonly energy?: number;
  readonly passed: readonly Omit<ThresholdRisk, 'chance'>[];
  /** In words, each obligation that the plan breaks. */
  readonly broken: readonly string[];
  readonly warnings: readonly string[];
}

const GIGAWATT_HOURS_IN_MEGAWATT_DAY = 0.024;

export function outcomeProbe({ basin, stretch, ofObjectives }: Track, prepared: Prepared): Probe<Outcome> {
  const dams = basin.stores.map(({ name, geometry }, index) => {
    const read = (variable: Variable): Probe<Float64Array> =>
      traceProbe(prepared.system.scope.signal(variableOf(name, variable)));
    const highest = (variable: Variable): Probe<number> => mapProbe(read(variable), (values) => extent(values)[1]);
    const startLevel = geometry.levelAt(stretch.storages[index]);
    const found = namedProbes({
      level: read('level'),
      inflow: read('inflow'),
      outflow: read('outflow'),
      release: read('release'),
      peakLevel: highest('peakLevel'),
      peakOutflow: highest('peakOutflow'),
      endStorage: mapProbe(read('storage'), (values) => values[values.length - 1]),
    });
    return mapProbe(found, (dam) => ({ name, startLevel, ...dam, peakLevel: Math.max(startLevel, dam.peakLevel) }));
  });
  return namedProbes({ dams: allProbes(dams), watched: thresholdsProbe(basin, prepared, ofObjectives) });
}

/** Compiles once for plans with these kinds of column. A rule that looks ahead sees the same wherever the track ends. */
export function compileTrack<Result>(
  track: Track,
  kinds: readonly PlanColumn[],
  probe: (prepared: Prepared) => Probe<Result>,
): (plans: readonly (readonly PlanColumn[])[]) => Result[] {
  const { basin, stretch } = track;
  const planned = withPlanRules(track, withInitialReleases(basin, stretch), kinds);
  const options = { ...stretchRunOptions(basin, stretch), continues: true };
  const prepared = prepare(planned.model, [...planned.series, ...stretch.series], options);
  const run = compileProbe(prepared.system.scope.graph, probe(prepared), 2);
  return (plans) =>
    run(plans.map((plan) => ({ parameters: planned.parametersFor(plan), member: prepared.members[0] })));
}

function courseProbe(track: Track, prepared: Prepared): Probe<Course & Outcome> {
  const { basin, stretch, periods } = track;
  const { timeline } = stretch;
  const { scope, decisions } = prepared.system;
  const when = timeWording(
    periods.map((step) => timeline.instants[step]),
    timeline.timeZone,
  );
  const found = namedProbes({
    outcome: outcomeProbe(track, prepared),
    power: traceProbe(scope.signal(variableOf(undefined, 'power'))),
    broken: allProbes(
      basin.stores.map(({ name }) => brokenProbe(required(decisions.get(name), name), when, basin.model)),
    ),
    notices: noticesProbe(prepared),
    faults: faultsProbe(prepared),
  });
  return mapProbe(found, ({ outcome, power, broken, notices, faults }) => {
    refuseProblems(faults);
    const hasPlant = ofKind(basin.model.elements, 'plant').length > 0;
    return {
      ...outcome,
      instants: [...timeline.instants],
      ...(hasPlant && { energy: GIGAWATT_HOURS_IN_MEGAWATT_DAY * integrate(timeline, power) }),
      passed: outcome.watched.flatMap((watched) => {
        const { chance, ...risk } = assessThreshold(timeline, [watched], [1]) ?? { chance: 0 };
        return chance > 0 && 'name' in risk ? risk : [];
      }),
      broken: broken.flat(),
      warnings: describeNotices(notices),
    };
  });
}

/** The first periods alone, with those joined in which the plan does not change. */
function shortened(track: Track, plan: readonly PlanColumn[], count: number): [Track, PlanColumn[]] {
  const { stretch, periods } = track;
  const { instants, step, timeZone } = stretch.timeline;
  const timeline = timelineBetween(instants[0], instants[periods[count]], step, timeZone);
  const changes = range(count).filter(
    (period) => period === 0 || plan.some(({ values }) => (values[period] ?? null) !== (values[period - 1] ?? null)),
  );
  return [
    { ...track, stretch: { ...stretch, timeline }, periods: [...changes, count].map((period) => periods[period]) },
    plan.map((column) => ({ ...column, values: changes.map((period) => column.values[period] ?? null) })),
  ];
}

export function runWhole(whole: Track, plan: readonly PlanColumn[]): Course & Outcome {
  const [track, columns] = shortened(whole, plan, whole.periods.length - 1);
  return compileTrack(track, columns, (prepared) => courseProbe(track, prepared))([columns])[0];
}

/** Up to the end of `count` periods, with the state that the next begins from. */
export function runSoFar(
  whole: Track,
  plan: readonly PlanColumn[],
  count: number,
): { course: Course; storages: number[]; state: SavedState } {
  const [track, columns] = shortened(whole, plan, count);
  const [{ found, state }] = compileTrack(track, columns, (prepared) =>
    namedProbes({ found: courseProbe(track, prepared), state: stateProbe(prepared) }),
  )([columns]);
  const { watched, ...course } = found;
  return {
    course,
    storages: course.dams.map(({ endStorage }) => endStorage),
    // The next plan may look back at something that this one did not.
    state: { ...state, values: { ...state.values, [AS_FAR_AS_KNOWN]: [] } },
  };
}
