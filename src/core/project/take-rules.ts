import type { Model } from '../model/model.ts';
import { changeSubjects, namesUsedBy, visitSubjects } from '../model/references.ts';
import { operationSubjects, subjectsOf, type Subject } from '../model/subjects.ts';
import type { Parameter } from '../model/values.ts';
import { reservoirsOf, type Rule } from '../rules/registry.ts';

function unusedName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let count = 2; isTaken(candidate); count++) candidate = `${name}_${count}`;
  return candidate;
}

export function parametersInUse(model: Model): Set<string> {
  return namesUsedBy([...subjectsOf(model), ...changeSubjects(model)], model.parameters, 'parameter');
}

/** Ids say nothing across projects: a rule is the same if it has the same name on the same reservoirs. */
function counterpartOf(rule: Rule, among: readonly Rule[]): Rule | undefined {
  const identity = (each: Rule): string => JSON.stringify([each.name, reservoirsOf(each)]);
  const same = among.filter((each) => identity(each) === identity(rule));
  return same.find(({ id }) => id === rule.id) ?? same[0];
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
    if (at >= 0 && JSON.stringify(model.parameters[at]) === JSON.stringify(parameter)) continue;
    if (at >= 0 && !kept.has(parameter.name)) model.parameters[at] = parameter;
    else {
      const isTaken = (candidate: string): boolean =>
        [...model.parameters, ...theirs].some((each) => each !== parameter && each.name === candidate);
      const name = unusedName(parameter.name, isTaken);
      model.parameters.push({ ...parameter, name });
      names.set(parameter.name, name);
    }
  }
  visitSubjects(incoming, theirs, (type, name) => (type === 'parameter' && names.get(name)) || name);
}

/**
 * Changes `model` in place, and shares objects with `source`. A rule replaces its counterpart; a new one goes
 * where it stood among the rules that both have. Gives what came in.
 */
export function takeRules(model: Model, source: Model, rules: readonly Rule[], zonesOf: readonly string[]): Subject[] {
  const counterparts = new Map<Rule, Rule>();
  for (const rule of source.rules) {
    const paired = new Set(counterparts.values());
    const own = counterpartOf(
      rule,
      model.rules.filter((each) => !paired.has(each)),
    );
    if (own) counterparts.set(rule, own);
  }
  const lacking = rules
    .flatMap(reservoirsOf)
    .filter((name) => !model.zones.some(({ reservoir }) => reservoir === name));
  const zones = source.zones.filter(({ reservoir }) => [...zonesOf, ...lacking].includes(reservoir));
  model.zones = model.zones.filter(({ reservoir }) => !zonesOf.includes(reservoir));

  const replaced = rules.map((rule) => counterparts.get(rule));
  const kept = parametersInUse({ ...model, rules: model.rules.filter((rule) => !replaced.includes(rule)) });
  const incoming = operationSubjects({ rules: [...rules], zones, parameters: [] });
  takeParameters(model, incoming, source.parameters, kept);

  model.zones.push(...zones);
  for (const rule of rules) {
    const own = counterparts.get(rule);
    const places = source.rules.map((each) => model.rules.findIndex((other) => other === counterparts.get(each)));
    const at = source.rules.indexOf(rule);
    const above = places.slice(0, at).findLast((place) => place >= 0);
    const below = places.slice(at).find((place) => place >= 0) ?? model.rules.length;
    rule.id = own?.id ?? unusedName(rule.id, (id) => model.rules.some((each) => each.id === id));
    if (own) model.rules[places[at]] = rule;
    else model.rules.splice(above === undefined ? below : above + 1, 0, rule);
    counterparts.set(rule, rule);
  }
  return incoming;
}
