import { refuseProblems } from '../../base/errors.ts';
import { checkStructure } from '../model/checks/structure.ts';
import type { NamedQuantity } from '../schema/derived-series.ts';
import { freeName, namesOf } from '../model/editing.ts';
import { LIMITS } from '../schema/limits.ts';
import type { Model, Operation } from '../model/model.ts';
import { findUses } from '../model/references.ts';
import { choose, pickOperation, withPolicy } from '../model/scenario.ts';

/** `wanted`, or that with the first free number after it. */
export function freePolicyName({ policies }: Pick<Model, 'policies'>, wanted: string): string {
  return freeName(wanted.slice(0, LIMITS.nameLength - 4), namesOf(policies));
}

export function withSavedPolicy(model: Model, wanted: string, operation: Operation): Model {
  return { ...model, policies: [...model.policies, { name: freePolicyName(model, wanted), ...operation }] };
}

/** Undo ends with the window, so rules that an adoption replaces are kept as a policy, unless one holds them already. */
export function withOutgoingKept(before: Model, after: Model): Model {
  const outgoing = pickOperation(before);
  const isKept = [after, ...after.policies].some(
    (each) => JSON.stringify(pickOperation(each)) === JSON.stringify(outgoing),
  );
  return isKept ? after : withSavedPolicy(after, 'Before adopting', outgoing);
}

/** The operation as the current rules, or as the policy of the scenario that it was searched for. */
export function withAdopted(
  model: Model,
  series: readonly NamedQuantity[],
  operation: Operation,
  scenario?: string,
): Model {
  if (scenario !== undefined) {
    const chosen = choose(model.scenarios, scenario, 'scenario');
    const policy = freePolicyName(model, chosen.name);
    const scenarios = model.scenarios.map((each) => (each === chosen ? { ...each, policy } : each));
    return { ...withSavedPolicy(model, policy, operation), scenarios };
  }
  const adopted = withPolicy(model, operation);
  const isKept = ({ name }: { name: string }, index: number): boolean =>
    index < operation.parameters.length || findUses(adopted, 'parameter', name).length > 0;
  const result = { ...adopted, parameters: adopted.parameters.filter(isKept) };
  // The system may have changed since the search, and no longer have what these rules name.
  refuseProblems(
    checkStructure(result, series).problems.filter(({ path }) => ['rules', 'zones'].includes(`${path?.[0]}`)),
  );
  return withOutgoingKept(model, result);
}
