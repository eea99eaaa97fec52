/** What the water is worth that a schedule leaves in the lakes, and on its way to them. */
import { sum } from '../../../base/arrays.ts';
import { isReversible, ofKind, type Reach } from '../../../engine/model.ts';
import { feedsDirectly, type Basin } from '../basin.ts';
import { endCost } from '../costs.ts';
import { planeAt, type Plane } from '../envelope.ts';
import { productivities } from '../productivity.ts';
import { lakeIndex } from './heads.ts';

export interface WaterLeft {
  readonly planes: readonly Plane[];
  /** By reach, money for each hm³: that of the next lake down, as it stands at the start. */
  readonly inReaches: readonly number[];
  /** What the lakes are worth at these storages, over what they are at the start. */
  gain(storages: readonly number[]): number;
}

/** The lakes that reversible units fill, each with the lake that they pump from. */
export function pumpedLakes(basin: Basin): { upper: number; lower: number }[] {
  return ofKind(basin.network.order, 'plant')
    .filter(isReversible)
    .map(({ reservoir, lakeBelow }) => ({ upper: lakeIndex(basin, reservoir), lower: lakeIndex(basin, lakeBelow) }));
}

/**
 * The water values know nothing of reversible units, and take their lake for a reserve that is never filled again.
 * Its water is worth what it is in the lake below, and what it makes on the way there at `price`.
 */
export function withPumpedLakes(
  basin: Basin,
  planes: readonly Plane[],
  starts: readonly number[],
  price: number,
): Plane[] {
  const energies = productivities(basin);
  return planes.map(([height, ...given]) => {
    const slopes = [...given];
    for (const { upper, lower } of pumpedLakes(basin).toReversed())
      slopes[upper] = slopes[lower] - Math.max(0, price) * (energies[upper] - energies[lower]);
    return [height + sum(starts.map((storage, lake) => (given[lake] - slopes[lake]) * storage)), ...slopes];
  });
}

export function valueWaterLeft(basin: Basin, planes: readonly Plane[], starts: readonly number[]): WaterLeft {
  const atStart = endCost(planes, starts);
  const [, ...slopes] = planes.find((plane) => planeAt(plane, starts) === atStart) ?? [0];
  const inNextLake = (reach: Reach): number =>
    -sum(slopes.filter((_, lake) => feedsDirectly(basin, reach.name, basin.stores[lake].name)).slice(0, 1));
  return {
    planes,
    inReaches: ofKind(basin.model.elements, 'reach').map(inNextLake),
    gain: (storages) => atStart - endCost(planes, storages),
  };
}
