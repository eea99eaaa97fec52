/** Chooses between what a method proposes and what the rules would do, each within the obligations. */
import type { Basin } from './basin.ts';
import { flowsOfRules, keepObligations } from './first-step.ts';
import type { Outlook } from './outlook.ts';
import type { Situation } from './situation.ts';

type Flows = readonly number[];

/** Each lists the reservoirs and then the pumps. A reservoir's flow is net of what its reversible units pump. */
export interface Candidates {
  /** Within the obligations. */
  readonly proposal: Flows;
  /** As the rules give them, where a strategy may outrank an obligation, and then within the obligations. */
  readonly rules?: { readonly asGiven: Flows; readonly kept: Flows };
}

export function listCandidates(basin: Basin, situation: Situation, proposed: Flows): Candidates {
  const asGiven = flowsOfRules(basin, situation);
  return {
    proposal: keepObligations(basin, situation, proposed),
    rules: asGiven && { asGiven, kept: keepObligations(basin, situation, asGiven) },
  };
}

/** Expected costs on the same members, each with the later steps optimised from where its first step leads. */
export interface Scores {
  readonly proposal: number;
  /** With the penalty of any obligation that they break. Undefined where the rules cannot run. */
  readonly rules?: number;
  readonly brokenByRules: readonly string[];
  readonly recommended: 'proposal' | 'rules';
}

export interface Recommendation {
  readonly flows: Flows;
  readonly outlook: Outlook;
  readonly scores: Scores;
}

/** As a share of a flow or a cost. */
const ROUNDING = 1e-9;

export const areSameFlows = (a: Flows, b: Flows, tolerance = ROUNDING): boolean =>
  a.every((flow, index) => Math.abs(flow - b[index]) <= tolerance * (1 + Math.abs(flow)));

export async function recommend(
  { proposal, rules }: Candidates,
  score: (flows: Flows) => Promise<Outlook>,
): Promise<Recommendation> {
  const outlooks: [Flows, Promise<Outlook>][] = [];
  function scoreOnce(flows: Flows): Promise<Outlook> {
    const outlook = outlooks.find(([scored]) => areSameFlows(scored, flows))?.[1] ?? score(flows);
    outlooks.push([flows, outlook]);
    return outlook;
  }
  const [own, ...ofRules] = await Promise.all([proposal, ...(rules ? [rules.asGiven, rules.kept] : [])].map(scoreOnce));
  const scores = {
    proposal: own.expectedCost,
    rules: ofRules.at(0)?.expectedCost,
    brokenByRules: ofRules.at(0)?.rulesBroken ?? [],
  };
  if (rules && ofRules[1].expectedCost < own.expectedCost - ROUNDING * Math.abs(own.expectedCost))
    return { flows: rules.kept, outlook: ofRules[1], scores: { ...scores, recommended: 'rules' } };
  return { flows: proposal, outlook: own, scores: { ...scores, recommended: 'proposal' } };
}
