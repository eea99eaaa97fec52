/** Settles what the rules that span several reservoirs ask of each, before the step itself is settled. */
import { required } from '../../base/errors.ts';
import type { Node } from '../../numerics/kernel.ts';
import { settleRelease } from '../physics/release.ts';
import { resolveStack } from '../physics/rule-stack.ts';
import type { Member } from '../rules/definition.ts';
import { ruleDefinition, ruleReservoirs, type Rule } from '../rules/registry.ts';
import type { Directive } from '../scope/scope.ts';
import { conditionHolds, entriesFor, type Shares } from './directives.ts';
import { sweep, type Decision, type Sweep, type SweepOptions, type Works } from './sweep.ts';

const decisionIn = ({ decisions }: Sweep, name: string): Decision => required(decisions.get(name), `reservoir ${name}`);

function memberOf({ scope, pool, wanted, release }: Decision): Member {
  const isPower = wanted.measure === 'power';
  return {
    pool,
    committedPower: isPower ? scope.graph.min(wanted.value, pool.availablePower) : release.variables.power,
  };
}

/** What a reservoir would generate if one rule asked it for everything. */
function mostPowerUnder(works: Works, rule: Rule, shares: Shares, { scope, pool }: Decision): Node {
  const { name } = pool.reservoir;
  const everything: Directive = { limit: 'atLeast', measure: 'power', value: pool.availablePower };
  const asked = new Map(shares).set(rule.id, new Map([[name, everything]]));
  const wanted = resolveStack(scope, pool, entriesFor(scope, pool, works.rulesOf(name), asked));
  return settleRelease(scope, pool, wanted).variables.power;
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
        .map(({ rule, definition }) => ({
          holds: conditionHolds(scope, pool, rule.when),
          flow: definition.guess(rule, pool, scope),
        })),
  });

  const shareWith = (mostPower?: (rule: Rule, reservoir: string) => Node): Shares =>
    new Map(
      sharing.map(({ rule, definition, names }) => {
        const members = names.map((name) => ({
          ...memberOf(decisionIn(ahead, name)),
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
