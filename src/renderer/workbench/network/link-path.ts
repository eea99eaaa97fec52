import { NODE_SIZE, type Position } from './schematic.ts';

const { width: WIDTH, height: HEIGHT } = NODE_SIZE;
/** The length of a link by which water leaves the system. */
export const EXIT_LENGTH = 24;
/** From the middle of a box to the lane in which a link passes it. */
const LANE = WIDTH / 2 - 8;
/** The same, where the boxes in the way are of full width: the middle of the gap beside them. */
export const OUTER_LANE = WIDTH / 2 + 6;

/** An SVG path between two boxes. A link that would pass behind a third takes the lane at its side. */
export function linkPath(from: Position, to: Position | undefined, all: readonly Position[], lane = LANE): string {
  const [x, y] = [from.x + WIDTH / 2, from.y + HEIGHT];
  const standsBelow = (other: Position, bottom: number): boolean =>
    other !== to && other.y >= y && other.y < bottom && Math.abs(other.x - from.x) < WIDTH / 2;
  if (!to) {
    const isBlocked = all.some((other) => standsBelow(other, y + 2 * EXIT_LENGTH));
    return isBlocked ? `M${x + LANE - 14},${y - 6} q0,20 22,22` : `M${x},${y} v${EXIT_LENGTH}`;
  }
  const endX = to.x + WIDTH / 2;
  // Pumped water climbs to the left of the water that falls.
  if (to.y < from.y)
    return `M${x - 30},${from.y} C${x - 30},${from.y - 15} ${endX - 30},${to.y + HEIGHT + 15} ${endX - 30},${to.y + HEIGHT}`;
  const obstacles = all.filter((other) => standsBelow(other, to.y - HEIGHT / 2));
  const [startX, startY] =
    obstacles.length > 0 ? [x + lane, Math.max(...obstacles.map((other) => other.y)) + HEIGHT] : [x, y];
  const middle = (startY + to.y) / 2;
  // A lane outside the box is reached from its middle.
  const start =
    startX - x > WIDTH / 2
      ? `M${x},${y} C${x},${y + 15} ${startX},${y + 5} ${startX},${y + 30}`
      : `M${startX},${y - 4}`;
  return `${start} V${startY} C${startX},${middle} ${endX},${middle} ${endX},${to.y}`;
}
