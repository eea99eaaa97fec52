/** What is known of the valley: from a reservoir of the project, from the request, or nothing at all. */
import { InputError, refuseProblems } from '../errors.ts';
import { interpolate } from '../kernel/tables.ts';
import { checkStructure } from '../model/checks/structure.ts';
import { ofKind, type Inflow, type Reservoir } from '../model/elements/index.ts';
import { geometryOf } from '../model/geometry.ts';
import type { Model } from '../model/model.ts';
import { createNetwork } from '../model/network.ts';
import { choose } from '../model/scenario.ts';
import { findByName, type Series } from '../series/series.ts';
import { formatQuantity } from '../units/format.ts';
import type { SizingRequest } from './request.ts';

export interface Site {
  readonly reservoir?: string;
  /** Inflows that reach the reservoir beside the one that is sized on. */
  readonly otherInflows: readonly string[];
  /** The inflow that reads the series and scales it, which the sizing does not. */
  readonly scaledBy?: string;
  /** Inflows that the reservoir's alternatives would be run on in place of the series. */
  readonly runInstead: readonly string[];
  /** Level and storage. Absent where the lake's size is not known. */
  readonly table?: Reservoir['table'];
  readonly bedLevel: number;
  readonly deadLevel: number;
  /** Heads are measured from here. With no plant to say otherwise, it is the dead level. */
  readonly tailwater: number;
  /** Infinite where the valley's height is not known. */
  readonly highestFullLevel: number;
}

/** A model, and the names of its stored series. */
export interface Setting {
  readonly model: Model;
  readonly series: readonly { readonly name: string }[];
}

/** The inflow whose flow is that series. */
export function inflowReading({ model, series }: Setting, name: string): Inflow | undefined {
  const all = [...model.derivedSeries, ...series];
  return ofKind(model.elements, 'inflow').find(
    ({ flow }) => typeof flow === 'object' && flow.kind === 'series' && findByName(all, flow.name)?.name === name,
  );
}

/** The reservoir that was asked for, or else the first below the inflow that reads the series. */
export function reservoirFor(setting: Setting, series: string, name?: string): Reservoir | undefined {
  const { elements } = setting.model;
  if (name !== undefined) return choose(ofKind(elements, 'reservoir'), name, 'reservoir');
  const inflow = inflowReading(setting, series);
  if (!inflow) return undefined;
  const network = createNetwork(elements);
  return ofKind(network.order, 'reservoir').find((reservoir) => network.below(inflow.name).has(reservoir.name));
}

/** A series that no inflow reads is taken to be the user's own sum of them all. */
export function otherInflowsOf(setting: Setting, reservoir: Reservoir, series: string): string[] {
  const { elements } = setting.model;
  const [own, network] = [inflowReading(setting, series), createNetwork(elements)];
  const reaching = ofKind(elements, 'inflow').filter(({ name }) => network.below(name).has(reservoir.name));
  return own ? reaching.filter((inflow) => inflow !== own).map(({ name }) => name) : [];
}

function scaledBy(inflow: Inflow | undefined): string | undefined {
  const factors = [inflow?.factor ?? 1, ...(inflow?.monthlyFactors ?? [])];
  return factors.some((factor) => factor !== 1) ? inflow?.name : undefined;
}

/** The series that the reservoir is run on, where the sizing is of one that the model does not read. */
function runInstead(setting: Setting, reservoir: Reservoir, series: string): string[] {
  const { elements, derivedSeries } = setting.model;
  if (inflowReading(setting, series) || derivedSeries.some(({ name }) => name === series)) return [];
  const network = createNetwork(elements);
  return ofKind(elements, 'inflow').flatMap(({ name }) => (network.below(name).has(reservoir.name) ? name : []));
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

/** Whether the plant lies so far below that it has the head even with the lake empty. */
export function hasHeadWhenEmpty(site: Site, head: number): boolean {
  return site.tailwater + head <= lowestUsefulLevel(site);
}

/** Undefined where the lake's size is not known. */
export function usefulStorage(site: Site, fullLevel: number): number | undefined {
  return site.table && Math.max(0, storageAt(site.table, fullLevel) - storageAt(site.table, lowestUsefulLevel(site)));
}

function siteOfReservoir(model: Model, series: readonly Series[], reservoir: Reservoir, request: SizingRequest): Site {
  const setting = { model, series };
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
    otherInflows: otherInflowsOf(setting, reservoir, request.inflow),
    scaledBy: scaledBy(inflowReading(setting, request.inflow)),
    runInstead: runInstead(setting, reservoir, request.inflow),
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
    runInstead: [],
    bedLevel: 0,
    deadLevel,
    tailwater: deadLevel,
    highestFullLevel: valleyLevel - freeboard,
  };
}

/** `request.inflow` is the series' exact name. */
export function siteOf(model: Model, series: readonly Series[], request: SizingRequest): Site {
  const reservoir = reservoirFor({ model, series }, request.inflow, request.reservoir);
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
