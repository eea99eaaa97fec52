/** Heads are not linear, so a programme takes them from a likely course of the lakes, and is then laid again. */
import { required } from '../../../base/errors.ts';
import { currentValue } from '../../../engine/model.ts';
import type { Plant } from '../../../engine/model.ts';
import { tailwaterRating } from '../../../engine/simulation.ts';
import { interpolate } from '../../../numerics/kernel.ts';
import type { Basin } from '../basin.ts';

export interface LikelyStep {
  /** By reservoir, at the start and at the end. */
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  /** By plant or pump. Its power is net of pumping, and `beside` is the outflow that does not pass it. */
  readonly machines: ReadonlyMap<string, Record<'flow' | 'beside' | 'pumped' | 'power', number>>;
}

export const lakeIndex = ({ stores }: Basin, name: string | undefined): number =>
  stores.findIndex((store) => store.name === name);

export function levelAtStart(basin: Basin, { starts }: LikelyStep, reservoir: string | undefined): number {
  const lake = lakeIndex(basin, reservoir);
  return required(basin.stores[lake], `reservoir ${reservoir}`).geometry.levelAt(starts[lake]);
}

/** Metres of level for each hm³, about a storage. */
export function levelPerVolume({ stores }: Basin, lake: number, storage: number): number {
  const { geometry, floor, full } = stores[lake];
  const half = Math.max(1e-9, 0.01 * (full - floor));
  return (geometry.levelAt(storage + half) - geometry.levelAt(storage - half)) / (2 * half);
}

export const followsLakeBelow = ({ lakeBelow, tailwaterFrom }: Plant): boolean =>
  lakeBelow !== undefined && tailwaterFrom !== 'rating';

export const headLossAt = ({ model }: Basin, plant: Plant, flow: number): number =>
  currentValue(plant.headLoss, model.parameters) * (flow / plant.fullFlow) ** 2;

/** A plant's net head by its flow. The plant has its totals: see `wholePlant`. */
export function netHeadByFlow(basin: Basin, plant: Plant, likely: LikelyStep): (flow: number) => number {
  const lake = lakeIndex(basin, plant.reservoir);
  const headwater =
    lake < 0 ? plant.headwater : basin.stores[lake].geometry.levelAt((likely.starts[lake] + likely.ends[lake]) / 2);
  const beside = likely.machines.get(plant.name)?.beside ?? 0;
  const below = followsLakeBelow(plant) ? levelAtStart(basin, likely, plant.lakeBelow) : -Infinity;
  const rating = tailwaterRating(plant);
  const hasRating = !followsLakeBelow(plant) || plant.tailwaterFrom === 'higher';
  return (flow) => {
    const tailwater = Math.max(below, hasRating ? interpolate(rating, flow + beside) : -Infinity);
    return Math.max(0, headwater - tailwater - headLossAt(basin, plant, flow));
  };
}
