/** Settles what the rules that span several reservoirs ask of each, before the step itself is settled. */
import { required } from '../../base/errors.ts';
import type { Node } from '../../numerics/kernel.ts';
import { settleRelease, type Release } from '../physics/release.ts';
import { resolveStack } from '../physics/rule-stack.ts';
import type { Member } from '../rules/definition.ts';
import { ruleDefinition, ruleReservoirs, type Rule } from '../rules/registry.ts';
import type { Directive } from '../scope/scope.ts';
import { conditionHolds, entriesFor, foresightFor, type Shares } from './directives.ts';
import { sweep, type Decision, type Sweep, type SweepOptions, type Works } from './sweep.ts';

const decisionIn = ({ decisions }: Sweep, name: string): Decision => required(decisions.get(name), `reservoir ${name}`);

/** What a reservoir would do under some of its rules, if one of them asked it for something. */
function tryDirective(
  { scope, pool }: Decision,
  rules: readonly Rule[],
  shares: Shares,
  rule: Rule,
  directive: Directive,
): Release['variables'] {
  const asked = new Map(shares).set(rule.id, new Map([[pool.reservoir.name, directive]]));
  return settleRelease(scope, pool, resolveStack(scope, pool, entriesFor(scope, pool, rules, asked))).variables;
}

function memberOf(works: Works, rule: Rule, ahead: Sweep, name: string): Member {
  const decision = decisionIn(ahead, name);
  const { scope, pool, wanted, release } = decision;
  const { graph } = scope;
  const isPower = wanted.measure === 'power';
  const rules = works.rulesOf(name);
  const foresight = foresightFor(scope, pool, rules, rule);

  /** What a ramp holds up falls away step by step. Spill and the other rules are taken to stay as they are. */
  function leastOutflow(): (steps: number) => Node {
    const nothing: Directive = { limit: 'atMost', measure: 'flow', value: graph.node(0) };
    const now = tryDirective(decision, rules, new Map(), rule, nothing).outflow;
    const { fallOver } = foresight;
    if (!fallOver) return () => now;
    const unramped = rules.filter(({ kind }) => kind !== 'flow-ramp');
    const lasting = tryDirective(decision, unramped, new Map(), rule, nothing).outflow;
    return (steps) => (steps === 0 ? now : graph.max(lasting, graph.subtract(now, fallOver(steps))));
  }

  return {
    pool,
    foresight,
    leastOutflow,
    wantedOutflow: required(ahead.variables.get(name)?.outflow, `outflow of ${name}`),
    committedPower: isPower ? scope.graph.min(wanted.value, pool.availablePower) : release.variables.power,
  };
}

/** What a reservoir would generate if one rule asked it for everything. */
function mostPowerUnder(works: Works, rule: Rule, shares: Shares, decision: Decision): Node {
  const { pool } = decision;
  const everything: Directive = { limit: 'atLeast', measure: 'power', value: pool.availablePower };
  return tryDirective(decision, works.rulesOf(pool.reservoir.name), shares, rule, everything).power;
}

/** Looks ahead with a guess for each reservoir that waits on a share, and then shares. */
export function shareOut(works: Works, rules: readonly Rule[]): SweepOptions {
  const sharing = rules.flatMap((rule) => {
    const definition = ruleDefinition(rule);
    return definition.scope === 'system' ? [{ rule, definition, names: ruleReservoirs(rule) }] : [];
  });
  if (sharing.length === 0) return { shares: new Map() };
  const ahead = sweep(works, {
    shares: new Map(),
    guesses: (pool, scope) =>
      sharing
        .filter(({ names }) => names.includes(pool.reservoir.name))
        .flatMap(({ rule, definition }) =>
          definition.guess
            ? {
                holds: conditionHolds(scope, pool, rule.when),
                flow: definition.guess(rule, pool, scope),
              }
            : [],
        ),
  });

  const shareWith = (mostPower?: (rule: Rule, reservoir: string) => Node): Shares =>
    new Map(
      sharing.map(({ rule, definition, names }) => {
        const members = names.map((name) => ({
          ...memberOf(works, rule, ahead, name),
          mostPower: definition.makesUp ? mostPower?.(rule, name) : undefined,
        }));
        const directives = definition.share(rule, members, decisionIn(ahead, names[0]).scope);
        return [rule.id, new Map(names.map((name, index) => [name, directives[index]]))];
      }),
    );
  const shares = shareWith();
  if (!sharing.some(({ definition }) => definition.makesUp)) return { shares, ahead };
  // Sharing again only raises the releases of this trial, so what a plant below can do in it, it can still do after.
  const trial = sweep(works, { shares, ahead });
  return { shares: shareWith((rule, name) => mostPowerUnder(works, rule, shares, decisionIn(trial, name))), ahead };
}
