import { ofKind, type Element, type Plant } from './elements/index.ts';
import { returnsToOwnLake } from './users.ts';
import { installedPower, wholePlant } from './units.ts';

/** How the elements connect. A pump is no link here: it acts on the state at the start of a step. */
export interface Network {
  readonly elements: readonly Element[];
  find(name: string | undefined): Element | undefined;
  /** Every element after all that flow into it. Those on or below a loop are missing. */
  readonly order: readonly Element[];
  /** The elements that this one's water goes to directly. */
  next(element: Element): Element[];
  /** All that this one's water can reach. */
  below(name: string): ReadonlySet<string>;
  /** With their totals filled in: see `wholePlant`. */
  plantsOn(reservoir: string): readonly Plant[];
  /** The name of the element that takes this one's main outflow. */
  destinationOf(element: Element): string | undefined;
  /** MW installed at and below an element. */
  powerBelow(name: string): number;
}

/** The elements named in `late` come as late in the order as they can. */
export function createNetwork(elements: readonly Element[], late: ReadonlySet<string> = new Set()): Network {
  const byName = new Map(elements.map((element) => [element.name, element]));
  const find = (name: string | undefined): Element | undefined => (name === undefined ? undefined : byName.get(name));
  const plants = ofKind(elements, 'plant');
  const drawingFrom = (reservoir: string): Plant[] => plants.filter((plant) => plant.reservoir === reservoir);
  const plantsOn = (reservoir: string): Plant[] => drawingFrom(reservoir).map(wholePlant);
  const users = ofKind(elements, 'diversion');
  const fed = new Set(elements.map(({ to }) => to));
  /** A plant, and an intake that stands in no river, send their water where their reservoir does. */
  function destinationOf(element: Element): string | undefined {
    const isOnLake = element.kind === 'plant' || (element.kind === 'diversion' && !fed.has(element.name));
    return element.to ?? (isOnLake ? find(element.reservoir)?.to : undefined);
  }

  function next(element: Element): Element[] {
    if (element.kind === 'pump') return [];
    const names = new Set([
      destinationOf(element),
      element.kind === 'diversion' && !returnsToOwnLake(element) ? element.returnTo : undefined,
    ]);
    if (element.kind === 'reservoir') for (const { to } of element.outlets) names.add(to);
    const own = element.kind === 'reservoir' ? drawingFrom(element.name) : [];
    const intakes = users.filter(({ reservoir }) => reservoir === element.name);
    return [...new Set([...own, ...[...names].flatMap((name) => find(name) ?? []), ...intakes])];
  }

  const links = new Map(elements.map((element) => [element, next(element)]));
  const linksOf = (element: Element): Element[] => links.get(element) ?? [];
  const waiting = new Map(elements.map((element) => [element, 0]));
  for (const target of [...links.values()].flat()) waiting.set(target, (waiting.get(target) ?? 0) + 1);
  // Inflows and pumps go first, so that every rule knows them.
  const isSource = ({ kind }: Element): number => Number(kind === 'inflow' || kind === 'pump');
  const ready = elements.filter((element) => waiting.get(element) === 0).sort((a, b) => isSource(b) - isSource(a));
  // A user that may have to yield waits to see what the reservoirs on other branches release.
  const hasPriorities = users.some(({ priority }) => priority !== undefined);
  const lateness = (element: Element): number =>
    hasPriorities && element.kind === 'diversion' && element.reservoir === undefined
      ? 2
      : Number(late.has(element.name));
  const order: Element[] = [];
  while (ready.length > 0) {
    const least = Math.min(...ready.map(lateness));
    const [element] = ready.splice(
      ready.findIndex((each) => lateness(each) === least),
      1,
    );
    order.push(element);
    for (const target of linksOf(element)) {
      waiting.set(target, (waiting.get(target) ?? 0) - 1);
      if (waiting.get(target) === 0) ready.push(target);
    }
  }

  const reached = new Map<string, Set<string>>();
  function below(name: string): Set<string> {
    let names = reached.get(name);
    if (!names) {
      const start = find(name);
      const found = new Set(start ? linksOf(start) : []);
      for (const element of found) for (const target of linksOf(element)) found.add(target);
      reached.set(name, (names = new Set([...found].map((element) => element.name))));
    }
    return names;
  }

  const powerBelow = (name: string): number =>
    installedPower(plants.filter((plant) => plant.name === name || below(name).has(plant.name)));
  return { elements, find, order, next: linksOf, below, plantsOn, destinationOf, powerBelow };
}

/** The names round one loop, with the first again at the end, or nothing if water only flows down. */
export function findLoop(network: Network): string[] | undefined {
  if (network.order.length === network.elements.length) return undefined;
  const start = network.elements.find(({ name }) => network.below(name).has(name));
  if (!start) return undefined;
  const path = [start];
  for (;;) {
    const step = network.next(path[path.length - 1]).find(({ name }) => network.below(name).has(start.name)) ?? start;
    if (path.includes(step)) return [...path.slice(path.indexOf(step)), step].map(({ name }) => name);
    path.push(step);
  }
}

/** The elements that a release passes on its way down the river to `point`, that one included. */
export function pathDown(network: Network, from: Element, point: string): Element[] | undefined {
  if (!network.below(from.name).has(point)) return undefined;
  const path: Element[] = [];
  for (let here = from; here.name !== point && path.length <= network.elements.length;) {
    const leads = network.next(here).filter(({ name }) => name === point || network.below(name).has(point));
    const main = network.destinationOf(here);
    path.push((here = leads.find(({ name }) => name === main) ?? leads[0]));
  }
  return path;
}
