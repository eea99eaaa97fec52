import {
  namesUsedBy,
  operationSubjects,
  parametersInUse,
  ruleReservoirs,
  visitSubjects,
  withoutIds,
  type Model,
  type Parameter,
  type Rule,
  type Subject,
} from '../../engine/model.ts';

function unusedName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let count = 2; isTaken(candidate); count++) candidate = `${name}_${count}`;
  return candidate;
}

/**
 * For each rule of `theirs`, the same rule among `own`. Ids alone say nothing across projects, so it is the one with
 * the same name on the same reservoirs. Failing that, a rule was renamed if only its name differs, or if it has the
 * same id and stands between the same rules.
 */
function pairRules(theirs: readonly Rule[], own: readonly Rule[]): Map<Rule, Rule> {
  const pairs = new Map<Rule, Rule>();
  const paired = new Set<Rule>();
  function pairBy(
    identity: (rule: Rule) => unknown,
    isInPlace: (rule: Rule, other: Rule) => boolean = () => true,
  ): void {
    const key = (rule: Rule): string => JSON.stringify([identity(rule), ruleReservoirs(rule)]);
    const candidates = Map.groupBy(own, key);
    for (const rule of theirs.filter((each) => !pairs.has(each))) {
      const match = candidates.get(key(rule))?.find((other) => !paired.has(other) && isInPlace(rule, other));
      if (!match) continue;
      pairs.set(rule, match);
      paired.add(match);
    }
  }
  function hasSameRulesAbove(rule: Rule, other: Rule): boolean {
    const there = theirs.slice(0, theirs.indexOf(rule)).flatMap((each) => pairs.get(each) ?? []);
    const here = own.slice(0, own.indexOf(other)).filter((each) => paired.has(each));
    return pairs.size > 0 && there.length === here.length && there.every((each) => here.includes(each));
  }
  pairBy(({ name, id }) => [name, id]);
  pairBy(({ name }) => name);
  pairBy((rule) => ({ ...rule, name: '', id: '', uid: undefined }));
  pairBy(({ kind, id }) => [kind, id], hasSameRulesAbove);
  return pairs;
}

/**
 * Where `rule` goes among `stack`: the place at which the fewest rules stand on another side of it than `sides` says
 * (below 0 for above it). Rules that share a reservoir with it count first. Of equal places, the nearest to `wanted`.
 */
function placeAmong(stack: readonly Rule[], rule: Rule, sides: readonly number[], wanted: number): number {
  let cost = 0;
  let best = { place: 0, cost };
  stack.forEach((other, index) => {
    const competes = ruleReservoirs(other).some((name) => ruleReservoirs(rule).includes(name));
    cost += Math.sign(sides[index]) * (competes ? stack.length : 1);
    const place = index + 1;
    if (cost < best.cost || (cost === best.cost && Math.abs(place - wanted) < Math.abs(best.place - wanted)))
      best = { place, cost };
  });
  return best.place;
}

/**
 * Gives `model` the tunable numbers that the incoming subjects use. One whose name is `kept` by something else
 * here, with other values, comes under a new name: taking one rule never changes another.
 */
export function takeParameters(
  model: Model,
  incoming: readonly Subject[],
  theirs: Parameter[],
  kept: ReadonlySet<string>,
): void {
  const names = new Map<string, string>();
  const used = namesUsedBy(incoming, theirs, 'parameter');
  for (const parameter of theirs.filter(({ name }) => used.has(name))) {
    const at = model.parameters.findIndex(({ name }) => name === parameter.name);
    if (at >= 0 && JSON.stringify(withoutIds(model.parameters[at])) === JSON.stringify(parameter)) continue;
    if (at >= 0 && !kept.has(parameter.name)) model.parameters[at] = parameter;
    else {
      const isTaken = (candidate: string): boolean =>
        [...model.parameters, ...theirs].some((each) => each !== parameter && each.name === candidate);
      const name = unusedName(parameter.name, isTaken);
      model.parameters.push({ ...parameter, name });
      names.set(parameter.name, name);
    }
  }
  visitSubjects(incoming, theirs, (type, name) => (type === 'parameter' ? names.get(name) : undefined));
}

/**
 * Changes `model` in place, and shares objects with `source`. A rule replaces its counterpart, and goes where it
 * stood among the rules that both have. Gives what came in.
 */
export function takeRules(model: Model, source: Model, rules: readonly Rule[], zonesOf: readonly string[]): Subject[] {
  const counterparts = pairRules(source.rules, model.rules);
  const lacking = rules
    .flatMap(ruleReservoirs)
    .filter((name) => !model.zones.some(({ reservoir }) => reservoir === name));
  const zones = source.zones.filter(({ reservoir }) => [...zonesOf, ...lacking].includes(reservoir));
  model.zones = model.zones.filter(({ reservoir }) => !zonesOf.includes(reservoir));

  const replaced = rules.map((rule) => counterparts.get(rule));
  const kept = parametersInUse({ ...model, rules: model.rules.filter((rule) => !replaced.includes(rule)) });
  const incoming = operationSubjects({ rules: [...rules], zones, parameters: [] });
  takeParameters(model, incoming, source.parameters, kept);

  model.zones.push(...zones);
  // A rule that is yet to be taken may move, so it says nothing of where another belongs.
  const ranks = new Map(
    source.rules.flatMap((rule, rank) => (rules.includes(rule) ? [] : [[counterparts.get(rule), rank] as const])),
  );
  for (const rule of rules) {
    const [own, rank] = [counterparts.get(rule), source.rules.indexOf(rule)];
    const stack = model.rules.filter((each) => each !== own);
    const sides = stack.map((each) => (ranks.get(each) ?? rank) - rank);
    const next = source.rules.slice(rank).find((each) => counterparts.has(each));
    const above = next ? model.rules.findIndex((each) => each === counterparts.get(next)) : stack.length;
    const newPlace = sides.some((side) => side < 0) ? 0 : above;
    rule.id = own?.id ?? unusedName(rule.id, (id) => model.rules.some((each) => each.id === id));
    const place = placeAmong(stack, rule, sides, own ? model.rules.indexOf(own) : newPlace);
    model.rules = stack.toSpliced(place, 0, rule);
    ranks.set(rule, rank);
  }
  return incoming;
}
