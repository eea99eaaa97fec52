/** Gates that stand at an opening through a step, so that their flow follows the level. */
import type { Condition, Graph, Node, Operand } from '../../numerics/kernel.ts';
import type { Outlet } from '../schema/elements/index.ts';
import type { HeldGates, OpeningLaw, Stance } from '../scope/scope.ts';
import { WIDE_OPEN } from './gate-flow.ts';
import type { Outlets } from './outlets.ts';

/** A formula may have no value while its rule is not in force, and a weight of 0 would not hide that. */
function weighted(graph: Graph, node: Node, weight: Node): Node {
  return graph.select(graph.less(0, weight), graph.multiply(node, weight), 0);
}

/** A law that holds gates opens none by the level. */
export function holdingLaw(held: HeldGates): OpeningLaw {
  return { levels: [], openings: [], held };
}

/** Some gates of an outlet at an opening, after some that are wide open. The rest of those in service are shut. */
export function stancesOf(
  graph: Graph,
  outlets: Outlets,
  outlet: Outlet,
  opening: Node,
  count: Operand,
  wide: Operand = 0,
): Stance[] {
  const { inService } = outlets.gates(outlet);
  const first = graph.min(wide, inService);
  const second = graph.min(count, graph.subtract(inService, first));
  return [
    { outlet, opening: graph.node(WIDE_OPEN), count: first },
    { outlet, opening, count: second },
    { outlet, opening: graph.node(0), count: graph.subtract(graph.subtract(inService, first), second) },
  ].filter((stance) => graph.constantOf(stance.count) !== 0);
}

/** What the stances add to the flow over shut gates, at a level. `instead` puts them all at another opening. */
export function flowOfStances(
  graph: Graph,
  outlets: Outlets,
  stances: readonly Stance[],
  level: Node,
  instead?: number,
): Node {
  return graph.sum(
    stances.map(({ outlet, opening, count }) =>
      weighted(graph, outlets.gates(outlet).flow.added(level, instead ?? opening), count),
    ),
  );
}

/** The sum of some holdings, each times its weight. Stances that are alike are joined, so that the list stays short. */
export function blendHeld(
  graph: Graph,
  parts: readonly (readonly [HeldGates | undefined, Node])[],
): HeldGates | undefined {
  const given = parts.flatMap(([held, weight]) => (held && graph.constantOf(weight) !== 0 ? { ...held, weight } : []));
  if (given.length === 0) return undefined;
  const all = given.flatMap(({ stances, weight }) =>
    stances.map((each) => ({ ...each, count: weighted(graph, each.count, weight) })),
  );
  const alike = Map.groupBy(all, ({ outlet, opening }) => `${opening.id} ${outlet.name}`);
  const total = (key: 'turbines' | 'outlets'): Node =>
    graph.sum(given.map((each) => weighted(graph, each[key], each.weight)));
  return {
    stances: [...alike.values()].map((same) => ({ ...same[0], count: graph.sum(same.map(({ count }) => count)) })),
    turbines: total('turbines'),
    outlets: total('outlets'),
  };
}

export function isHolding(graph: Graph, held: HeldGates | undefined, inForce: Condition): Condition {
  return graph.and(inForce, graph.less(0, graph.sum(held?.stances.map(({ count }) => count) ?? [])));
}

/**
 * A rule's openings on top of what the lower rules left: the turbines keep their flow, and the gates of other outlets
 * their openings. `forTurbines` is what the lower rules release, as far as the turbines can take it.
 */
export function holdOver(
  graph: Graph,
  own: HeldGates,
  lower: (OpeningLaw & { inForce: Condition }) | undefined,
  forTurbines: Node,
): HeldGates {
  if (!lower?.held) return { ...own, turbines: forTurbines };
  const isLowerHolding = isHolding(graph, lower.held, lower.inForce);
  const stances = lower.held.stances.filter(({ outlet }) => own.stances.every((each) => each.outlet !== outlet));
  const kept = stances.map((each) => ({ ...each, count: graph.select(isLowerHolding, each.count, 0) }));
  return {
    ...own,
    stances: [...own.stances, ...kept],
    turbines: graph.select(isLowerHolding, lower.held.turbines, forTurbines),
  };
}

export function chooseLaw(graph: Graph, condition: Condition, yes: OpeningLaw, no: OpeningLaw): OpeningLaw {
  const { levels: either } = yes.levels.length > 0 ? yes : no;
  const levels = either.map((level, place) =>
    graph.select(condition, yes.levels.at(place) ?? level, no.levels.at(place) ?? level),
  );
  const openings = either.map((_, place) =>
    graph.select(condition, yes.openings.at(place) ?? 0, no.openings.at(place) ?? 0),
  );
  if (!yes.held && !no.held) return { levels, openings };
  const held = blendHeld(graph, [
    [yes.held, graph.select(condition, 1, 0)],
    [no.held, graph.select(condition, 0, 1)],
  ]);
  return { levels, openings, held };
}

/** Equal for two laws that are the same. */
export function lawKey({ levels, openings, held }: OpeningLaw): string {
  const stances = held?.stances.map(({ outlet, opening, count }) => [outlet.name, opening.id, count.id]);
  return JSON.stringify([[...levels, ...openings].map(({ id }) => id), stances, held?.turbines.id, held?.outlets.id]);
}
