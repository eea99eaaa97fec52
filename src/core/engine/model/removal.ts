/** These change a model in place. */
import type { Element } from '../schema/elements/index.ts';
import { leadPast } from './editing.ts';
import type { Model, Operation } from './model.ts';
import { createNetwork, type Network } from '../schema/network.ts';

function dropFromOperation(operation: Operation, name: string): void {
  operation.zones = operation.zones.filter(({ reservoir }) => reservoir !== name);
  operation.rules = operation.rules.filter((rule) => {
    if ('reservoir' in rule) return rule.reservoir !== name;
    if (!rule.reservoirs.includes(name)) return true;
    rule.reservoirs = rule.reservoirs.filter((each) => each !== name);
    if (rule.kind === 'shared-downstream') rule.weights = rule.weights.filter(({ reservoir }) => reservoir !== name);
    return rule.reservoirs.length > 0;
  });
}

/** A reservoir's plants, intakes, pumps, zones, rules and starting storages, and any element's records. Gives all that goes. */
export function dropWhatBelongsTo(model: Model, name: string): string[] {
  const belonging = model.elements.filter(
    (each) =>
      ((each.kind === 'plant' || each.kind === 'diversion') && each.reservoir === name) ||
      (each.kind === 'pump' && [each.from, each.to].includes(name)),
  );
  const gone = [name, ...belonging.map((each) => each.name)];
  model.elements = model.elements.filter((each) => !belonging.includes(each));
  for (const operation of [model, ...model.policies]) dropFromOperation(operation, name);
  for (const period of model.periods) period.storages = period.storages.filter(({ reservoir }) => reservoir !== name);
  model.observations = model.observations.filter(({ of }) => of.element === undefined || !gone.includes(of.element));
  for (const flood of model.floods ?? []) {
    flood.levels = flood.levels.filter(({ reservoir }) => reservoir !== name);
    flood.outages = flood.outages.filter(({ element }) => !gone.includes(element));
  }
  if (model.dispatch) {
    model.dispatch.levelLimits = model.dispatch.levelLimits.filter(({ reservoir }) => !gone.includes(reservoir));
    model.dispatch.flowLimits = model.dispatch.flowLimits.filter(({ element }) => !gone.includes(element));
  }
  return gone;
}

/** Where water goes once an element is gone. A reservoir may have led on only through its plant. */
export function onwardFrom(network: Network, element: Element): string | undefined {
  const onward =
    network.destinationOf(element) ?? network.plantsOn(element.name).find(({ to }) => to !== undefined)?.to;
  return onward === element.name ? undefined : onward;
}

/** What flowed into the element flows on to where it did. Whatever else names it shows as a problem. */
export function removeElement(model: Model, name: string): void {
  const network = createNetwork(model.elements);
  const element = network.find(name);
  if (!element) return;
  const onward = onwardFrom(network, element);
  const gone = dropWhatBelongsTo(model, name);
  model.elements = model.elements.filter((each) => each !== element);
  leadPast(model, name, onward);
  for (const scenario of model.scenarios) {
    scenario.without = scenario.without.filter((each) => !gone.includes(each));
    if (scenario.replay) scenario.replay = scenario.replay.filter((each) => !gone.includes(each));
    scenario.changes = scenario.changes.filter((change) => !gone.includes(change.element));
  }
}
