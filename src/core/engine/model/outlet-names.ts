import type { Reservoir } from '../schema/elements/index.ts';
import type { Model } from './model.ts';

/** Changes the name by which the rules of `model` and of its saved policies know each of a reservoir's outlets. */
export function renameOutletsInRules(
  model: Model,
  reservoir: Pick<Reservoir, 'name'>,
  names: ReadonlyMap<string, string>,
): void {
  for (const rule of [model, ...model.policies].flatMap(({ rules }) => rules)) {
    if ('outlet' in rule && rule.reservoir === reservoir.name) rule.outlet = names.get(rule.outlet) ?? rule.outlet;
  }
}
