/** Which of a reservoir's rules a study can keep as limits on every policy. */
import { InputError } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import { quoted } from '../../base/units.ts';
import {
  namesUsedBy,
  operationSubjects,
  ruleReservoirs,
  type Model,
  type Parameter,
  type Rule,
} from '../../engine/model.ts';
import type { Node } from '../../numerics/kernel.ts';
import { openDecision, operate, type Operated } from './site.ts';
import { reachableNodes, statesAmong } from './subgraph.ts';

export interface RuleUse {
  readonly rule: Rule;
  /** Whether it is a limit on the flow. One on power is taken to be strategy. */
  readonly isObligation: boolean;
  readonly isTunable: boolean;
  /** Whether it only narrows the release, and so leaves a policy something to decide. */
  readonly isLimit: boolean;
  readonly obstacle?: Obstacle;
}

/** Dynamic programming has one state, the storage. `memory` and `others` would each need more. */
export const OBSTACLES = {
  shared: 'it is shared with other reservoirs',
  others: 'it depends on another reservoir',
  memory: 'it depends on earlier releases',
} as const;
type Obstacle = keyof typeof OBSTACLES;

export function obstacleTo(
  { setting, system, decision }: Operated,
  roots: readonly { id: number }[],
): Obstacle | undefined {
  const { graph } = setting.clock;
  const { storage } = decision.pool;
  const states = statesAmong(graph, reachableNodes(graph, roots, storage)).filter(({ id }) => id !== storage.id);
  const isLake = ({ id }: Node): boolean => [...system.decisions.values()].some(({ pool }) => pool.storage.id === id);
  if (states.some(isLake)) return 'others';
  return reachableNodes(graph, states).has(storage.id) ? 'memory' : undefined;
}

/** The tunable numbers that some rules, and the zones that they may follow, refer to. */
export function tunableParameters(
  { parameters, zones }: Pick<Model, 'parameters' | 'zones'>,
  rules: readonly Rule[],
): Parameter[] {
  const names = namesUsedBy(operationSubjects({ rules: [...rules], zones, parameters }), parameters, 'parameter');
  return parameters.filter(({ name, min, max }) => names.has(name) && min < max);
}

/** `bare` is the study's model with no rules yet. */
export function classifyRules(
  bare: Model,
  series: readonly Series[],
  reservoir: string,
  rules: readonly Rule[],
): RuleUse[] {
  return rules
    .filter((rule) => rule.enabled && ruleReservoirs(rule).includes(reservoir))
    .map((rule): RuleUse => {
      const unusable = { rule, isObligation: false, isLimit: false, isTunable: false };
      if (ruleReservoirs(rule).length > 1) return { ...unusable, obstacle: 'shared' };
      let operated: Operated;
      try {
        operated = operate({ model: { ...bare, rules: [rule] }, series, reservoir }, openDecision(reservoir));
      } catch (error) {
        // It ran in the whole system, so it fails here only for what has been cut off.
        if (error instanceof InputError) return { ...unusable, obstacle: 'others' };
        throw error;
      }
      const entries = operated.decision.entries.filter((entry) => entry.rule.id === rule.id);
      const obstacle = obstacleTo(
        operated,
        entries.flatMap(({ value, holds }) => (holds ? [value, holds] : [value])),
      );
      const isLimit = entries.every(({ limit }) => limit !== 'exactly');
      const isObligation = isLimit && entries.every(({ measure }) => measure === 'flow');
      return {
        rule,
        isLimit,
        isObligation,
        isTunable: tunableParameters({ ...bare, zones: [] }, [rule]).length > 0,
        obstacle,
      };
    });
}

export type KeptRule = RuleUse & { readonly kept: boolean };

/** By default the obligations are kept, but for those that a baseline of the project's own rules is to tune. */
export function keepRules(
  uses: readonly RuleUse[],
  asked: readonly string[] | undefined,
  tunesRules: boolean,
): KeptRule[] {
  for (const id of asked ?? []) {
    const use = uses.find(({ rule }) => rule.id === id);
    if (!use) throw new InputError(`The reservoir has no rule with the id “${id}”.`);
    const reason = use.obstacle ? OBSTACLES[use.obstacle] : use.isLimit ? undefined : 'it sets the release outright';
    if (reason) throw new InputError(`The rule “${use.rule.name}” cannot be kept as a limit: ${reason}.`);
  }
  return uses.map((use) => ({
    ...use,
    kept: asked?.includes(use.rule.id) ?? (use.isObligation && !use.obstacle && !(tunesRules && use.isTunable)),
  }));
}

/** Opens the one note that is no warning. Saved studies hold these words. */
export const KEPT_LIMITS = 'Every policy keeps to';

export function notesOnRules(rules: readonly KeptRule[]): string[] {
  const kept = rules.filter((use) => use.kept).map(({ rule }) => rule);
  const lost = rules.flatMap(({ rule, isLimit, obstacle }) =>
    obstacle && isLimit
      ? `The limit “${rule.name}” does not bind perfect foresight or a radial-basis policy: ${OBSTACLES[obstacle]}.`
      : [],
  );
  const setAside = rules.filter((use) => !use.kept && !(use.obstacle && use.isLimit)).map(({ rule }) => rule);
  const freedom =
    'so they may use the whole lake up to its full level, in any season, unless a limit that is kept says otherwise';
  return [
    ...(kept.length > 0 ? [`${KEPT_LIMITS} ${quoted(kept)}.`] : []),
    ...(setAside.length > 0
      ? [`Perfect foresight and radial-basis policies take the place of ${quoted(setAside)}, ${freedom}.`]
      : []),
    ...lost,
  ];
}
