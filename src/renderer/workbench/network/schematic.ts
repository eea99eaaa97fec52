/** The network as nodes and links, and the edits that a gesture on it means. */
import dagre from '@dagrejs/dagre';
import { extent } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { createNetwork, findLoop, outletsElsewhere, type Element, type Model } from '../../../core/engine/model.ts';

export const NODE_SIZE = { width: 136, height: 54 };

export interface Link {
  readonly from: string;
  readonly to: string;
  readonly kind: 'river' | 'intake' | 'outlet' | 'return' | 'pump';
}

export function listLinks(elements: readonly Element[]): Link[] {
  const network = createNetwork(elements);
  const link = (from: string | undefined, to: string | undefined, kind: Link['kind']): Link[] =>
    from !== undefined && to !== undefined && network.find(from) && network.find(to) ? [{ from, to, kind }] : [];
  return elements.flatMap((element) => {
    const { name } = element;
    if (element.kind === 'pump') return [...link(element.from, name, 'pump'), ...link(name, element.to, 'pump')];
    // Spill joins the turbine flow below the plant, so one line through the plant stands for both.
    const isThroughPlant = network.plantsOn(name).some((plant) => network.destinationOf(plant) === element.to);
    const elsewhere = element.kind === 'reservoir' ? outletsElsewhere(element).map(({ to }) => to) : [];
    const sendsNothing =
      element.kind === 'diversion' &&
      element.reservoir !== undefined &&
      element.to === undefined &&
      (element.returned === 0 || element.returnTo !== undefined);
    return [
      ...[...new Set(elsewhere)].flatMap((to) => link(name, to, 'outlet')),
      ...(isThroughPlant || sendsNothing ? [] : link(name, network.destinationOf(element), 'river')),
      ...(element.kind === 'plant' || element.kind === 'diversion' ? link(element.reservoir, name, 'intake') : []),
      ...(element.kind === 'diversion' && element.returnTo !== element.to
        ? link(name, element.returnTo, 'return')
        : []),
    ];
  });
}

export type Position = { x: number; y: number };

/** Upstream at the top. */
function arrange(elements: readonly Element[]): Position[] {
  const graph = new dagre.graphlib.Graph().setGraph({ nodesep: 12, ranksep: 30 }).setDefaultEdgeLabel(() => ({}));
  const nodeIds = new Map(elements.map(({ name }, index) => [name, String(index)]));
  elements.forEach((_, index) => graph.setNode(String(index), { ...NODE_SIZE }));
  for (const { from, to, kind } of listLinks(elements)) {
    const ends = [nodeIds.get(from) ?? '', nodeIds.get(to) ?? ''];
    // A pump lifts water against the river, and is drawn between the two reservoirs.
    graph.setEdge(ends[kind === 'pump' ? 1 : 0], ends[kind === 'pump' ? 0 : 1]);
  }
  dagre.layout(graph);
  return elements.map((_, index) => {
    const { x = 0, y = 0 } = graph.node(String(index));
    return { x: Math.round(x), y: Math.round(y) };
  });
}

/** Automatic until the user moves one. After that, a new element stands beside the first that it is linked to. */
export function layOutElements(elements: readonly Element[]): Position[] {
  if (elements.every(({ position }) => !position)) return arrange(elements);
  const links = listLinks(elements);
  const placed = new Map(elements.flatMap(({ name, position }) => (position ? [[name, position] as const] : [])));
  const isTaken = ({ x, y }: Position): boolean =>
    [...placed.values()].some(
      (other) => Math.abs(other.x - x) < NODE_SIZE.width && Math.abs(other.y - y) < NODE_SIZE.height,
    );
  return elements.map(({ name, position }) => {
    if (position) return position;
    const link = links.find(({ from, to }) => (from === name && placed.has(to)) || (to === name && placed.has(from)));
    const anchor = (link && placed.get(link.from === name ? link.to : link.from)) ?? [...placed.values()][0];
    const place = { x: anchor.x, y: anchor.y + (link?.from === name ? -78 : 78) };
    while (isTaken(place)) place.x += NODE_SIZE.width + 18;
    placed.set(name, place);
    return place;
  });
}

export function boundingBox(positions: readonly Position[]): Position & typeof NODE_SIZE {
  const [left, right] = extent(positions.map(({ x }) => x));
  const [top, bottom] = extent(positions.map(({ y }) => y));
  return { x: left, y: top, width: right - left + NODE_SIZE.width, height: bottom - top + NODE_SIZE.height };
}

export function connect(model: Model, fromIndex: number, toIndex: number): void {
  const [from, to] = [model.elements[fromIndex], model.elements[toIndex]];
  if (to.kind === 'inflow') throw new InputError(`Nothing can flow into the inflow “${to.name}”.`);
  if ((to.kind === 'pump' && from.kind !== 'reservoir') || (from.kind === 'pump' && to.kind !== 'reservoir')) {
    throw new InputError('A pump joins two reservoirs.');
  }
  if (to.kind === 'pump') to.from = from.name;
  else if (to.kind === 'plant' && from.kind === 'reservoir') {
    to.reservoir = from.name;
    if (from.to === to.name) from.to = to.to;
  } else {
    // A link drawn from the plant of a reservoir that leads nowhere yet takes the spill along.
    const reservoir = from.kind === 'plant' ? model.elements.find(({ name }) => name === from.reservoir) : undefined;
    const source = reservoir && reservoir.to === undefined && from.to === undefined ? reservoir : from;
    source.to = to.kind === 'plant' ? (to.reservoir ?? to.name) : to.name;
  }
  const loop = findLoop(createNetwork(model.elements));
  if (loop)
    throw new InputError(`Water would flow in a circle: ${loop.join(' → ')}. Use a pump to send water back up.`);
}

export function disconnect(model: Model, { from, to, kind }: Link): void {
  const [source, target] = [from, to].map((name) => model.elements.find((element) => element.name === name));
  if (kind === 'pump') throw new InputError('A pump needs both of its reservoirs. Choose others, or delete the pump.');
  if (kind === 'intake' && (target?.kind === 'plant' || target?.kind === 'diversion')) target.reservoir = undefined;
  else if (kind === 'return' && source?.kind === 'diversion') source.returnTo = undefined;
  else if (kind === 'outlet' && source?.kind === 'reservoir') {
    for (const outlet of source.outlets) if (outlet.to === to) outlet.to = undefined;
  } else {
    const reservoir =
      source?.kind === 'plant' ? model.elements.find(({ name }) => name === source.reservoir) : undefined;
    for (const each of [source, reservoir]) if (each && each.kind !== 'pump' && each.to === to) each.to = undefined;
  }
}
