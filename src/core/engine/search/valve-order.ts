/** A valve reads a level that is out of order as the one before it. A front gives such a level as it acts. */
import type { Model } from '../model/model.ts';
import { visitSubjects } from '../model/references.ts';
import { listSubjects } from '../model/subjects.ts';
import type { Value } from '../schema/values.ts';
import { decisionVariables } from './usage.ts';

/** A fixed level, or a tunable one by its place, with how far it may be raised. */
export type ValveLevel = number | { readonly place: number; readonly ceiling: number };

/** The levels of each valve, lowest first. */
export function listValveLevels(model: Model): ValveLevel[][] {
  const uses = new Map<string, number>();
  visitSubjects(listSubjects(model), model.parameters, (type, name) => {
    if (type === 'parameter') uses.set(name, (uses.get(name) ?? 0) + 1);
  });
  const variables = decisionVariables(model);
  function toValveLevel(value: Value): ValveLevel {
    if (typeof value === 'number') return value;
    const place = model.parameters.findIndex(({ name }) => name === value.name);
    // To raise a number that is read elsewhere too would change the policy.
    return { place, ceiling: uses.get(value.name) === 1 ? variables[place].max : -Infinity };
  }
  return model.rules.flatMap((rule) =>
    rule.kind === 'valve' && rule.enabled ? [[rule.lowest, rule.from, rule.to, rule.highest].map(toValveLevel)] : [],
  );
}

/** Raises each tunable level, in place, to the highest before it, unless that would pass its ceiling. */
export function orderValveLevels(parameters: number[], valves: readonly (readonly ValveLevel[])[]): number[] {
  for (const levels of valves) {
    let before = -Infinity;
    for (const level of levels) {
      before = Math.max(before, typeof level === 'number' ? level : parameters[level.place]);
      if (typeof level !== 'number' && before <= level.ceiling) parameters[level.place] = before;
    }
  }
  return parameters;
}
