/** Which rule or physical limit set a reservoir's release, step by step and in all. */
import type { Node } from '../kernel/graph.ts';
import type { Rule } from '../rules/registry.ts';
import { allProbes, mapProbe, namedProbes, totalProbe, type Probe } from '../simulation/probe.ts';
import { FLOW_TOLERANCE, PHYSICAL_LIMITS, type PhysicalLimit } from '../simulation/release.ts';
import { releaseFor } from '../simulation/rule-stack.ts';
import type { Decision } from '../simulation/sweep.ts';
import { DAY_VOLUME } from '../units/quantities.ts';

export const LIMIT_NAMES: Record<PhysicalLimit, string> = {
  water: 'No more water',
  capacity: 'Outlet and turbine capacity',
  minimumLevel: 'Minimum operating level',
  minimumLoad: 'Minimum unit load',
  bypass: 'Bypass',
};

export interface Cause {
  readonly name: string;
  /** Absent for a physical limit, and for the lack of any rule. */
  readonly ruleId?: string;
}

function rulesOf({ entries }: Decision): Rule[] {
  return [...new Set(entries.map(({ rule }) => rule))];
}

/** The reservoir's rules, then the physical limits, then "no rule". */
export function causesOf(decision: Decision): Cause[] {
  return [
    ...rulesOf(decision).map(({ id, name }) => ({ name, ruleId: id })),
    ...PHYSICAL_LIMITS.map((limit) => ({ name: LIMIT_NAMES[limit] })),
    { name: 'No rule in force' },
  ];
}

/** An index into `causesOf`. */
export function causeNode(decision: Decision): Node {
  const { entries, wanted, release, scope } = decision;
  const { graph } = scope;
  const rules = rulesOf(decision);
  const byRule = entries.reduce(
    (cause, { rule }, index) => graph.select(graph.lessOrEqual(index, wanted.governing), rules.indexOf(rule), cause),
    graph.node(rules.length + PHYSICAL_LIMITS.length),
  );
  return PHYSICAL_LIMITS.reduceRight(
    (cause, limit, index) => graph.select(release.bound[limit], rules.length + index, cause),
    byRule,
  );
}

export interface CauseSummary extends Cause {
  readonly reservoir: string;
  /** Of the time. */
  readonly share: number;
  /** For a rule that sets a minimum or a maximum: the days on which it was not kept, and by how many hm³. */
  readonly daysMissed: number;
  readonly volumeMissed: number;
}

/** A minimum or a maximum is held against the whole outflow, since the river does not tell spill from release. */
function missedFlow(decision: Decision, ruleId: string | undefined): Node {
  const { entries, wanted, release, scope, pool } = decision;
  const { graph } = scope;
  const { outflow } = release.variables;
  const misses = entries.map((entry, index) => {
    if (entry.rule.id !== ruleId || entry.limit === 'exactly') return 0;
    const asked = releaseFor(scope, pool, entry);
    const missed = entry.limit === 'atLeast' ? graph.excess(asked, outflow) : graph.excess(outflow, asked);
    return graph.select(graph.and(wanted.inForce[index], graph.less(FLOW_TOLERANCE, missed)), missed, 0);
  });
  return graph.sum(misses);
}

export function summaryProbe(decision: Decision): Probe<CauseSummary[]> {
  const { scope, pool } = decision;
  const { graph, timeline } = scope;
  const cause = causeNode(decision);
  return allProbes(
    causesOf(decision).map((each, index) => {
      const missed = missedFlow(decision, each.ruleId);
      const totals = namedProbes({
        days: totalProbe(scope, graph.select(graph.less(graph.unary('abs', graph.subtract(cause, index)), 0.5), 1, 0)),
        daysMissed: totalProbe(scope, graph.select(graph.less(0, missed), 1, 0)),
        flowDays: totalProbe(scope, missed),
      });
      return mapProbe(totals, ({ days, daysMissed, flowDays }) => ({
        ...each,
        reservoir: pool.reservoir.name,
        share: days / timeline.dates.length,
        daysMissed,
        volumeMissed: flowDays * DAY_VOLUME,
      }));
    }),
  );
}
