/** What simulated members come to: fans of level, spill and power, and the chance of each spill and breach. */
import { sum } from '../../base/arrays.ts';
import { isoDate, type Timeline } from '../../base/time.ts';
import { percentileFan, type PercentileFan } from '../../inflows/ensembles.ts';
import type { Basin } from './basin.ts';
import { findBreaches, type Breach } from './costs.ts';
import { quantityOfLimit, type LimitQuantity } from './limits.ts';
import { boundsInForce, spillSites, type Readings } from './readings.ts';
import { underRules } from './simulate.ts';
import type { Situation } from './situation.ts';

export type FanChart = PercentileFan<Float64Array>;

interface Risk {
  readonly kind: 'spill' | 'limit';
  readonly name: string;
  readonly quantity: LimitQuantity;
  /** Of at least one step with it. */
  readonly chance: number;
  readonly worst: number;
  /** The first step in which any member has it. */
  readonly from?: string;
}

export interface Prospect {
  readonly levels: readonly {
    readonly reservoir: string;
    readonly fan: FanChart;
    readonly fullLevel: number;
    /** NaN where a limit is not in force. */
    readonly limits: readonly { readonly name: string; readonly levels: Float64Array }[];
  }[];
  readonly spill: FanChart;
  readonly power: FanChart;
  readonly risks: readonly Risk[];
}

export function buildFan(members: readonly Float64Array[], weights: readonly number[]): FanChart {
  return percentileFan(members, weights, (values) => Float64Array.from(values));
}

function assessRisk(
  { edges }: Timeline,
  weights: readonly number[],
  members: readonly Breach[],
): Pick<Risk, 'chance' | 'worst' | 'from'> {
  const firsts = members.map(({ excess, tolerance }) => excess.findIndex((value, step) => value > tolerance[step]));
  const hit = firsts.flatMap((step, member) => (step < 0 ? [] : member));
  return {
    chance: Math.min(1, sum(hit.map((member) => weights[member]))),
    worst: Math.max(0, ...hit.map((member) => Math.max(...members[member].excess))),
    from: hit.length > 0 ? isoDate(edges[Math.min(...hit.map((member) => firsts[member]))]) : undefined,
  };
}

/** A spill below a hundredth of a site's turbine flow is within the error of the fit, and does not count. */
export const spillTolerance = (fullFlow: number): number => 1e-3 + 0.01 * fullFlow;

export function reservoirProspect(
  basin: Basin,
  { stretch: { timeline }, fan: { weights } }: Situation,
  members: readonly Readings[],
  judged = members,
): Prospect {
  const sites = members.map((readings) => spillSites(basin, readings));
  const breaches = judged.map((readings) => findBreaches(basin, timeline, readings));
  const spills = sites[0].map(({ name, fullFlow }, site) => {
    const tolerance = timeline.days.map(() => spillTolerance(fullFlow));
    const risk = assessRisk(
      timeline,
      weights,
      sites.map((each) => ({ excess: each[site].spill, tolerance })),
    );
    return { kind: 'spill' as const, name, quantity: 'flow' as const, ...risk };
  });
  const limits = basin.limits.map((limit, index) => ({
    kind: 'limit' as const,
    name: limit.name,
    quantity: quantityOfLimit(limit),
    ...assessRisk(
      timeline,
      weights,
      breaches.map((each) => each[index]),
    ),
  }));
  return {
    levels: basin.stores.map(({ name, geometry, full }, index) => ({
      reservoir: name,
      fullLevel: geometry.levelAt(full),
      limits: basin.limits.flatMap((limit, at) => {
        if (quantityOfLimit(limit) !== 'volume' || limit.element !== name) return [];
        const storages = boundsInForce(limit, timeline, members[0].limits[at].bound);
        return storages.every(Number.isNaN)
          ? []
          : { name: limit.name, levels: storages.map((storage) => geometry.levelAt(storage)) };
      }),
      fan: buildFan(
        members.map(({ reservoirs }) => reservoirs[index].level),
        weights,
      ),
    })),
    spill: buildFan(
      sites.map((each) => timeline.days.map((_, step) => sum(each.map(({ spill }) => spill[step])))),
      weights,
    ),
    power: buildFan(
      members.map(({ power }) => power),
      weights,
    ),
    risks: [...spills, ...limits],
  };
}

export function prospectUnderRules(basin: Basin, situation: Situation): Prospect {
  return reservoirProspect(basin, situation, underRules(basin, situation.unshared, situation.fan.weights.length));
}
