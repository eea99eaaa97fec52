/** Turns a sizing into a scenario with a policy of its own, building whatever the project lacks for it. */
import { toDigits } from '../../base/arrays.ts';
import { InputError, refuseProblems } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import { isoDate, isUnderADay } from '../../base/time.ts';
import { DAY_VOLUME, formatQuantity } from '../../base/units.ts';
import {
  checkStructure,
  choose,
  elementSchema,
  freeName,
  listsUnits,
  namesOf,
  ofKind,
  parseModel,
  resolveScenario,
  scenarioSchema,
  stopsARun,
  withPolicy,
  type Model,
  type Plant,
  type Reservoir,
  type Scenario,
} from '../../engine/model.ts';
import type { Design } from './design.ts';
import { refuseImpossible, reviewSizing } from './findings.ts';
import { standardIndicators } from './indicators.ts';
import { inflowReading, lowestUsefulLevel, prism, storageAt } from './site.ts';
import type { Sizing } from './size.ts';
import { designCrestLevel, plantSettings, reservoirSettings, valveOperation } from './works.ts';

/** JSON drops what is undefined, so that a setting with no value becomes a change that empties its field. */
const asSaved = (value: object): unknown => JSON.parse(JSON.stringify(value));

function refuseDesign(model: Model, sizing: Sizing, { name, fullLevel }: Design): void {
  const findings = reviewSizing(sizing, model.units);
  refuseImpossible(findings);
  // A second river would join the system of every scenario, and add its power to each.
  const stray = findings.find(({ id }) => id === 'outside-network');
  if (stray) throw new InputError(stray.message);
  if (namesOf(model.scenarios).includes(name)) {
    throw new InputError(`There is already an alternative named “${name}”. Choose another name.`);
  }
  const [lowest, highest] = [lowestUsefulLevel(sizing.site), sizing.site.highestFullLevel];
  if (fullLevel > lowest && fullLevel <= highest + 1e-6) return;
  const level = (value: number): string => formatQuantity(value, 'level', model.units);
  throw new InputError(
    fullLevel <= lowest
      ? `The full level, ${level(fullLevel)}, must be above ${level(lowest)}, below which no water is of use.`
      : `The full level, ${level(fullLevel)}, is above the highest that the valley allows, ${level(highest)}.`,
  );
}

/** With nothing known of the valley: a lake that holds the storage, or at least a week's yield, within the head. */
function valleyGeometry(sizing: Sizing, design: Design): Pick<Reservoir, 'table' | 'note'> {
  const { request, site, storage, head } = sizing;
  const week = 7 * DAY_VOLUME * sizing.yield;
  const area = request.lakeArea ?? toDigits((1.01 * Math.max(storage, week)) / head, 3);
  const assumed = [
    'that the lake has upright sides',
    ...(request.lakeArea === undefined ? ['its area, which holds the sequent-peak storage'] : []),
    ...(request.valleyLevel === undefined ? ['the height of the valley'] : []),
  ];
  return {
    table: prism(site.bedLevel, request.valleyLevel ?? Math.ceil(2 * designCrestLevel(sizing, design)), area),
    note: `Assumed: ${assumed.join('; ')}. Replace the table with a survey of the valley.`,
  };
}

/** The first dam on a river becomes the project's own system. */
function buildDam(model: Model, series: readonly Series[], sizing: Sizing, design: Design): Reservoir {
  const { record, site } = sizing;
  const free = (wanted: string): string => freeName(wanted, namesOf(model.elements));
  const [name, river] = [free('Reservoir'), inflowReading({ model, series }, record.name)];
  if (model.elements.length === 0 && record.step === 'month' && !isUnderADay(model.step))
    model.step = { unit: 'month' };
  const added = [
    ...(river ? [] : [{ kind: 'inflow', name: free('River'), to: name, flow: { kind: 'series', name: record.name } }]),
    {
      kind: 'reservoir',
      name,
      to: river?.to,
      ...valleyGeometry(sizing, design),
      ...reservoirSettings(sizing, design, []),
    },
    {
      kind: 'plant',
      name: free('Plant'),
      reservoir: name,
      tailwater: [[0, site.tailwater]],
      ...plantSettings(sizing, design),
    },
  ];
  if (river) river.to = name;
  model.elements.push(...added.map((element) => elementSchema.parse(element)));
  Object.assign(model, withPolicy(model, valveOperation(model, name, sizing, design)));
  return choose(ofKind(model.elements, 'reservoir'), name, 'reservoir');
}

function designChanges(sizing: Sizing, design: Design, reservoir: Reservoir, plant: Plant): object[] {
  const { site, request } = sizing;
  const isOtherLake = site.reservoir !== undefined && request.lakeArea !== undefined;
  const minimumLevel = reservoir.minimumLevel ?? site.deadLevel;
  const ofReservoir = {
    ...(isOtherLake && { table: site.table }),
    ...(minimumLevel < site.deadLevel && { minimumLevel: undefined }),
    ...reservoirSettings(sizing, design, reservoir.outlets),
  };
  const ofPlant = {
    ...(site.tailwater !== plant.tailwater[0][1] && { tailwater: [[0, site.tailwater]] }),
    ...plantSettings(sizing, design),
  };
  const listed = (element: string, settings: object): object[] =>
    Object.entries(settings).map(([field, value]: [string, unknown]) => ({ element, field, value }));
  return [...listed(reservoir.name, ofReservoir), ...listed(plant.name, ofPlant)];
}

/** The first period, unless it starts with more water than the new dam holds. */
function periodFor(model: Model, sizing: Sizing, design: Design, reservoir: Reservoir): string | undefined {
  const { record, site } = sizing;
  if (model.periods.length === 0) {
    model.periods.push({ name: 'Whole record', start: isoDate(record.first), end: isoDate(record.last), storages: [] });
  }
  const [first] = model.periods;
  const full = storageAt(site.reservoir !== undefined && site.table ? site.table : reservoir.table, design.fullLevel);
  const storages = first.storages.filter((start) => start.reservoir !== reservoir.name || start.storage <= full);
  if (storages.length === first.storages.length) return undefined;
  const name = freeName(design.name, namesOf(model.periods));
  model.periods.push({ ...first, name, storages });
  return name;
}

/** Every alternative is held to the same indicators, so those that the project has are left as they are. */
function addIndicators(model: Model, sizing: Sizing, design: Design, reservoir: string): void {
  const isOnlySource = ofKind(model.elements, 'plant').every((plant) => plant.reservoir === reservoir);
  const hasAims = model.objectives.some(({ use }) => use === 'optimise');
  const missing = standardIndicators(sizing, design, reservoir, isOnlySource ? undefined : reservoir).filter(
    ({ id }) => !model.objectives.some((objective) => objective.id === id),
  );
  model.objectives.push(
    ...missing.map((objective) => (hasAims ? { ...objective, use: 'report' as const } : objective)),
  );
}

/** The dam as it stands, if one does, and the undammed river, unless the project shows them already. */
function addBenchmarks(
  model: Model,
  series: readonly Series[],
  reservoir: string,
  taken: string,
  stands: boolean,
): void {
  const add = (name: string, without: string[]): number =>
    model.scenarios.push({ name: freeName(name, [...namesOf(model.scenarios), taken]), changes: [], without });
  const showsIt = ({ changes, without, policy, inflows }: Scenario): boolean =>
    changes.some(({ element }) => element === reservoir) ||
    (changes.length + without.length === 0 && policy === undefined && inflows === undefined);
  if (stands && !model.scenarios.some(showsIt)) add('As it stands', []);
  if (model.scenarios.some(({ without }) => without.includes(reservoir))) return;
  // Other reservoirs' rules may rest on this one, and then the system cannot run without it.
  const undammed = resolveScenario(model, series, { without: [reservoir] }).model;
  if (!checkStructure(undammed, series).problems.some(stopsARun)) add('No dam', [reservoir]);
}

/** The project with the design as one more scenario, beside the undammed river and any dam that stands. */
export function withAlternative(base: Model, series: readonly Series[], sizing: Sizing, design: Design): Model {
  refuseDesign(base, sizing, design);
  const model = structuredClone(base);
  const standing = ofKind(model.elements, 'reservoir').find(({ name }) => name === sizing.site.reservoir);
  const reservoir = standing ?? buildDam(model, series, sizing, design);
  const [plant, ...otherPlants] = ofKind(model.elements, 'plant').filter((each) => each.reservoir === reservoir.name);
  if (!plant) throw new InputError(`${reservoir.name} has no plant to make the power. Add one to the network first.`);
  if (listsUnits(plant) || plant.lakeBelow !== undefined)
    throw new InputError(
      `${plant.name} lists its units or has a lake below, and a design sizes a plant as a whole, over a fixed tailwater. Clear those settings first.`,
    );

  const period = periodFor(model, sizing, design, reservoir);
  addBenchmarks(model, series, reservoir.name, design.name, standing !== undefined);
  // A new dam joins the project's own system, but must not change the scenarios that were there before it.
  for (const earlier of standing ? [] : model.scenarios.slice(0, base.scenarios.length))
    earlier.without.push(reservoir.name);
  const policy = freeName(design.name, namesOf(model.policies));
  model.policies.push({ name: policy, ...valveOperation(model, reservoir.name, sizing, design) });
  const changes = designChanges(sizing, design, reservoir, plant);
  const scenario = scenarioSchema.parse(
    asSaved({ name: design.name, policy, period, changes, without: namesOf(otherPlants) }),
  );
  model.scenarios.push(scenario);
  addIndicators(model, sizing, design, reservoir.name);

  const result = parseModel(asSaved(model));
  refuseProblems(checkStructure(resolveScenario(result, series, scenario).model, series).problems);
  return result;
}
