/** Within a model, things are referred to by name. This finds those references, and changes them. */
import { findByName, nameKey, type AnySeries } from '../../base/series.ts';
import { bracket, namesIn } from '../formula/tokens.ts';
import { ELEMENT_KINDS } from '../schema/elements/index.ts';
import { signalsOfTwoWay } from '../schema/two-way-amount.ts';
import { valuesIn, type Amount, type Guesses, type Signal } from '../schema/values.ts';
import type { Model, Operation } from './model.ts';
import { forEachSlot, operationSubjects, listSubjects, type Place, type Slot, type Subject } from './subjects.ts';
import { ruleReservoirs, type Rule } from '../rules/registry.ts';
import type { Zone } from '../schema/zones.ts';

export type Referent = 'element' | 'series' | 'parameter' | 'period' | 'policy' | 'inflows' | 'scenario' | 'flood';

/** Sees a reference, and may give it another name. Names that are not `exact` match by `nameKey`. */
type Visitor = (type: Referent, name: string, place: Place, exact: boolean) => string | undefined;

function visitSlot(slot: Slot, parameters: Operation['parameters'], visit: Visitor): void {
  const { field, owner, key } = slot;
  const see = (type: Referent, name: string, exact = type !== 'series'): string =>
    visit(type, name, slot, exact) ?? name;
  // Assigning only what changed leaves a model untouched by a visitor that only looks.
  const assign = <Holder, Key extends keyof Holder>(holder: Holder, at: Key, value: Holder[Key]): void => {
    if (holder[at] !== value) holder[at] = value;
  };

  function inSignal(signal: Signal): void {
    if (signal.kind === 'series') assign(signal, 'name', see('series', signal.name));
    else if (signal.element !== undefined) assign(signal, 'element', see('element', signal.element));
  }

  function inFormula(text: string): string {
    return namesIn(text).reduceRight((result, { name, isElement, from, to }) => {
      const type = isElement ? 'element' : parameters.some((each) => each.name === name) ? 'parameter' : 'series';
      const renamed = visit(type, name, slot, type === 'parameter');
      return renamed === undefined ? result : result.slice(0, from) + bracket(renamed) + result.slice(to);
    }, text);
  }

  function inAmount(amount: Amount): void {
    if (typeof amount === 'number') return;
    if (amount.kind === 'parameter') assign(amount, 'name', see('parameter', amount.name));
    else if (amount.kind === 'series') {
      const guessed = (owner.guesses as Guesses)?.[key];
      const isGuess = guessed?.[0] === amount.name;
      inSignal(amount);
      if (isGuess) assign(guessed, 0, amount.name);
    } else if (amount.kind === 'formula') assign(amount, 'text', inFormula(amount.text));
    else if (amount.kind === 'twoWay') signalsOfTwoWay(amount).forEach(inSignal);
    else valuesIn(amount).forEach(inAmount);
    if (amount.kind !== 'table') return;
    inSignal(amount.of);
    amount.points.forEach(({ at }) => inAmount(at));
  }

  const value = owner[key];
  if (value === undefined) return;
  if (field.type === 'element' || field.type === 'series') assign(owner, key, see(field.type, value as string));
  else if (field.type === 'signal' || field.type === 'variable') inSignal(value as Signal);
  else if (field.type === 'value' || field.type === 'amount') inAmount(value as Amount);
  else if (field.type === 'elements') {
    (value as string[]).forEach((name, index, names) => assign(names, index, see('element', name)));
  }
}

export function visitSubjects(subjects: readonly Subject[], parameters: Operation['parameters'], visit: Visitor): void {
  for (const subject of subjects) {
    forEachSlot(subject, (slot) => {
      visitSlot(slot, parameters, visit);
      return true;
    });
  }
}

/** The changes of scenarios that are well formed, each as a subject with one field. */
export function changeSubjects({ scenarios, elements }: Model): Subject[] {
  return scenarios.flatMap(({ name, changes }, index) =>
    changes.flatMap((change) => {
      const element = elements.find((each) => each.name === change.element);
      const fields = element && ELEMENT_KINDS[element.kind].fields;
      const field = fields && Object.hasOwn(fields, change.field) ? fields[change.field] : undefined;
      if (!field || change.value === undefined || !field.schema.safeParse(change.value).success) return [];
      return { where: `Scenario “${name}”`, path: ['scenarios', index], owner: change, fields: { value: field } };
    }),
  );
}

const matches = (a: string, b: string, exact: boolean): boolean => (exact ? a === b : nameKey(a) === nameKey(b));

export function findUses(model: Model, type: Referent, name: string): Place[] {
  const places = new Map<string, Place>();
  const note: Visitor = (found, foundName, { where, path }, exact) => {
    if (found === type && matches(foundName, name, exact)) places.set(where, { where, path });
    return undefined;
  };
  visitSubjects([...changeSubjects(model), ...listSubjects(model)], model.parameters, note);
  // A saved policy has tunable numbers of its own.
  for (const [index, policy] of type === 'parameter' ? [] : model.policies.entries()) {
    const place = { where: `Policy “${policy.name}”`, path: ['policies', index] };
    visitSubjects(operationSubjects(policy), policy.parameters, (found, used, _, exact) =>
      note(found, used, place, exact),
    );
  }
  return [...places.values()];
}

/** The names of a type that some subjects refer to. */
export function namesUsedBy(
  subjects: readonly Subject[],
  parameters: Operation['parameters'],
  type: Referent,
): Set<string> {
  const names = new Set<string>();
  visitSubjects(subjects, parameters, (found, name) => {
    if (found === type) names.add(name);
  });
  return names;
}

/** The names of the series that some subjects read, in the order met, and then of those behind the derived ones. */
export function seriesNamesReadBy(subjects: readonly Subject[], model: Model): string[] {
  // A set visits what is added while it is walked.
  const names = namesUsedBy(subjects, model.parameters, 'series');
  for (const name of names)
    for (const term of model.derivedSeries.find((each) => each.name === name)?.terms ?? []) names.add(term.series);
  return [...names];
}

/** The stored series that some subjects read, those behind derived series too. */
export function seriesReadBy<Stored extends Pick<AnySeries, 'name'>>(
  subjects: readonly Subject[],
  model: Model,
  stored: readonly Stored[],
): Stored[] {
  const read = new Set(seriesNamesReadBy(subjects, model).map((name) => findByName(stored, name)));
  return stored.filter((each) => read.has(each));
}

/** Changes `model` in place: every reference for which `replace` gives a name, in saved policies and scenarios too. */
export function replaceReferences(model: Model, replace: (type: Referent, name: string) => string | undefined): void {
  visitSubjects([...changeSubjects(model), ...listSubjects(model)], model.parameters, replace);
  for (const policy of model.policies) {
    visitSubjects(operationSubjects(policy), [...policy.parameters, ...model.parameters], replace);
  }
  for (const scenario of model.scenarios) {
    scenario.without = scenario.without.map((name) => replace('element', name) ?? name);
    if (scenario.replay) scenario.replay = scenario.replay.map((name) => replace('element', name) ?? name);
    for (const change of scenario.changes) change.element = replace('element', change.element) ?? change.element;
    for (const part of ['policy', 'period', 'inflows'] as const) {
      const name = scenario[part];
      if (name !== undefined) scenario[part] = replace(part, name) ?? name;
    }
  }
}

/** The rules that name a zone, and with it the zones of that name in the other reservoirs that those rules share. */
export function linkedZones(operation: Operation, zone: Zone): Pick<Operation, 'zones' | 'rules'> {
  const naming = operation.rules.filter(({ when }) => when.zone === zone.name);
  const rules = new Set<Rule>();
  // A set visits what is added while it is walked.
  const reservoirs = new Set([zone.reservoir]);
  for (const reservoir of reservoirs) {
    for (const rule of naming.filter((each) => ruleReservoirs(each).includes(reservoir))) {
      rules.add(rule);
      for (const other of ruleReservoirs(rule)) reservoirs.add(other);
    }
  }
  const zones = operation.zones.filter(({ name, reservoir }) => name === zone.name && reservoirs.has(reservoir));
  return { zones, rules: [...rules] };
}
