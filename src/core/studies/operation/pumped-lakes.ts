/**
 * The water values are trained without pumping, and take the lake of reversible units for a reserve that is never
 * filled again. Its water is worth what it is in the lake below, and what it makes on the way there.
 */
import { sum } from '../../base/arrays.ts';
import { isReversible, ofKind } from '../../engine/model.ts';
import type { Basin } from './basin.ts';
import type { Plane } from './envelope.ts';
import { productivities } from './productivity.ts';

/** The lakes that reversible units fill, each with the lake that they pump from. */
export function pumpedLakes({ network, stores }: Basin): { upper: number; lower: number }[] {
  const lake = (name?: string): number => stores.findIndex((store) => store.name === name);
  return ofKind(network.order, 'plant')
    .filter(isReversible)
    .map(({ reservoir, lakeBelow }) => ({ upper: lake(reservoir), lower: lake(lakeBelow) }));
}

/** Turns planes or cuts about the storages `starts`, where they keep their height. Power sells at `price`. */
export function withPumpedLakes(
  basin: Basin,
  planes: readonly Plane[],
  starts: readonly number[],
  price: number,
): readonly Plane[] {
  const fromBelow = pumpedLakes(basin).toReversed();
  if (fromBelow.length === 0) return planes;
  const energies = productivities(basin);
  return planes.map(([height, ...given]) => {
    const slopes = [...given];
    for (const { upper, lower } of fromBelow)
      slopes[upper] = slopes[lower] - Math.max(0, price) * (energies[upper] - energies[lower]);
    return [height + sum(starts.map((storage, lake) => (given[lake] - slopes[lake]) * storage)), ...slopes];
  });
}
