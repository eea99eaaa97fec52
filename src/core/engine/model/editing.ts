/** Edits that must keep the rest of a model true. Each changes the model in place. */
import { foldName } from '../../base/series.ts';
import { foldCase } from '../../base/text.ts';
import type { Element } from '../schema/elements/index.ts';
import type { Plant, UnitGroup } from '../schema/elements/plant.ts';
import type { Owner } from '../schema/fields.ts';
import { listsUnits, listUnits } from '../schema/units.ts';
import { isValue, type Amount, type Guesses, type Value } from '../schema/values.ts';
import { setName, type Named } from './ids.ts';
import type { Model } from './model.ts';
import { renameOutletReferences } from './outlet-names.ts';
import { changeSubjects, namesUsedBy } from './references.ts';
import { renameInModel } from './renaming.ts';
import { listSubjects, type Path } from './subjects.ts';

/** Before a group's name or count changes. A group that grows from one unit numbers it. */
function renameUnitsInRules(model: Model, plant: Element, index: number, change: Partial<UnitGroup>): void {
  const group = plant.kind === 'plant' ? plant.unitGroups?.[index] : undefined;
  if (plant.kind !== 'plant' || !group) return;
  const [from, to] = [group, { ...group, ...change }].map((each) =>
    namesOf(listUnits({ ...plant, unitGroups: [each] })),
  );
  for (const rule of [model, ...model.policies].flatMap(({ rules }) => rules)) {
    if (rule.kind !== 'unit-loads' || rule.reservoir !== plant.reservoir) continue;
    for (const setting of rule.units) setting.unit = to[from.indexOf(setting.unit)] ?? setting.unit;
  }
}

type NewGroup = UnitGroup & { guesses?: Guesses };

/** A new group that is the plant's first has the figures that were given for the whole plant, guessed or not. */
function groupLikePlant(plant: Plant, group: NewGroup): NewGroup {
  const { units, capacity, fullFlow, minimumLoad, efficiency, outages, guesses = {} } = plant;
  if (!(capacity > 0 && fullFlow > 0 && units >= 1)) return group;
  const guessed = (['capacity', 'fullFlow'] as const).filter((key) => guesses[key]?.[0] === plant[key]);
  return {
    ...group,
    count: units,
    capacity: capacity / units,
    fullFlow: fullFlow / units,
    leastFlow: (minimumLoad * fullFlow) / units,
    efficiency: efficiency.map((row) => [...row]),
    outages: outages.map((outage) => ({ ...outage })),
    guesses: Object.fromEntries(guessed.map((key) => [key, [plant[key] / units]])),
  };
}

/**
 * Whatever flowed into the element flows to `onward` instead. An outlet whose water left the system there keeps the
 * name, and so shows as a problem: with none, that water would join the reservoir's own river.
 */
export function leadPast(model: Model, name: string, onward: string | undefined): void {
  for (const each of model.elements) {
    if (each.kind !== 'pump' && each.to === name) each.to = onward;
    if (each.kind === 'diversion' && each.returnTo === name) each.returnTo = onward;
    if (each.kind !== 'reservoir' || (onward === undefined && each.to !== undefined)) continue;
    for (const outlet of each.outlets) if (outlet.to === name) outlet.to = onward;
  }
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>((value, key) => (value as Owner | undefined)?.[key], root);
}

/** `wanted`, or that with the first number after it that is free. */
export function freeName(wanted: string, taken: readonly string[], separator = ' '): string {
  const folded = new Set(taken.map(foldName));
  let name = wanted;
  for (let count = 2; folded.has(foldName(name)); count++) name = `${wanted}${separator}${count}`;
  return name;
}

export const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);

/** A key for scripts, from a name: "Firm power" gives firm_power. */
export function keyFrom(name: string, taken: readonly string[]): string {
  const words = foldCase(name).match(/[\p{L}\p{N}]+/gu) ?? ['item'];
  return freeName(words.join('_').slice(0, 60), taken, '_');
}

/** The same amount with each of its values changed. A series or a formula has none. */
export function mapValues(amount: Amount, change: (value: Value, index: number) => Value): Amount {
  if (isValue(amount)) return change(amount, 0);
  if (amount.kind === 'monthly') return { ...amount, values: amount.values.map(change) };
  if (amount.kind === 'timetable') {
    const hours = amount.hours.map((row, index) => ({ ...row, value: change(row.value, index) }));
    return { ...amount, hours, otherwise: change(amount.otherwise, hours.length) };
  }
  if (amount.kind !== 'seasonal' && amount.kind !== 'table') return amount;
  return {
    ...amount,
    points: amount.points.map((point, index) => ({ ...point, value: change(point.value, index) })),
  } as Amount;
}

/** Sets one field. A new name is carried to all that refer to it, and must not be that of one of the stored `series`. */
export function setField(model: Model, path: Path, value: unknown, series: readonly Named[] = []): void {
  const [list, index, key] = path;
  const owner = valueAt(model, path.slice(0, -1)) as Owner & Named;
  if (path.length === 3 && key === 'name') {
    return renameInModel({ model, series }, list as keyof Model, owner, String(value).trim());
  }
  if (list === 'elements' && key === 'outlets' && path.length === 5 && path[4] === 'name')
    renameOutletReferences(model, model.elements[Number(index)], new Map([[owner.name, String(value)]]));
  if (list === 'elements' && key === 'unitGroups' && path.length === 5 && (path[4] === 'name' || path[4] === 'count'))
    renameUnitsInRules(model, model.elements[Number(index)], Number(path[3]), { [path[4]]: value });
  // An item of a field's list, such as an outlet. A reference has a name too, and a kind.
  if (path.length > 3 && path.at(-1) === 'name' && !('kind' in owner)) return setName(owner, String(value));
  if (list === 'zones' && key === 'guide' && value) {
    for (const zone of model.zones) if (zone.reservoir === model.zones[Number(index)].reservoir) zone.guide = false;
  }
  const element = list === 'elements' && path.length === 3 ? model.elements[Number(index)] : undefined;
  if (element?.kind === 'diversion' && key === 'reservoir' && value !== undefined && element.reservoir === undefined) {
    // An intake stands on its lake, and no longer in the river.
    leadPast(model, element.name, element.to);
    element.to = undefined;
  }
  if (element?.kind === 'plant' && key === 'unitGroups' && !listsUnits(element) && Array.isArray(value)) {
    element.unitGroups = (value as NewGroup[]).map((group) => (group.guesses ? groupLikePlant(element, group) : group));
    return;
  }
  owner[path[path.length - 1]] = value;
}

export function parametersInUse(model: Model): Set<string> {
  return namesUsedBy([...changeSubjects(model), ...listSubjects(model)], model.parameters, 'parameter');
}

/** A search would waste its time on tunable numbers whose last use the change has removed. */
export function droppingUnusedParameters(model: Model, change: () => void): void {
  const before = parametersInUse(model);
  change();
  const after = parametersInUse(model);
  model.parameters = model.parameters.filter(({ name }) => after.has(name) || !before.has(name));
}
