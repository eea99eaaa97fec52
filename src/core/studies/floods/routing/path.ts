/** The path that a flood takes across a rule's diagram. */
import { floodSize } from '../../../engine/floods.ts';
import { createNetwork, type Contents, type LakePath } from '../../../engine/model.ts';
import type { FloodLine } from './hydrographs.ts';
import { resolveFlood } from './request.ts';
import { routeFlood } from './route.ts';

export function lakePath(lines: readonly FloodLine[], reservoir: string, name: string): LakePath {
  const [inflow, outflow, level] = ['inflow', 'outflow', 'level'].map(
    (label) =>
      lines.find((line) => line.element === reservoir && line.part === undefined && line.label === label)?.values ?? [],
  );
  return { name, inflow, outflow, level };
}

/** Of the saved flood with the highest peak, among those that reach the reservoir. */
export function greatestSavedPath(contents: Contents, reservoir: string): LakePath | undefined {
  const network = createNetwork(contents.model.elements);
  const flood = (contents.model.floods ?? [])
    .filter(({ hydrographs }) => hydrographs.some(({ inflow }) => network.below(inflow).has(reservoir)))
    .sort((a, b) => floodSize(b).peak - floodSize(a).peak)
    .at(0);
  return flood && lakePath(routeFlood(resolveFlood(contents, { flood })).lines, reservoir, flood.name);
}
