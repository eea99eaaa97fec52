/** What is known of the valley: from a reservoir of the project, from the request, or nothing at all. */
import { InputError, refuseProblems } from '../errors.ts';
import { interpolate } from '../kernel/tables.ts';
import { checkStructure } from '../model/checks/structure.ts';
import { ofKind, type Inflow, type Reservoir } from '../model/elements/index.ts';
import { geometryOf } from '../model/geometry.ts';
import type { Model } from '../model/model.ts';
import { createNetwork } from '../model/network.ts';
import { choose } from '../model/scenario.ts';
import { nameKey, type Series } from '../series/series.ts';
import { formatQuantity } from '../units/format.ts';
import type { SizingRequest } from './request.ts';

export interface Site {
  readonly reservoir?: string;
  /** Inflows that reach the reservoir beside the one that is sized on. */
  readonly otherInflows: readonly string[];
  /** Level and storage. Absent where the lake's size is not known. */
  readonly table?: Reservoir['table'];
  readonly bedLevel: number;
  readonly deadLevel: number;
  /** Heads are measured from here. With no plant to say otherwise, it is the dead level. */
  readonly tailwater: number;
  /** Infinite where the valley's height is not known. */
  readonly highestFullLevel: number;
}

export function inflowReading({ elements }: Pick<Model, 'elements'>, series: string): Inflow | undefined {
  return ofKind(elements, 'inflow').find(
    ({ flow }) => typeof flow === 'object' && flow.kind === 'series' && nameKey(flow.name) === nameKey(series),
  );
}

/** The reservoir that was asked for, or else the first below the inflow that reads the series. */
export function reservoirFor(model: Model, series: string, name?: string): Reservoir | undefined {
  if (name !== undefined) return choose(ofKind(model.elements, 'reservoir'), name, 'reservoir');
  const inflow = inflowReading(model, series);
  if (!inflow) return undefined;
  const network = createNetwork(model.elements);
  return ofKind(network.order, 'reservoir').find((reservoir) => network.below(inflow.name).has(reservoir.name));
}

/** A series that no inflow reads is taken to be the user's own sum of them all. */
function otherInflowsOf(model: Model, reservoir: Reservoir, series: string): string[] {
  const [own, network] = [inflowReading(model, series), createNetwork(model.elements)];
  const reaching = ofKind(model.elements, 'inflow').filter(({ name }) => network.below(name).has(reservoir.name));
  return own ? reaching.filter((inflow) => inflow !== own).map(({ name }) => name) : [];
}

/** A lake with upright sides. */
export function prism(bedLevel: number, topLevel: number, area: number): Reservoir['table'] {
  return [
    [bedLevel, 0],
    [topLevel, Number((area * (topLevel - bedLevel)).toPrecision(12))],
  ];
}

/** Undefined unless the table is that of a lake with upright sides. */
export function areaOfPrism(table: Reservoir['table']): number | undefined {
  if (table.length !== 2 || table[0][1] !== 0) return undefined;
  const area = Number((table[1][1] / (table[1][0] - table[0][0])).toPrecision(10));
  return table.every((row) => (row[2] ?? area) === area) ? area : undefined;
}

export function storageAt(table: Reservoir['table'], level: number): number {
  return interpolate({ x: table.map((row) => row[0]), y: table.map((row) => row[1]) }, level, 'extend');
}

export function levelAt(table: Reservoir['table'], storage: number): number {
  return interpolate({ x: table.map((row) => row[1]), y: table.map((row) => row[0]) }, storage, 'extend');
}

/** Water below the dead level cannot leave, and neither can water below the tailwater. */
export function lowestUsefulLevel({ deadLevel, tailwater }: Site): number {
  return Math.max(deadLevel, tailwater);
}

/** Undefined where the lake's size is not known. */
export function usefulStorage(site: Site, fullLevel: number): number | undefined {
  return site.table && Math.max(0, storageAt(site.table, fullLevel) - storageAt(site.table, lowestUsefulLevel(site)));
}

function siteOfReservoir(model: Model, series: readonly Series[], reservoir: Reservoir, request: SizingRequest): Site {
  const index = model.elements.indexOf(reservoir);
  const { problems } = checkStructure(model, series);
  refuseProblems(
    problems.filter(({ path = [] }) => path[0] === 'elements' && path[1] === index && path[2] === 'table'),
  );
  const { bedLevel, topLevel, deadLevel: ownDeadLevel } = geometryOf(reservoir);
  const { lakeArea, valleyLevel, freeboard, deadLevel = ownDeadLevel } = request;
  const tailwater = createNetwork(model.elements).plantsOn(reservoir.name).at(0)?.tailwater.at(0)?.[1];
  // A lake that already stands at a level can stand there, whatever the freeboard.
  const standing = typeof reservoir.fullLevel === 'number' ? reservoir.fullLevel : topLevel;
  return {
    reservoir: reservoir.name,
    otherInflows: otherInflowsOf(model, reservoir, request.inflow),
    table: lakeArea === undefined ? reservoir.table : prism(bedLevel, valleyLevel ?? topLevel, lakeArea),
    bedLevel,
    deadLevel,
    tailwater: tailwater === undefined || tailwater === ownDeadLevel ? deadLevel : tailwater,
    highestFullLevel: valleyLevel === undefined ? Math.max(topLevel - freeboard, standing) : valleyLevel - freeboard,
  };
}

/** Levels are heights above the river bed. */
function openSite({ lakeArea, valleyLevel = Infinity, freeboard, deadLevel = 0 }: SizingRequest): Site {
  return {
    table: lakeArea === undefined ? undefined : prism(0, 1, lakeArea),
    otherInflows: [],
    bedLevel: 0,
    deadLevel,
    tailwater: deadLevel,
    highestFullLevel: valleyLevel - freeboard,
  };
}

export function siteOf(model: Model, series: readonly Series[], inflow: string, request: SizingRequest): Site {
  const reservoir = reservoirFor(model, inflow, request.reservoir);
  const site = reservoir ? siteOfReservoir(model, series, reservoir, request) : openSite(request);
  const level = (value: number): string => formatQuantity(value, 'level', model.units);
  if (site.deadLevel < site.bedLevel) {
    throw new InputError(`The dead level, ${level(site.deadLevel)}, is below the bed, ${level(site.bedLevel)}.`);
  }
  if (site.highestFullLevel <= lowestUsefulLevel(site)) {
    throw new InputError(
      `The valley leaves no room for a lake: less the freeboard it reaches ${level(site.highestFullLevel)}, and water is of use only above ${level(lowestUsefulLevel(site))}.`,
    );
  }
  return site;
}
