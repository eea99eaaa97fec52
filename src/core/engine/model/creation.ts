/** New parts of a model, with starting values that suit what is there already. Each is added in place. */
import { sum, toDigits } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { findByName, type SeriesOutline } from '../../base/series.ts';
import { isShownInHours, toShown, toStored, unitOf, type Quantity, type Units } from '../../base/units.ts';
import { objectiveDefinition, objectiveSchema, type Objective } from '../objectives/registry.ts';
import { canRankBy } from '../rules/day-ranking.ts';
import { ruleDefinition, ruleReservoirs, ruleSchema, type Rule } from '../rules/registry.ts';
import { ELEMENT_KINDS, elementSchema, ofKind, type Element, type Reservoir } from '../schema/elements/index.ts';
import { lakeGeometry } from '../schema/geometry.ts';
import type { Fields } from '../schema/fields.ts';
import { installedPower } from '../schema/units.ts';
import { createNetwork } from '../schema/network.ts';
import { amountSchema, currentValue, type Amount, type Parameter, type Value } from '../schema/values.ts';
import { freeName, keyFrom, namesOf } from './editing.ts';
import { markGuessed } from './guesses.ts';
import type { Model, Period } from './model.ts';
import { timesBetween, type Times } from './periods.ts';
import { ASSUMED_PRICE, projectPrice } from './price.ts';
import { namesUsedBy } from './references.ts';
import { listSubjects } from './subjects.ts';

/** To so many digits, in the units that the user sees. */
export function roundShown(units: Units, value: number, quantity: Quantity, digits = 2): number {
  const unit = unitOf(quantity, units);
  return toStored(toDigits(toShown(value, unit), digits), unit);
}

/** The mean of the inflows that reach an element, or the whole system. */
export function meanInflow({ elements, parameters }: Model, series: readonly SeriesOutline[], name?: string): number {
  const network = createNetwork(elements);
  const flows = ofKind(elements, 'inflow')
    .filter((inflow) => name === undefined || network.below(inflow.name).has(name))
    .map(({ flow, factor: given }) => {
      const factor = currentValue(given, parameters);
      if (typeof flow === 'number' || flow.kind === 'parameter') return factor * currentValue(flow, parameters);
      return flow.kind === 'series' ? factor * (findByName(series, flow.name)?.mean ?? 0) : 0;
    });
  return sum(flows) > 0 ? sum(flows) : 20;
}

const ANY_YEAR: Times = { start: '2020-01-01', end: '2020-12-31' };

/** The time that all the series in use have in common, or that of any series, or else a year. */
export function spanOfSeries(model: Model, series: readonly SeriesOutline[]): Times {
  const subjects = listSubjects(model).filter(({ idle }) => !idle);
  const used = [...namesUsedBy(subjects, model.parameters, 'series')].flatMap((name) => findByName(series, name) ?? []);
  const spans = used.length > 0 ? used : series.slice(0, 1);
  if (spans.length === 0) return ANY_YEAR;
  const [starts, ends] = [spans.map(({ covers }) => covers[0]), spans.map(({ covers }) => covers[1])];
  return timesBetween(Math.max(...starts), Math.min(...ends)) ?? ANY_YEAR;
}

export function newPeriod(model: Model, series: readonly SeriesOutline[]): Period {
  const name = freeName(model.periods.length === 0 ? 'Main period' : 'Period', namesOf(model.periods));
  return { name, ...spanOfSeries(model, series), storages: [] };
}

function unusedFlows(model: Model, series: readonly SeriesOutline[]): SeriesOutline[] {
  const used = namesUsedBy(listSubjects(model), model.parameters, 'series');
  return series.filter(({ name, quantity }) => quantity === 'flow' && !used.has(name));
}

/** The figures of a new element that are made up so that it can run. */
const GUESSED_FIELDS: Record<Element['kind'], readonly string[]> = {
  reservoir: ['table'],
  plant: ['headwater', 'capacity', 'fullFlow', 'efficiency', 'tailwater'],
  inflow: ['flow'],
  pump: ['flow', 'capacity', 'efficiency'],
  junction: [],
  reach: ['travelTime', 'weighting'],
  channel: ['capacity'],
  diversion: ['demand'],
};

function startingFields(
  model: Model,
  series: readonly SeriesOutline[],
  kind: Element['kind'],
  beside?: Element,
): object {
  const round = (value: number, quantity: Quantity): number => roundShown(model, value, quantity);
  const flow = round(meanInflow(model, series, beside?.name), 'flow');
  const reservoirs = ofKind(model.elements, 'reservoir');
  switch (kind) {
    case 'reservoir':
      return {
        table: [
          [100, 0],
          [130, 100],
        ].map(([level, storage]) => [round(level, 'level'), round(storage, 'volume')]),
      };
    case 'plant': {
      const levels = beside?.kind === 'reservoir' ? beside.table.map(([level]) => level) : [];
      const [bed = 0, top = 10] = [levels.at(0), levels.at(-1)];
      const capacity = round(Math.max(0.1, 0.0088 * 2 * flow * (top - bed)), 'power');
      const source = levels.length > 0 ? { reservoir: beside?.name } : { headwater: top };
      return { ...source, fullFlow: 2 * flow, capacity, tailwater: [[0, bed]] };
    }
    case 'inflow': {
      const unused = unusedFlows(model, series).at(0);
      return { flow: unused ? { kind: 'series', name: unused.name } : round(10, 'flow') };
    }
    case 'pump': {
      const from = beside?.kind === 'reservoir' ? beside.name : (reservoirs.at(-1)?.name ?? '');
      return { from, to: reservoirs.find(({ name }) => name !== from)?.name ?? '', flow: 0, capacity: flow };
    }
    default:
      return {
        junction: {},
        reach: { travelTime: 1 },
        channel: { capacity: 2 * flow },
        diversion: { demand: flow / 2 },
      }[kind];
  }
}

/** An inflow joins the element in view, a plant draws from it, and any other goes into the river just below it. */
export function addElement(
  model: Model,
  series: readonly SeriesOutline[],
  kind: Element['kind'],
  inView?: string,
): Element {
  const selected = model.elements.find(({ name }) => name === inView);
  const isOnReservoir = selected?.kind === 'plant' && selected.reservoir !== undefined;
  const beside = isOnReservoir ? model.elements.find(({ name }) => name === selected.reservoir) : selected;
  const name = freeName(ELEMENT_KINDS[kind].title, namesOf(model.elements));
  const element = elementSchema.parse({ kind, name, ...startingFields(model, series, kind, beside) });
  const isOnlyRecord = kind === 'inflow' && unusedFlows(model, series).length === 1;
  if (!isOnlyRecord) for (const key of GUESSED_FIELDS[kind]) markGuessed(element, key, model.parameters);
  if (beside && beside.kind !== 'pump' && kind !== 'pump' && !(element.kind === 'plant' && element.reservoir)) {
    if (kind === 'inflow') element.to = beside.kind === 'inflow' ? beside.to : beside.name;
    else [element.to, beside.to] = [beside.to, name];
  }
  model.elements.push(element);
  if (model.periods.length === 0) model.periods.push(newPeriod(model, series));
  return element;
}

/** For each field that must name a series of a certain quantity, the project's first such. */
function firstSuitableSeries(fields: Fields, series: readonly SeriesOutline[]): Record<string, string> {
  const chosen = Object.entries(fields).flatMap(([key, field]) => {
    const isNeeded = field.type === 'series' && field.absent === undefined;
    const found = isNeeded
      ? series.find(({ quantity, isArchive }) => quantity === field.quantity && (!field.isArchive || isArchive))
      : undefined;
    return found ? [[key, found.name] as const] : [];
  });
  return Object.fromEntries(chosen);
}

/** The project's price if it can rank a day's hours, or else a price series, or else a tariff to start from. */
function priceByHour(model: Model, series: readonly SeriesOutline[]): { price: Amount; isMadeUp?: boolean } {
  const own = projectPrice(model);
  if (own !== undefined && canRankBy(own)) return { price: amountSchema.parse(own) };
  const found = series.find(({ quantity }) => quantity === 'price');
  if (found) return { price: { kind: 'series', name: found.name } };
  const usual = typeof own === 'number' ? own : ASSUMED_PRICE;
  const hours = [{ from: '07:00', to: '21:00', value: 2 * usual }];
  return { price: amountSchema.parse({ kind: 'timetable', hours, otherwise: usual }), isMadeUp: true };
}

export function addRule(
  model: Model,
  series: readonly SeriesOutline[],
  kind: string,
  reservoir: Reservoir,
  more: object = {},
): Rule {
  const definition = ruleDefinition({ kind });
  const network = createNetwork(model.elements);
  const flow = roundShown(model, meanInflow(model, series, reservoir.name) / 4, 'flow', 1);
  const ramps = {
    flow: isShownInHours('flowRamp', model) ? 24 * flow : flow,
    level: roundShown(model, 0.5, 'levelRamp', 1),
  };
  const date = model.periods[0]?.start ?? spanOfSeries(model, series).start;
  const { price, isMadeUp } = priceByHour(model, series);
  const suitable = ofKind(model.elements, 'reservoir').filter(
    ({ name }) => definition.needs !== 'plant' || network.plantsOn(name).length > 0,
  );
  const rule = ruleSchema.parse({
    kind,
    id: keyFrom(
      kind,
      model.rules.map(({ id }) => id),
    ),
    name: freeName(
      definition.title,
      namesOf(model.rules.filter((each) => ruleReservoirs(each).includes(reservoir.name))),
    ),
    ...(definition.scope === 'system' ? { reservoirs: namesOf(suitable) } : { reservoir: reservoir.name }),
    ...definition.create({ reservoir, geometry: lakeGeometry(reservoir), network, flow, date, ramps, price }),
    ...firstSuitableSeries(definition.fields, series),
    ...more,
  });
  if (isMadeUp && 'price' in rule && !('price' in more)) markGuessed(rule, 'price', model.parameters);
  const first = model.rules.findIndex(
    (each) =>
      ruleReservoirs(each).includes(reservoir.name) &&
      (definition.belongsFirst === true || !ruleDefinition(each).belongsFirst) &&
      (!definition.belongsAboveLast || ruleDefinition(each).belongsLast),
  );
  const goesLast = definition.scope === 'system' || definition.belongsLast || first < 0;
  model.rules.splice(goesLast ? model.rules.length : first, 0, rule);
  return rule;
}

/** The first zone is the conservation pool under a guide curve, the next a flood pool above it, and later ones lie lower. */
export function addZone(model: Model, reservoir: Reservoir): void {
  const own = model.zones.filter((zone) => zone.reservoir === reservoir.name);
  const { deadLevel, topLevel } = lakeGeometry(reservoir);
  const full = currentValue(reservoir.fullLevel ?? topLevel, model.parameters);
  const at = (share: number): number => roundShown(model, deadLevel + share * (full - deadLevel), 'level', 4);
  const points = [
    ['01-01', 0.7],
    ['04-01', 0.7],
    ['06-01', 0.9],
    ['10-01', 0.9],
  ] as const;
  const common = { reservoir: reservoir.name, measure: 'level', guide: false } as const;
  if (own.length === 0) {
    const top = {
      kind: 'seasonal' as const,
      between: 'linear' as const,
      points: points.map(([date, share]) => ({ date, value: at(share) })),
    };
    model.zones.push(
      { ...common, name: 'Flood control', top: full },
      { ...common, name: 'Conservation', top, guide: true },
    );
  } else
    model.zones.push({ ...common, name: freeName('Buffer', namesOf(own)), top: at(0.6 / Math.max(own.length, 2)) });
}

export function addObjective(model: Model, series: readonly SeriesOutline[], kind: string): Objective {
  const definition = objectiveDefinition({ kind });
  const reservoir = ofKind(model.elements, 'reservoir').at(-1);
  const levels = reservoir?.table.map(([level]) => level) ?? [];
  // What follows a comma in a title lists other uses, and is no part of a name.
  const name = freeName(definition.title.split(',')[0], namesOf(model.objectives));
  const start = {
    reservoir: reservoir?.name,
    diversion: ofKind(model.elements, 'diversion').at(0)?.name,
    observation: model.observations.at(0),
    flowSeries: series.find(({ quantity }) => quantity === 'flow')?.name ?? '',
    flow: roundShown(model, meanInflow(model, series) / 2, 'flow'),
    level: roundShown(model, ((levels.at(0) ?? 0) + (levels.at(-1) ?? 0)) / 2, 'level', 4),
    power: roundShown(model, installedPower(ofKind(model.elements, 'plant')) / 4, 'power'),
    price: model.price === undefined ? (projectPrice(model) ?? ASSUMED_PRICE) : undefined,
  };
  const id = keyFrom(
    name,
    model.objectives.map((each) => each.id),
  );
  model.objectives.push(objectiveSchema.parse({ kind, id, name, ...definition.create(start) }));
  return required(model.objectives.at(-1), 'objective');
}

export function addParameter(model: Model, { label, ...numbers }: Omit<Parameter, 'name'>): Value {
  const name = keyFrom(label, namesOf(model.parameters));
  model.parameters.push({ name, label: label.slice(0, 300), ...numbers });
  return { kind: 'parameter', name };
}
