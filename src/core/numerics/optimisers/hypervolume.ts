import { range } from '../../base/arrays.ts';
import { normal, seedRandom } from '../statistics/random.ts';
import { toCost, type Direction } from './problem.ts';

type Point = readonly number[];

/** Each point's lead over the reference in every objective. A point without one in all of them covers nothing. */
function leadsOverReference(points: readonly Point[], reference: Point, directions?: readonly Direction[]): number[][] {
  return points
    .map((point) => point.map((value, axis) => toCost(directions?.[axis] ?? 'minimise', reference[axis] - value)))
    .filter((leads) => leads.every((lead) => lead > 0));
}

/** Sweeps down the third axis, keeping the staircase of the first two and its area. */
function volumeOfThree(boxes: Point[]): number {
  const order = boxes.toSorted((a, b) => b[2] - a[2]);
  const stairs: Point[] = [];
  let [area, volume] = [0, 0];
  order.forEach((box, index) => {
    // The stairs rise in x and fall in y.
    let right = stairs.findIndex((stair) => stair[0] >= box[0]);
    if (right < 0) right = stairs.length;
    let floor = stairs[right]?.[1] ?? 0;
    if (floor < box[1]) {
      let [left, edge] = [right, box[0]];
      for (; left > 0 && stairs[left - 1][1] <= box[1]; left--) {
        area += (edge - stairs[left - 1][0]) * (box[1] - floor);
        [edge, floor] = stairs[left - 1];
      }
      area += (edge - (stairs[left - 1]?.[0] ?? 0)) * (box[1] - floor);
      stairs.splice(left, right - left + Number(stairs[right]?.[0] === box[0]), box);
    }
    volume += area * (box[2] - (order[index + 1]?.[2] ?? 0));
  });
  return volume;
}

function outermost(boxes: Point[]): Point[] {
  let kept: Point[] = [];
  const within = (inner: Point, outer: Point): boolean => inner.every((side, axis) => side <= outer[axis]);
  for (const box of boxes)
    if (!kept.some((other) => within(box, other))) kept = [...kept.filter((other) => !within(other, box)), box];
  return kept;
}

/** The union of boxes with a corner at the origin: each adds what the taller ones leave (While, Bradstreet, Barone). */
function unionVolume(boxes: Point[], size: number): number {
  if (size <= 3) return volumeOfThree(boxes.map((box) => [box[0], box[1] ?? 1, box[2] ?? 1]));
  const order = boxes.toSorted((a, b) => b[size - 1] - a[size - 1]);
  return order.reduce((volume, box, index) => {
    const base = box.slice(0, -1);
    const overlaps = order.slice(0, index).map((other) => base.map((side, axis) => Math.min(side, other[axis])));
    const own = base.reduce((product, side) => product * side) - unionVolume(outermost(overlaps), size - 1);
    return volume + box[size - 1] * own;
  }, 0);
}

/** Exact. Its time grows steeply with the number of objectives: see `estimateHypervolume`. */
export function hypervolume(points: readonly Point[], reference: Point, directions?: readonly Direction[]): number {
  return unionVolume(leadsOverReference(points, reference, directions), reference.length);
}

/**
 * The volume in polar form (Deng and Zhang): how far the front reaches along rays from the reference, to the power of
 * the number of objectives. The rays are always the same, so a better front never gets a lower estimate. It is
 * measured against the unit cube on those rays, and is closest for objectives scaled to about that.
 */
export function estimateHypervolume(points: readonly Point[], reference: Point, rays = 1000): number {
  const size = reference.length;
  const leads = Float64Array.from(leadsOverReference(points, reference).flat());
  const random = seedRandom(0);
  let [front, cube] = [0, 0];
  for (let ray = 0; ray < rays; ray++) {
    const direction = range(size).map(() => Math.abs(normal(random)));
    const length = Math.hypot(...direction);
    const inverse = Float64Array.from(direction, (component) => length / component);
    let farthest = 0;
    for (let at = 0; at < leads.length; at += size) {
      let reach = Infinity;
      for (let axis = 0; axis < size && reach > farthest; axis++)
        reach = Math.min(reach, leads[at + axis] * inverse[axis]);
      if (reach > farthest) farthest = reach;
    }
    front += farthest ** size;
    cube += Math.min(...inverse) ** size;
  }
  return front / cube;
}
