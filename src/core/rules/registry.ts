import { z } from 'zod';
import { required } from '../errors.ts';
import type { RuleDefinition } from './definition.ts';
import { balanceParallel } from './kinds/balance-parallel.ts';
import { balanceSeries } from './kinds/balance-series.ts';
import { demand } from './kinds/demand.ts';
import { downstreamFlow } from './kinds/downstream-flow.ts';
import { flowRamp } from './kinds/flow-ramp.ts';
import { fullPower } from './kinds/full-power.ts';
import { guideCurve } from './kinds/guide-curve.ts';
import { levelLimit } from './kinds/level-limit.ts';
import { levelRamp } from './kinds/level-ramp.ts';
import { lowFlowPower } from './kinds/low-flow-power.ts';
import { override } from './kinds/override.ts';
import { passInflow } from './kinds/pass-inflow.ts';
import { power } from './kinds/power.ts';
import { radialBasis } from './kinds/radial-basis.ts';
import { release } from './kinds/release.ts';
import { systemPower } from './kinds/system-power.ts';
import { transfer } from './kinds/transfer.ts';
import { valve } from './kinds/valve.ts';
import { weightedPower } from './kinds/weighted-power.ts';

/** In the order in which the window offers them. */
const KINDS = [
  release,
  guideCurve,
  passInflow,
  demand,
  power,
  levelLimit,
  downstreamFlow,
  flowRamp,
  levelRamp,
  override,
  valve,
  fullPower,
  lowFlowPower,
  transfer,
  balanceSeries,
  radialBasis,
  balanceParallel,
  systemPower,
  weightedPower,
];

type RuleSchema = (typeof KINDS)[number]['schema'];
export const ruleSchema = z.discriminatedUnion(
  'kind',
  KINDS.map(({ schema }) => schema) as [RuleSchema, ...RuleSchema[]],
);
export type Rule = z.infer<RuleSchema>;

/** A definition is only ever given rules of its own kind, which the type system cannot follow through a list. */
export const RULE_KINDS = KINDS as unknown as readonly RuleDefinition<Rule>[];

export function definitionOf({ kind }: { readonly kind: string }): RuleDefinition<Rule> {
  return required(
    RULE_KINDS.find((definition) => definition.kind === kind),
    `rule kind ${kind}`,
  );
}

export function reservoirsOf(rule: Rule): readonly string[] {
  return 'reservoirs' in rule ? rule.reservoirs : [rule.reservoir];
}
