import { InputError } from '../../base/errors.ts';
import type { Operand } from '../../numerics/kernel.ts';
import { remember } from '../scope/clock.ts';
import { allProbes, foldProbe, knownProbe, mapProbe, type Probe } from '../scope/probe.ts';
import { objectivesProbe } from './objectives.ts';
import type { Prepared } from './prepare.ts';
import { describeWaterBodies, type SavedState } from './saved-state.ts';

/** The state at the end of a run. It should have been prepared with `continues`. */
export function stateProbe(prepared: Prepared): Probe<SavedState> {
  const { model, members, setting } = prepared;
  const { graph, memory, timeline } = setting.clock;
  if (members.length > 1)
    throw new InputError(
      `The run has ${members.length} members, and each ends in a state of its own. Only a single run can save one.`,
    );
  // Objectives can look back too, and say what they remember when they are built.
  objectivesProbe(prepared);

  const probes = new Map<number, Probe<number>>();
  function lastValue(operand: Operand): Probe<number> {
    const [node, known] = [graph.node(operand), graph.constantOf(operand)];
    if (known !== undefined) return knownProbe(known);
    return remember(probes, node.id, () => foldProbe(graph, 0, () => node));
  }
  const entries = [...memory.kept].map(([name, lists]) =>
    mapProbe(allProbes(lists.map((list) => allProbes(list().map(lastValue)))), (found): [string, number[][]] => [
      name,
      found.every((values) => values.join() === found[0].join()) ? [found[0]] : found,
    ]),
  );
  return mapProbe(allProbes(entries), (values) => ({
    time: timeline.instants[timeline.count],
    began: setting.unbroken?.began ?? timeline.instants[0],
    ...describeWaterBodies(model),
    values: Object.fromEntries(values),
  }));
}
