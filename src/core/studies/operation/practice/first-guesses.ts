/** Releases from which the search for the best begins. They come from a plain water balance, and the simulator judges them. */
import { extent, range } from '../../../base/arrays.ts';
import type { Timeline } from '../../../base/time.ts';
import { DAY_VOLUME } from '../../../base/units.ts';
import type { Store } from '../basin.ts';
import { meanOfSteps } from '../morning/dam-settings.ts';
import type { DamCourse } from './course.ts';

const CAPS = 40;
/** Shares of the useful storage that are kept free, for what the lake does within a block. */
const MARGINS = [0, 0.03, 0.1, 0.25];

/**
 * The rules' outflow by block, cut off at each of a range of caps. Ahead of the peak, the lake is drawn down as late
 * as it can be, and just far enough to hold what is cut off. `edges` are the steps at which the blocks begin.
 */
export function cappedOutflows(
  { geometry, floor, full }: Store,
  rules: DamCourse,
  timeline: Timeline,
  edges: readonly number[],
): number[][] {
  const storages = edges.map((step) => geometry.storageAt(rules.level[step - 1] ?? rules.startLevel));
  const blocks = range(edges.length - 1).map((block) => {
    const [from, to] = [edges[block], edges[block + 1]];
    const volumeOfFlow = DAY_VOLUME * timeline.days.subarray(from, to).reduce((total, days) => total + days, 0);
    const outflow = meanOfSteps(timeline, rules.outflow, from, to);
    return { volumeOfFlow, outflow, inflow: outflow + (storages[block + 1] - storages[block]) / volumeOfFlow };
  });
  function under(cap: number, ceiling: number): number[] {
    const highest = [...storages];
    for (let block = blocks.length - 1; block >= 0; block--) {
      const { inflow, volumeOfFlow } = blocks[block];
      highest[block] = Math.min(ceiling, highest[block + 1] + (cap - inflow) * volumeOfFlow);
    }
    let storage = storages[0];
    return blocks.map(({ inflow, outflow, volumeOfFlow }, block) => {
      const aim = Math.min(highest[block + 1], storages[block + 1]);
      const release = Math.min(cap, Math.max(outflow, inflow + (storage - aim) / volumeOfFlow));
      storage += (inflow - release) * volumeOfFlow;
      return release;
    });
  }
  const [peak, top] = [extent(rules.outflow)[1], Math.max(full, ...storages)];
  return MARGINS.flatMap((margin) =>
    range(CAPS).map((step) => under((peak * (step + 1)) / CAPS, top - margin * (full - floor))),
  );
}
