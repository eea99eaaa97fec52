/** Elements, series and tunable numbers are referred to by name. This finds those references, and changes them. */
import { findByName, nameKey, type AnySeries } from '../../base/series.ts';
import { bracket, namesIn } from '../formula/tokens.ts';
import { ELEMENT_KINDS } from '../schema/elements/index.ts';
import type { Amount, Signal } from '../schema/values.ts';
import type { Model, Operation } from './model.ts';
import { forEachSlot, operationSubjects, subjectsOf, type Place, type Slot, type Subject } from './subjects.ts';

export type Referent = 'element' | 'series' | 'parameter';

/** Sees a reference, and gives the name that it should have. Names that are not `exact` match by `nameKey`. */
type Visitor = (type: Referent, name: string, place: Place, exact: boolean) => string;

function visitSlot(slot: Slot, parameters: Operation['parameters'], visit: Visitor): void {
  const { field, owner, key } = slot;
  const see = (type: Referent, name: string, exact = type !== 'series'): string => visit(type, name, slot, exact);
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
      const renamed = see(type, name, type === 'parameter');
      return renamed === name ? result : result.slice(0, from) + bracket(renamed) + result.slice(to);
    }, text);
  }

  function inAmount(amount: Amount): void {
    if (typeof amount === 'number') return;
    if (amount.kind === 'parameter' || amount.kind === 'series') assign(amount, 'name', see(amount.kind, amount.name));
    else if (amount.kind === 'formula') assign(amount, 'text', inFormula(amount.text));
    else if (amount.kind === 'monthly') amount.values.forEach(inAmount);
    else amount.points.forEach(({ value }) => inAmount(value));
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

function visitModel(model: Model, visit: Visitor): void {
  visitSubjects([...changeSubjects(model), ...subjectsOf(model)], model.parameters, visit);
  model.policies.forEach((policy, index) => {
    const place = { where: `Policy “${policy.name}”`, path: ['policies', index] };
    // A saved policy has tunable numbers of its own.
    visitSubjects(operationSubjects(policy), policy.parameters, (type, name, _, exact) =>
      type === 'parameter' ? name : visit(type, name, place, exact),
    );
  });
}

const matches = (a: string, b: string, exact: boolean): boolean => (exact ? a === b : nameKey(a) === nameKey(b));

export function usesOf(model: Model, type: Referent, name: string): Place[] {
  const places = new Map<string, Place>();
  visitModel(model, (found, foundName, { where, path }, exact) => {
    if (found === type && matches(foundName, name, exact)) places.set(where, { where, path });
    return foundName;
  });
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
    return name;
  });
  return names;
}

/** The stored series that some subjects read, those behind derived series too. */
export function seriesReadBy<Stored extends Pick<AnySeries, 'name'>>(
  subjects: readonly Subject[],
  model: Model,
  stored: readonly Stored[],
): Stored[] {
  // A set visits what is added while it is walked.
  const names = namesUsedBy(subjects, model.parameters, 'series');
  for (const name of names)
    for (const term of model.derivedSeries.find((each) => each.name === name)?.terms ?? []) names.add(term.series);
  const read = new Set([...names].map((name) => findByName(stored, name)));
  return stored.filter((each) => read.has(each));
}

/** Changes `model` in place: the thing itself if the model holds it, and every reference to it. */
export function rename(model: Model, type: Referent, from: string, to: string): void {
  visitModel(model, (found, name, _, exact) => (found === type && matches(name, from, exact) ? to : name));
  const holders = { element: model.elements, series: model.derivedSeries, parameter: model.parameters }[type];
  for (const holder of holders) if (holder.name === from) holder.name = to;
  if (type !== 'element') return;
  for (const scenario of model.scenarios) {
    scenario.without = scenario.without.map((name) => (name === from ? to : name));
    for (const change of scenario.changes) if (change.element === from) change.element = to;
  }
}
