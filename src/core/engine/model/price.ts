import type { Amount } from '../schema/values.ts';
import type { Model } from './model.ts';

/** For a MWh, where the project gives no price anywhere. A result that uses it says so. */
export const ASSUMED_PRICE = 30;

/** The project's price of energy. Until one is set, the first that it gives to a revenue objective or to exports. */
export function projectPrice({ price, objectives, dispatch }: Model): Amount | undefined {
  const ofRevenues = objectives.map((objective) => (objective.kind === 'revenue' ? objective.price : undefined));
  return [price, ...ofRevenues, dispatch?.exportPrice].find((each) => each !== undefined);
}

/** The positions of the objectives that leave their price to the project. */
export function unpricedObjectives({ objectives }: Model): number[] {
  return objectives.flatMap((objective, index) =>
    objective.kind === 'revenue' && objective.price === undefined ? index : [],
  );
}
