/** Edits that must keep the rest of a model true. Each changes the model in place. */
import { InputError } from '../../base/errors.ts';
import type { Owner } from '../schema/fields.ts';
import type { Model } from './model.ts';
import { changeSubjects, namesUsedBy, rename, type Referent } from './references.ts';
import { subjectsOf, type Path } from './subjects.ts';
import { isValue, type Amount, type Value } from '../schema/values.ts';

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>((value, key) => (value as Owner | undefined)?.[key], root);
}

/** `wanted`, or that with the first number after it that is free. */
export function freeName(wanted: string, taken: readonly string[], separator = ' '): string {
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted}${separator}${count}`;
  return name;
}

export const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);

/** A key for scripts, from a name: "Firm power" gives firm_power. */
export function keyFrom(name: string, taken: readonly string[]): string {
  const words = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['item'];
  return freeName(words.join('_').slice(0, 60), taken, '_');
}

const REFERENTS: Record<string, Referent | undefined> = {
  elements: 'element',
  derivedSeries: 'series',
  parameters: 'parameter',
};
const SCENARIO_PARTS: Record<string, 'period' | 'policy' | 'inflows' | undefined> = {
  periods: 'period',
  policies: 'policy',
  inflowSets: 'inflows',
};

function renameItem(model: Model, list: string, index: number, to: string): void {
  const items = valueAt(model, [list]) as { name: string; reservoir?: string }[];
  const item = items[index];
  const from = item.name;
  if (to === '') throw new InputError('A name cannot be empty.');
  const rivals = list === 'zones' ? items.filter(({ reservoir }) => reservoir === item.reservoir) : items;
  if (list !== 'rules' && list !== 'objectives' && to !== from && namesOf(rivals).includes(to)) {
    throw new InputError(`There is already one named “${to}”.`);
  }
  const [referent, part] = [REFERENTS[list], SCENARIO_PARTS[list]];
  if (referent) rename(model, referent, from, to);
  if (part) for (const scenario of model.scenarios) if (scenario[part] === from) scenario[part] = to;
  if (list === 'zones') {
    for (const rule of model.rules) {
      if (rule.when.zone === from && 'reservoir' in rule && rule.reservoir === item.reservoir) rule.when.zone = to;
    }
  }
  item.name = to;
}

/** The same amount with each of its values changed. A series or a formula has none. */
export function mapValues(amount: Amount, change: (value: Value, index: number) => Value): Amount {
  if (isValue(amount)) return change(amount, 0);
  if (amount.kind === 'monthly') return { ...amount, values: amount.values.map(change) };
  if (amount.kind !== 'seasonal' && amount.kind !== 'table') return amount;
  return {
    ...amount,
    points: amount.points.map((point, index) => ({ ...point, value: change(point.value, index) })),
  } as Amount;
}

/** Sets one field. A new name is carried to all that refer to it. */
export function setField(model: Model, path: Path, value: unknown): void {
  const [list, index, key] = path;
  if (path.length === 3 && key === 'name') return renameItem(model, String(list), Number(index), String(value).trim());
  if (list === 'zones' && key === 'guide' && value) {
    for (const zone of model.zones) if (zone.reservoir === model.zones[Number(index)].reservoir) zone.guide = false;
  }
  (valueAt(model, path.slice(0, -1)) as Owner)[path[path.length - 1]] = value;
}

function parametersInUse(model: Model): Set<string> {
  return namesUsedBy([...changeSubjects(model), ...subjectsOf(model)], model.parameters, 'parameter');
}

/** A search would waste its time on tunable numbers whose last use the change has removed. */
export function dropOrphansOf(model: Model, change: () => void): void {
  const before = parametersInUse(model);
  change();
  const after = parametersInUse(model);
  model.parameters = model.parameters.filter(({ name }) => after.has(name) || !before.has(name));
}
