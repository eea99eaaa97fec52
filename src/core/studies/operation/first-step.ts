/** What the simulator makes of a first step's releases: their cost, what holds them, and the rules that they break. */
import { sum } from '../../base/arrays.ts';
import { InputError, required } from '../../base/errors.ts';
import { formatQuantity } from '../../base/units.ts';
import { listObligations, ruleReservoirs } from '../../engine/model.ts';
import { factsProbe, prepare, runProbe, type EntryFacts } from '../../engine/runs.ts';
import { allProbes, daysInSeason } from '../../engine/simulation.ts';
import type { Basin } from './basin.ts';
import { stepPenalty, tradeCosts } from './costs.ts';
import { simulateWithHolds, worksReached, type Hold } from './holds.ts';
import { ERROR_TAIL } from './limit-rows.ts';
import { boundsInForce, type Readings } from './readings.ts';
import {
  enforcedObligations,
  onMeanForecast,
  steadyPlan,
  stretchRunOptions,
  underPlan,
  underRules,
  withPlan,
  type Plan,
  type Stretch,
} from './simulate.ts';
import type { Situation } from './situation.ts';

export interface FirstStep {
  readonly flows: readonly number[];
  readonly cost: number;
  /** The programme's first columns, as far as later steps read them. */
  readonly columns: Float64Array;
  /** By reservoir, the names of what holds its release: the `holds`, and then the works and the water. */
  readonly heldBy: readonly (readonly string[])[];
  readonly holds: readonly (readonly Hold[])[];
  /** By reservoir, whether it ends the step with no room, and passes water that makes no power. */
  readonly spills: readonly boolean[];
  /** The MW that are not made, since they cannot be sold. */
  readonly curtailed: number;
  /** In words, each obligation that the releases miss, where others would have done better. */
  readonly rulesBroken: readonly string[];
}

/** Relative tolerance on a flow. A smaller difference is within the error of the linearised power. */
const FLOW_TOLERANCE = 0.005;
/** m³/s. */
const LEAST_FLOW = 1e-3;

function rulesBroken(basin: Basin, stretch: Stretch, plan: Plan): string[] {
  const bound = { ...basin, obligations: listObligations(basin.model.rules) };
  const rules = enforcedObligations(bound);
  if (rules.length === 0) return [];
  const run = withPlan(basin, stretch, plan, rules);
  const prepared = prepare(run.model, run.stretch.series, stretchRunOptions(basin, stretch));
  const { decisions, scope } = prepared.system;
  const probes = basin.stores.map(({ name }) => factsProbe(required(decisions.get(name), name), 0, scope));
  const [facts] = runProbe(prepared, allProbes(probes), [0]);
  const show = (flow: number): string => formatQuantity(flow, 'flow', basin.model.units);
  let kept: Readings | undefined;
  return facts.flatMap(({ entries, figures: { release } }, index) => {
    const isBroken = ({ entry, inForce, flow }: EntryFacts): boolean =>
      inForce &&
      // A rule for a part of the step does not bound its mean.
      daysInSeason(scope.timeline, 0, entry) >= scope.timeline.days[0] &&
      rules.some(({ id }) => id === entry.rule.id) &&
      { atLeast: flow - release, atMost: release - flow, exactly: Math.abs(release - flow) }[entry.limit] >
        FLOW_TOLERANCE * flow + LEAST_FLOW;
    const broken = entries.filter(isBroken);
    if (broken.length === 0) return [];
    // What the obligations themselves would release breaks none that could be kept.
    kept ??= underPlan(bound, { ...stretch, decided: undefined }, plan)[0];
    if (Math.abs(kept.reservoirs[index].release[0] - release) <= FLOW_TOLERANCE * release + LEAST_FLOW) return [];
    return broken.map(({ entry: { rule, limit }, flow }) => {
      const asked = `${{ atLeast: 'at least', atMost: 'at most', exactly: 'exactly' }[limit]} ${show(flow)}`;
      return `${basin.stores[index].name} releases ${show(release)}, where the rule “${rule.name}” asks for ${asked}.`;
    });
  });
}

/** Generating and pumping back within a step count as their net flow, since the step has one price. */
const firstFlows = ({ reservoirs, pumps }: Readings): number[] => [
  ...reservoirs.map(({ release, pumped }) => release[0] - pumped[0]),
  ...pumps.map(({ flow }) => flow[0]),
];

const MOST_PASSES = 20;

/**
 * What the obligations and the physics make of proposed flows, on the mean forecast. A shared target divides what the
 * flows beneath it leave, and so may ask for more of its own answer. The flows pass through again until they stand.
 */
export function keepObligations(basin: Basin, { stretch, fan }: Situation, flows: readonly number[]): number[] {
  const open = { ...onMeanForecast(stretch, fan.weights), decided: undefined };
  const passes = basin.obligations.some((rule) => ruleReservoirs(rule).length > 1) ? MOST_PASSES : 1;
  let kept = [...flows];
  for (let pass = 0; pass < passes; pass++) {
    const before = kept;
    kept = firstFlows(underPlan(basin, open, [steadyPlan(stretch.timeline, before)])[0]);
    if (kept.every((flow, at) => Math.abs(flow - before[at]) <= FLOW_TOLERANCE * Math.abs(flow) + LEAST_FLOW)) break;
  }
  return kept;
}

/** Undefined where the rules cannot run. The briefing says why. */
export function flowsOfRules(basin: Basin, { stretch, fan }: Situation): number[] | undefined {
  try {
    return firstFlows(underRules(basin, onMeanForecast(stretch, fan.weights))[0]);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** As the programme counts them: by its weights, and with the chance that the inflow takes a level across its limit. */
function firstPenalties(basin: Basin, { stretch: { timeline }, fan }: Situation, { limits }: Readings): number[] {
  return basin.limits.map((limit, index) => {
    const { factor, margin } = fan.programme.firstTerms[index];
    const { bound, value } = limits[index];
    const room = (limit.side === 'above' ? 1 : -1) * (value[0] - boundsInForce(limit, timeline, bound)[0]);
    const missed = factor * Math.max(0, -room) + ERROR_TAIL * Math.max(0, margin - Math.max(0, room));
    return (missed || 0) * stepPenalty(basin, limit, timeline.days[0]);
  });
}

/** The flows stand as they are given, and pay for any obligation that they break. The members must share their first step. */
export function takeFirstStep(basin: Basin, situation: Situation, flows: readonly number[]): FirstStep {
  const { programme, weights } = situation.fan;
  const { timeline } = situation.stretch;
  const stretch = onMeanForecast(situation.stretch, weights);
  const plan = [steadyPlan(timeline, flows)];
  const { readings, holds } = simulateWithHolds(basin, stretch, programme, flows);
  const columns = new Float64Array(programme.first.columns);
  readings.reservoirs.forEach(({ storage, release }, index) => {
    columns[programme.ends[index]] = storage[0];
    // Later steps read only the sum of a release's columns.
    columns[programme.steps[0].decisions[index][0][0]] = release[0];
  });
  programme.reachInflowColumns.forEach((column, index) => (columns[column] = readings.reaches[index][0]));
  let broken: string[] = [];
  try {
    broken = rulesBroken(basin, stretch, plan);
  } catch (error) {
    // The briefing says why the rules cannot run.
    if (!(error instanceof InputError)) throw error;
  }
  return {
    flows,
    columns,
    cost: tradeCosts(timeline, readings)[0] + sum(firstPenalties(basin, situation, readings)),
    heldBy: basin.stores.map((store, index) => [
      ...new Set([...holds[index].map(({ name }) => name), ...worksReached(basin, store, readings.reservoirs[index])]),
    ]),
    holds,
    spills: readings.reservoirs.map(
      ({ storage, unused, ceiling }) => unused[0] > LEAST_FLOW && storage[0] >= (1 - 1e-9) * ceiling[0],
    ),
    curtailed: readings.curtailed[0],
    rulesBroken: broken,
  };
}
