import type { Reservoir } from '../schema/elements/index.ts';
import type { Model } from './model.ts';

/** Changes the name by which the rules, the saved policies and the floods of `model` know each of a reservoir's outlets. */
export function renameOutletReferences(
  model: Model,
  reservoir: Pick<Reservoir, 'name'>,
  names: ReadonlyMap<string, string>,
): void {
  for (const rule of [model, ...model.policies].flatMap(({ rules }) => rules)) {
    if ('outlet' in rule && rule.reservoir === reservoir.name) rule.outlet = names.get(rule.outlet) ?? rule.outlet;
  }
  for (const outage of (model.floods ?? []).flatMap(({ outages }) => outages)) {
    if (outage.outlet !== undefined && outage.element === reservoir.name)
      outage.outlet = names.get(outage.outlet) ?? outage.outlet;
  }
}
