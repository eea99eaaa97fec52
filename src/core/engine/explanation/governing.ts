/** Which rule or physical limit set a reservoir's release, step by step and in all. */
import { DAY_VOLUME } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { PHYSICAL_LIMITS, type PhysicalLimit } from '../physics/release.ts';
import type { Rule } from '../rules/registry.ts';
import { VARIABLES } from '../schema/variables.ts';
import { allProbes, knownProbe, mapProbe, namedProbes, totalProbe, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import type { Decision } from '../simulation/sweep.ts';
import { judge } from './misses.ts';
import { hasServiceDates } from '../schema/service.ts';

export const LIMIT_NAMES: Record<PhysicalLimit, string> = {
  water: 'No more water',
  installedPower: 'Installed power',
  capacity: 'Outlet and turbine capacity',
  minimumLevel: 'Minimum operating level',
  minimumLoad: 'Minimum unit load',
  bypass: 'Bypass',
  smallestMove: 'Smallest gate move',
};

export const OUT_OF_SERVICE = 'Out of service';

export interface Cause {
  readonly name: string;
  /** Absent for a physical limit, and for the lack of any rule. */
  readonly ruleId?: string;
}

function rulesOf({ entries }: Decision): Rule[] {
  return [...new Set(entries.map(({ rule }) => rule))];
}

function limitsOf({ pool }: Decision): PhysicalLimit[] {
  const hasMoves = pool.reservoir.outlets.some(({ smallestMove }) => smallestMove !== undefined);
  return PHYSICAL_LIMITS.filter((limit) => limit !== 'smallestMove' || hasMoves);
}

/** The reservoir's rules, then the physical limits, then "no rule" and, for a dam with dates, "out of service". */
export function listCauses(decision: Decision): Cause[] {
  return [
    ...rulesOf(decision).map(({ id, name }) => ({ name, ruleId: id })),
    ...limitsOf(decision).map((limit) => ({ name: LIMIT_NAMES[limit] })),
    { name: 'No rule in force' },
    ...(hasServiceDates(decision.pool.reservoir) ? [{ name: OUT_OF_SERVICE }] : []),
  ];
}

/** An index into `listCauses`. */
export function causeNode(decision: Decision): Node {
  const { entries, wanted, release, scope } = decision;
  const { graph } = scope;
  const rules = rulesOf(decision);
  const byRule = entries.reduce(
    (cause, { rule }, index) => graph.select(graph.lessOrEqual(index, wanted.governing), rules.indexOf(rule), cause),
    graph.node(rules.length + limitsOf(decision).length),
  );
  const inService = limitsOf(decision).reduceRight(
    (cause, limit, index) => graph.select(release.bound[limit], rules.length + index, cause),
    byRule,
  );
  return graph.select(decision.pool.isInService, inService, listCauses(decision).length - 1);
}

export interface CauseSummary extends Cause {
  readonly reservoir: string;
  /** Of the time. */
  readonly share: number;
  /** The days on which a rule was not kept, and by how many hm³: NaN for a rule about a level or a power. */
  readonly daysMissed: number;
  readonly volumeMissed: number;
  /** Those of the days missed that were lost to a higher rule. */
  readonly daysOverruled: number;
}

export function summaryProbe(decision: Decision, settled: Scope): Probe<CauseSummary[]> {
  const { scope, pool } = decision;
  const { graph, timeline } = scope;
  const cause = causeNode(decision);
  return allProbes(
    listCauses(decision).map((each, index) => {
      const judged = decision.entries.flatMap(({ rule }, at) =>
        rule.id === each.ruleId ? judge(decision, at, settled) : [],
      );
      const isFlow = judged.every(({ of }) => VARIABLES[of.variable].quantity === 'flow');
      const totals = namedProbes({
        days: totalProbe(scope, graph.select(graph.less(graph.unary('abs', graph.subtract(cause, index)), 0.5), 1, 0)),
        daysMissed: totalProbe(scope, graph.sum(judged.map(({ share }) => share))),
        daysOverruled: totalProbe(scope, graph.sum(judged.map(({ overruled }) => overruled))),
        flowDays: isFlow ? totalProbe(scope, graph.sum(judged.map(({ miss }) => miss))) : knownProbe(NaN),
      });
      return mapProbe(totals, ({ days, daysMissed, daysOverruled, flowDays }) => ({
        ...each,
        reservoir: pool.reservoir.name,
        share: days / timeline.length,
        daysMissed,
        volumeMissed: flowDays * DAY_VOLUME,
        daysOverruled,
      }));
    }),
  );
}
