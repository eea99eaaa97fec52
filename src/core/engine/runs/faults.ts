import type { Problem } from '../../base/errors.ts';
import type { Condition } from '../../numerics/kernel.ts';
import { forEachSlot, listSubjects } from '../model/subjects.ts';
import type { Amount } from '../schema/values.ts';
import type { Probe } from '../scope/probe.ts';
import type { System } from '../simulation/system.ts';
import type { Prepared } from './prepare.ts';
import { watchProbe, type Watch } from './watch.ts';

const describe = (when: string): string =>
  `A formula has no value ${when}. Look for a division by zero or the root of a negative number.`;

/** By rule, whether it is in force at any of its reservoirs. */
export function conditionsInForce({ scope: { graph }, decisions }: System): Map<object, Condition> {
  const inForce = new Map<object, Condition>();
  for (const { entries, wanted } of decisions.values())
    entries.forEach(({ rule }, index) =>
      inForce.set(rule, graph.or(inForce.get(rule) ?? graph.truth(false), wanted.inForce[index])),
    );
  return inForce;
}

/**
 * Watches each formula itself, since a minimum or a comparison further on can turn its NaN into a number. A rule's
 * settings count only while it is in force. An objective's are seen only if its probe was made before this one.
 */
export function faultsProbe({ model, system }: Prepared): Probe<Problem[]> {
  const { scope } = system;
  const { graph } = scope;
  const anyOf = (conditions: Condition[]): Condition => conditions.reduce((a, b) => graph.or(a, b), graph.truth(false));
  const inForce = conditionsInForce(system);

  const watches: Watch[] = [];
  for (const subject of listSubjects(model)) {
    forEachSlot(subject, (slot) => {
      const nodes = scope.nodesOfFormula(slot.owner[slot.key] as Amount);
      const isUndefined = anyOf(nodes.map((node) => graph.not(graph.less(graph.unary('abs', node), Infinity))));
      const happens = graph.and(inForce.get(subject.owner) ?? graph.truth(true), isUndefined);
      watches.push({ place: slot, happens, describe });
      return true;
    });
  }
  return watchProbe(scope, watches);
}
