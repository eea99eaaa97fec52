/** A plant's efficiency with the best number of units, and the flow that yields a power, as tables. */
import { range } from '../../base/arrays.ts';
import { interpolate, type Cells } from '../../numerics/kernel.ts';
import type { Plant } from '../schema/elements/index.ts';
import { createRecentCache } from './recent.ts';

/** Flows are fractions of the plant's full flow, and a yield is such a flow times its efficiency. */
export interface EfficiencyTables {
  readonly flowCells: number;
  readonly efficiencyByFlow: Cells;
  readonly runningByFlow: Cells;
  readonly flowByYield: Cells;
  /** The yield at the end of the table `flowByYield`. */
  readonly topYield: number;
}

export const YIELD_CELLS = 512;

function cellsFrom(lines: readonly (readonly [start: number, end: number])[]): Cells {
  return {
    value: Float64Array.from(lines, ([start]) => start),
    rise: Float64Array.from(lines, ([start, end]) => end - start),
  };
}

/** One run of cells for each of `inService`, a number of units that can run. */
function tabulate(plant: Plant, inService: readonly number[]): EfficiencyTables {
  const { units, minimumLoad } = plant;
  const curve = { x: plant.efficiency.map(([load]) => load), y: plant.efficiency.map(([, value]) => value) };
  const efficiencyOf = (flow: number, running: number): number => interpolate(curve, (flow * units) / running);
  // Cell borders fall on every twentieth of a unit's load, where the curves have their kinks and jumps.
  const flowCells = 20 * units * Math.ceil(12 / units);

  const families = inService.map((most) =>
    range(flowCells).map((cell) => {
      const [from, to] = [cell / flowCells, (cell + 1) / flowCells];
      const fewest = Math.ceil(to * units - 1e-9);
      const allowed = range(most + 1).filter((count) => count >= fewest && to * units > count * minimumLoad - 1e-9);
      const middle = (from + to) / 2;
      const running = allowed.reduce(
        (best, count) => (efficiencyOf(middle, count) > efficiencyOf(middle, best) ? count : best),
        allowed[0] ?? fewest,
      );
      const yieldAt = (flow: number): number => flow * efficiencyOf(flow, running);
      return { from, to, running, yieldAt, possible: allowed.length > 0 };
    }),
  );
  const topYield = Math.max(1e-9, ...families.map((cells) => Math.max(...cells.map(({ to, yieldAt }) => yieldAt(to)))));

  const flowLines = families.flatMap((all) => {
    const cells = all.filter(({ possible }) => possible);
    const best = cells.reduce((top, cell) => (cell.yieldAt(cell.to) > top.yieldAt(top.to) ? cell : top), cells[0]);
    let index = 0;
    return range(YIELD_CELLS).map((row): [number, number] => {
      const [low, high] = [(row * topYield) / YIELD_CELLS, ((row + 1) * topYield) / YIELD_CELLS];
      if (!best || low >= best.yieldAt(best.to)) return [best?.to ?? 0, best?.to ?? 0];
      // Both ends use the same number of units, so that no flow falls in the dip where one more has just started.
      while (cells[index] !== best && cells[index].yieldAt(cells[index].to) < high) index++;
      const { to, running, yieldAt } = cells[index];
      const least = (running * minimumLoad) / units;
      const solve = (wanted: number): number => {
        let [below, above] = [least, Math.max(least, to)];
        if (yieldAt(below) >= wanted) return below;
        for (let halving = 0; halving < 30; halving++) {
          const middle = (below + above) / 2;
          if (yieldAt(middle) < wanted) below = middle;
          else above = middle;
        }
        return above;
      };
      // Past the top the line goes on, and the caller stops it at the full flow of the units in service.
      const reached = Math.min(high, yieldAt(to));
      const start = solve(low);
      return [start, start + ((solve(reached) - start) * (high - low)) / (reached - low)];
    });
  });

  const efficiencyLines = families
    .flat()
    .map(({ from, to, running }) => [efficiencyOf(from, running), efficiencyOf(to, running)] as const);
  return {
    flowCells,
    efficiencyByFlow: cellsFrom(efficiencyLines),
    runningByFlow: cellsFrom(families.flat().map(({ running }) => [running, running])),
    flowByYield: cellsFrom(flowLines),
    topYield,
  };
}

const recentTables = createRecentCache<EfficiencyTables>();

export function efficiencyTables(plant: Plant, inService: readonly number[]): EfficiencyTables {
  return recentTables([plant.units, plant.minimumLoad, plant.efficiency, inService], () => tabulate(plant, inService));
}
