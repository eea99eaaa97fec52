/** What the simulator makes of a first step's releases: their cost, what holds them, and the rules that they break. */
import { InputError, required } from '../../base/errors.ts';
import { createTimeline } from '../../base/time.ts';
import { formatQuantity } from '../../base/units.ts';
import { factsProbe, prepare, runProbe, type EntryFacts } from '../../engine/runs.ts';
import { allProbes } from '../../engine/simulation.ts';
import type { Basin } from './basin.ts';
import { findBreaches, penaltyCosts, tradeCosts } from './costs.ts';
import { limitsReached } from './limits-reached.ts';
import { rulesLeftOut } from './limits.ts';
import { withPlanOnTop, stretchRunOptions, underPlan, type Plan, type Stretch } from './simulate.ts';
import type { Situation } from './situation.ts';

export interface FirstStep {
  readonly flows: readonly number[];
  readonly cost: number;
  /** The programme's first columns, as far as later steps read them. */
  readonly columns: Float64Array;
  /** By reservoir, the limits that its release has reached. */
  readonly heldBy: readonly (readonly string[])[];
  /** In words, each minimum or maximum of the rules that the programme does not hold, and that the releases miss. */
  readonly rulesBroken: readonly string[];
}

/** Relative tolerance on a flow. A smaller difference is within the error of the linearised power. */
const FLOW_TOLERANCE = 0.005;

function rulesBroken(basin: Basin, stretch: Stretch, plan: Plan): string[] {
  const rules = rulesLeftOut(basin.model, basin.limits);
  const run = withPlanOnTop(basin, stretch, plan, rules);
  const prepared = prepare(run.model, run.stretch.series, stretchRunOptions(basin, stretch));
  const { decisions, scope } = prepared.system;
  const probes = basin.stores.map(({ name }) => factsProbe(required(decisions.get(name), name), 0, scope));
  const [facts] = runProbe(prepared, allProbes(probes), [0]);
  const show = (flow: number): string => formatQuantity(flow, 'flow', basin.model.units);
  return facts.flatMap(({ entries, figures: { release } }, index) => {
    const isBroken = ({ entry, inForce, flow }: EntryFacts): boolean =>
      inForce &&
      { atLeast: flow - release, atMost: release - flow, exactly: 0 }[entry.limit] > FLOW_TOLERANCE * flow + 1e-3;
    return entries.filter(isBroken).map(({ entry: { rule, limit }, flow }) => {
      const asked = `${limit === 'atLeast' ? 'at least' : 'at most'} ${show(flow)}`;
      return `${basin.stores[index].name} releases ${show(release)}, where the rule “${rule.name}” asks for ${asked}.`;
    });
  });
}

/** The members must share their first step. */
export function takeFirstStep(basin: Basin, situation: Situation, flows: readonly number[]): FirstStep {
  const { programme } = situation.fan;
  const { first, edges } = situation.stretch.timeline;
  const timeline = createTimeline(first, edges[1] - 1, basin.model.step, basin.model.timeZone);
  const [stretch, plan] = [{ ...situation.stretch, timeline }, [flows.map((flow) => [flow])]];
  const [readings] = underPlan(basin, stretch, plan);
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
    cost: tradeCosts(timeline, readings)[0] + penaltyCosts(basin, timeline, findBreaches(basin, timeline, readings))[0],
    heldBy: limitsReached(basin, timeline, readings),
    rulesBroken: broken,
  };
}
