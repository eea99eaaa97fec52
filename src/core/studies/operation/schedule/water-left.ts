/** What the water is worth that a schedule leaves in the lakes, and on its way to them. */
import { sum } from '../../../base/arrays.ts';
import { ofKind, type Reach } from '../../../engine/model.ts';
import { feedsDirectly, type Basin } from '../basin.ts';
import { endCost } from '../costs.ts';
import { planeAt, type Plane } from '../envelope.ts';

export interface WaterLeft {
  readonly planes: readonly Plane[];
  /** By reach, money for each hm³: that of the next lake down, as it stands at the start. */
  readonly inReaches: readonly number[];
  /** What the lakes are worth at these storages, over what they are at the start. */
  gain(storages: readonly number[]): number;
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
