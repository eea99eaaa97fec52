/** What is known of the valley: from a reservoir of the project, from the request, or nothing at all. */
import { toDigits } from '../../base/arrays.ts';
import { InputError, refuseProblems } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import { formatQuantity } from '../../base/units.ts';
import {
  changesWithDate,
  checkStructure,
  choose,
  createNetwork,
  elementSchema,
  lakeGeometry,
  inflowsReading,
  ofKind,
  seriesOfInflow,
  type Element,
  type Inflow,
  type Model,
  type Reservoir,
  type Setting,
} from '../../engine/model.ts';
import { interpolate } from '../../numerics/kernel.ts';
import type { SizingRequest } from './request.ts';

export interface Site {
  readonly reservoir?: string;
  /** Inflows that reach the reservoir beside the one that is sized on. */
  readonly otherInflows: readonly string[];
  /** The inflow that reads the series and scales it or works its flow out from it, which the sizing does not. */
  readonly scaledBy?: string;
  /** Inflows that the reservoir's alternatives would be run on in place of the series. */
  readonly runInstead: readonly string[];
  /** The reservoir, its plants and what lies above it, where they have dates of service or raisings. */
  readonly dated: readonly string[];
  /** The project has a network, and the series has no place in it. */
  readonly isOutsideNetwork: boolean;
  /** Dams of the project, by their scenario, whose crest is above the valley as it now is. */
  readonly damsAboveValley: readonly string[];
  /** The last row of a reservoir's own table. */
  readonly tableTop?: number;
  /** Level and storage. Absent where the lake's size is not known. */
  readonly table?: Reservoir['table'];
  readonly bedLevel: number;
  readonly deadLevel: number;
  /** Heads are measured from here. With no plant to say otherwise, it is the dead level. */
  readonly tailwater: number;
  /** Infinite where the valley's height is not known. */
  readonly highestFullLevel: number;
}

export function inflowReading(setting: Setting, name: string): Inflow | undefined {
  return inflowsReading(setting, name).at(0);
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

function inflowsReaching({ elements }: Model, reservoir: Reservoir): Inflow[] {
  const network = createNetwork(elements);
  return ofKind(elements, 'inflow').filter(({ name }) => network.below(name).has(reservoir.name));
}

function datedAtOrAbove({ elements }: Model, { name }: Reservoir): string[] {
  const network = createNetwork(elements);
  const matters = (each: Element): boolean =>
    each.name === name || (each.kind === 'plant' && each.reservoir === name) || network.below(each.name).has(name);
  return elements.filter((each) => changesWithDate(each) && matters(each)).map((each) => each.name);
}

/** A series that no inflow reads is taken to be the user's own sum of them all. */
export function otherInflowNames(setting: Setting, reservoir: Reservoir, series: string): string[] {
  const own = inflowReading(setting, series);
  const reaching = inflowsReaching(setting.model, reservoir);
  return own && reaching.includes(own) ? reaching.filter((inflow) => inflow !== own).map(({ name }) => name) : [];
}

function scaledBy(setting: Setting, series: string): string | undefined {
  const inflow = inflowReading(setting, series);
  if (!inflow) return undefined;
  const factors = [inflow.factor, ...(inflow.monthlyFactors ?? [])];
  return seriesOfInflow(setting, inflow) !== series || factors.some((factor) => factor !== 1) ? inflow.name : undefined;
}

/** The inflows that the reservoir is run on, where the sizing is of a series that does not reach it. */
function substituteInflows(setting: Setting, reservoir: Reservoir, series: string): string[] {
  const readers = inflowsReading(setting, series);
  if (readers.length === 0 && setting.model.derivedSeries.some(({ name }) => name === series)) return [];
  const reaching = inflowsReaching(setting.model, reservoir);
  return reaching.some((inflow) => readers.includes(inflow)) ? [] : reaching.map(({ name }) => name);
}

/** The table of a lake with upright sides ends at the highest crest. A survey may end below the crest of its dam. */
export function isAboveValley({ table, fullLevel, crestLevel }: Reservoir): boolean {
  const top = table.at(-1)?.[0] ?? Infinity;
  const highest = (areaOfPrism(table) === undefined ? undefined : crestLevel) ?? fullLevel;
  return typeof highest === 'number' && highest > top + 1e-6;
}

function damsAboveValley({ scenarios }: Model, reservoir: Reservoir): string[] {
  return scenarios.flatMap(({ name, changes, without }) => {
    const own = changes.filter(({ element }) => element === reservoir.name);
    const changed = elementSchema.safeParse({
      ...reservoir,
      ...Object.fromEntries(own.map(({ field, value }) => [field, value])),
    }).data;
    return changed?.kind === 'reservoir' && !without.includes(reservoir.name) && isAboveValley(changed) ? name : [];
  });
}

/** A lake that already stands at a level can stand there, whatever the freeboard, unless the valley sets its crest. */
function highestFullLevel(reservoir: Reservoir, topLevel: number, freeboard: number): number {
  const standing = typeof reservoir.fullLevel === 'number' ? reservoir.fullLevel : topLevel;
  const endsAtCrest = reservoir.crestLevel !== undefined && areaOfPrism(reservoir.table) !== undefined;
  return endsAtCrest || standing > topLevel ? topLevel - freeboard : Math.max(topLevel - freeboard, standing);
}

/** A lake with upright sides. */
export function prism(bedLevel: number, topLevel: number, area: number): Reservoir['table'] {
  return [
    [bedLevel, 0],
    [topLevel, toDigits(area * (topLevel - bedLevel), 12)],
  ];
}

/** Undefined unless the table is that of a lake with upright sides. */
export function areaOfPrism(table: Reservoir['table']): number | undefined {
  if (table.length !== 2 || table[0][1] !== 0) return undefined;
  const area = toDigits(table[1][1] / (table[1][0] - table[0][0]), 10);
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
  const { bedLevel, topLevel, deadLevel: ownDeadLevel } = lakeGeometry(reservoir);
  const { lakeArea, valleyLevel, freeboard, deadLevel = ownDeadLevel } = request;
  const tailwater = createNetwork(model.elements).plantsOn(reservoir.name).at(0)?.tailwater.at(0)?.[1];
  return {
    reservoir: reservoir.name,
    otherInflows: otherInflowNames(setting, reservoir, request.inflow),
    scaledBy: scaledBy(setting, request.inflow),
    runInstead: substituteInflows(setting, reservoir, request.inflow),
    dated: datedAtOrAbove(model, reservoir),
    isOutsideNetwork: false,
    damsAboveValley: damsAboveValley(model, reservoir),
    tableTop: lakeArea === undefined ? topLevel : undefined,
    table: lakeArea === undefined ? reservoir.table : prism(bedLevel, valleyLevel ?? topLevel, lakeArea),
    bedLevel,
    deadLevel,
    tailwater: tailwater === undefined || tailwater === ownDeadLevel ? deadLevel : tailwater,
    highestFullLevel:
      valleyLevel === undefined ? highestFullLevel(reservoir, topLevel, freeboard) : valleyLevel - freeboard,
  };
}

/** Levels are heights above the river bed. */
function openSite(setting: Setting, request: SizingRequest): Site {
  const { inflow, lakeArea, valleyLevel = Infinity, freeboard, deadLevel = 0 } = request;
  return {
    table: lakeArea === undefined ? undefined : prism(0, 1, lakeArea),
    otherInflows: [],
    scaledBy: scaledBy(setting, inflow),
    runInstead: [],
    dated: [],
    isOutsideNetwork: setting.model.elements.length > 0 && !inflowReading(setting, inflow),
    damsAboveValley: [],
    bedLevel: 0,
    deadLevel,
    tailwater: deadLevel,
    highestFullLevel: valleyLevel - freeboard,
  };
}

/** `request.inflow` is the series' exact name. */
export function surveySite(model: Model, series: readonly Series[], request: SizingRequest): Site {
  const reservoir = reservoirFor({ model, series }, request.inflow, request.reservoir);
  const site = reservoir ? siteOfReservoir(model, series, reservoir, request) : openSite({ model, series }, request);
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
