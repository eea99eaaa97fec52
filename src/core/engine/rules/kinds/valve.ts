import { lookUpComputed, type Condition, type Graph, type Node } from '../../../numerics/kernel.ts';
import { field } from '../../schema/fields.ts';
import type { Pool } from '../../scope/scope.ts';
import { defineRule } from '../definition.ts';

// Backward Euler never overshoots, however small the lake. It is only first order, so a step is cut into parts.
const SUBSTEPS = 4;
const ROUNDS = 4;
/** hm³: enough to be past a jump in the opening. */
const JUST_ABOVE = 1e-6;

/** A storage, and the water that leads to it: itself, and what drains from it in a sub-step. */
interface Point {
  readonly storage: Node;
  readonly water: Node;
}

function either(graph: Graph, condition: Condition, a: Point, b: Point): Point {
  return { storage: graph.select(condition, a.storage, b.storage), water: graph.select(condition, a.water, b.water) };
}

/** The storage that some water leads to. Between two corners the relation is smooth, so a few secants do. */
function solve(graph: Graph, corners: readonly Point[], pointAt: (storage: Node) => Point, water: Node): Node {
  const isBelow = (point: Point): Condition => graph.lessOrEqual(point.water, water);
  const undrained = pointAt(water);
  let low = corners.reduce((best, corner) => either(graph, isBelow(corner), corner, best), undrained);
  let high = corners.reduceRight(
    (best, corner) =>
      either(graph, graph.and(graph.not(isBelow(corner)), graph.less(corner.storage, water)), corner, best),
    undrained,
  );
  const along = (a: Point, b: Point): Node => {
    const rise = graph.subtract(b.water, a.water);
    const part = graph.select(
      graph.less(0, graph.unary('abs', rise)),
      graph.divide(graph.subtract(water, a.water), rise),
      0,
    );
    return graph.add(a.storage, graph.multiply(part, graph.subtract(b.storage, a.storage)));
  };
  let guess = along(low, high);
  let before: Point | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    const point = pointAt(guess);
    const replaced = either(graph, isBelow(point), low, high);
    [low, high] = [either(graph, isBelow(point), point, low), either(graph, isBelow(point), high, point)];
    const secant = along(point, before ?? replaced);
    const isInside = graph.and(graph.lessOrEqual(low.storage, secant), graph.lessOrEqual(secant, high.storage));
    [guess, before] = [graph.select(isInside, secant, along(low, high)), point];
  }
  return guess;
}

/** The storage above which water leaves at once, whatever the valve does. */
function brimOf({ reservoir: { outlets, crestLevel }, storageAt, fullStorage }: Pool): Node | undefined {
  if (outlets.some(({ type }) => type === (crestLevel === undefined ? 'spillway' : 'overtopping'))) return undefined;
  return crestLevel === undefined ? fullStorage : storageAt(crestLevel);
}

export const valve = defineRule({
  kind: 'valve',
  title: 'Valve opening by level',
  group: 'Releases',
  help: 'Opens the gated outlets by the level as it moves within the step, so that a small lake does not swing. A level below the one before it counts as that one.',
  needs: 'gates',
  belongsLast: true,
  fields: {
    lowest: field.value('Closed at', 'level'),
    opening: field.value('Usual opening', 'fraction', { min: 0, max: 1 }),
    from: field.value('Usual opening from', 'level'),
    to: field.value('Usual opening up to', 'level'),
    highest: field.value('Fully open at', 'level'),
  },
  sentence:
    'Keep the outlets closed at {lowest}, open them to {opening} at {from}, hold that up to {to}, and open them fully at {highest}.',
  create({ geometry: { minimumLevel, topLevel } }) {
    const at = (share: number): number => Number((minimumLevel + share * (topLevel - minimumLevel)).toFixed(2));
    return { lowest: at(0), opening: 0.3, from: at(0.3), to: at(0.8), highest: at(1) };
  },
  direct(rule, pool, scope) {
    const { graph } = scope;
    // A level that a search has put out of order counts as the one before it.
    const levels = [rule.lowest, rule.from, rule.to, rule.highest].map((level) => scope.value(level));
    for (let index = 1; index < levels.length; index++) levels[index] = graph.max(levels[index], levels[index - 1]);
    const openings = [0, scope.value(rule.opening), scope.value(rule.opening), 1];
    const flowAt = (storage: Node): Node =>
      graph.multiply(lookUpComputed(graph, levels, openings, pool.levelAt(storage)), pool.gateFlowAt(storage));

    const drained = (flow: Node): Node => graph.multiply(flow, scope.volumeOf(1 / SUBSTEPS));
    const hasSpillway = pool.reservoir.outlets.some(({ type }) => type === 'spillway');
    const spilled = (storage: Node): Node => (hasSpillway ? drained(pool.freeFlowAt(storage)) : graph.node(0));
    const point = (storage: Node, flow: Node): Point => ({
      storage,
      water: graph.sum([storage, drained(flow), spilled(storage)]),
    });
    const corners = levels.map((level, index) => {
      const storage = pool.storageAt(level);
      return point(storage, graph.multiply(openings[index], pool.gateFlowAt(storage)));
    });

    const brim = brimOf(pool);
    const gain = graph.subtract(graph.subtract(pool.water, scope.volumeOf(pool.bypass)), pool.storage);
    let [storage, passed] = [pool.storage, graph.node(0)];
    for (let substep = 0; substep < SUBSTEPS; substep++) {
      const water = graph.add(storage, graph.multiply(gain, 1 / SUBSTEPS));
      storage = solve(graph, corners, (each) => point(each, flowAt(each)), water);
      let volume = graph.excess(graph.subtract(water, storage), spilled(storage));
      if (brim) {
        storage = graph.min(storage, brim);
        volume = graph.min(volume, drained(flowAt(graph.add(brim, JUST_ABOVE))));
      }
      passed = graph.add(passed, volume);
    }
    return { limit: 'exactly', measure: 'flow', value: graph.add(pool.bypass, scope.flowOf(passed)) };
  },
});
