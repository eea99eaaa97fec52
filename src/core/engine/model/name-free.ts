/** The model refers to things by name. Whatever is kept outside it holds ids, and these translate between the two. */
import { findByName, withTargetRenamed, type Series } from '../../base/series.ts';
import type { Contents } from './contents.ts';
import { originalName, publicKey, stableId, type Named } from './ids.ts';
import type { Model } from './model.ts';
import { changeSubjects, linkedZones, replaceReferences, type Referent } from './references.ts';
import { forEachSlot, operationSubjects, subjectsOf } from './subjects.ts';

/** Rules and objectives are given by their keys, and all else by name. */
export type Kind = Referent | 'rule' | 'objective';
export type Translate = (kind: Kind, name: string) => string;

/** The window has only outlines of the series. */
export interface NamedContents {
  readonly model: Model;
  readonly series: readonly Named[];
}

/** Those of saved policies come after the current ones. */
export function thingsOfKind({ model, series }: NamedContents, kind: Kind): readonly Named[] {
  const operations = [model, ...model.policies];
  const lists: Record<Kind, () => readonly Named[]> = {
    element: () => model.elements,
    series: () => [...model.derivedSeries, ...series],
    parameter: () => operations.flatMap(({ parameters }) => parameters),
    period: () => model.periods,
    policy: () => model.policies,
    inflows: () => model.inflowSets,
    scenario: () => model.scenarios,
    rule: () => operations.flatMap(({ rules }) => rules),
    objective: () => model.objectives,
  };
  return lists[kind]();
}

/** Finds what a reference means. It matches as loosely as it does in a run. */
export function createFinder(contents: NamedContents): (kind: Kind, name: string) => Named | undefined {
  const indexes = new Map<Kind, Map<string, Named[]>>();
  return (kind, name) => {
    if (!indexes.has(kind)) indexes.set(kind, Map.groupBy(thingsOfKind(contents, kind), publicKey));
    const exact = indexes.get(kind)?.get(name)?.[0];
    if (exact || kind === 'parameter' || kind === 'rule' || kind === 'objective') return exact;
    return findByName(kind === 'series' ? contents.series : thingsOfKind(contents, kind), name);
  };
}

/** A name that nothing has stays as it is. */
export function toIds(contents: NamedContents): Translate {
  const find = createFinder(contents);
  return (kind, name) => stableId(find(kind, name) ?? { name });
}

/** Today's names. That of a deleted thing is marked if another has taken it. */
export function toNames(contents: NamedContents): Translate {
  return (kind, id) => {
    const thing = thingsOfKind(contents, kind).find((each) => stableId(each) === id);
    if (thing) return thing.name;
    const name = originalName(id);
    return createFinder(contents)(kind, name) ? `${name}, deleted` : name;
  };
}

function nameById(thing: { name: string; id?: string; uid?: string }, id = stableId(thing)): void {
  thing.name = id;
  if (thing.id !== undefined) thing.id = id;
  delete thing.uid;
}

function modelWithoutNames(contents: Contents): Model {
  const model = structuredClone<Model>({ ...contents.model, name: '', description: '', units: 'si' });
  const operations = [model, ...model.policies];
  const subjects = [...changeSubjects(model), ...subjectsOf(model), ...model.policies.flatMap(operationSubjects)];
  const id = toIds(contents);
  replaceReferences(model, id);
  for (const operation of operations) {
    const { zones, rules, parameters } = operation;
    // Zones that a shared rule names together must keep one name.
    const groups = zones.map((zone) => linkedZones(operation, zone));
    const ids = groups.map((group) => group.zones.map(stableId).join('+'));
    groups.forEach((group, index) => {
      for (const rule of group.rules) rule.when.zone = ids[index];
      nameById(zones[index], ids[index]);
    });
    for (const rule of rules) nameById(rule);
    for (const parameter of parameters)
      nameById(Object.assign(parameter, { label: '' }), id('parameter', parameter.name));
  }
  for (const kind of ['element', 'series', 'period', 'policy', 'inflows', 'scenario', 'objective'] as const) {
    for (const thing of thingsOfKind({ model, series: [] }, kind)) nameById(thing);
  }
  for (const subject of subjects) {
    for (const label of ['note', 'position', 'stakeholder']) delete subject.owner[label];
    forEachSlot(subject, ({ owner, key, field }) => {
      delete owner.guesses;
      if (field.type === 'list' && 'name' in field.fields) for (const item of owner[key] as Named[]) nameById(item);
      return true;
    });
  }
  return model;
}

const seriesViews = new WeakMap<Series, Series>();

/** The same object each time, so that its fingerprint is worked out once. */
function seriesWithoutNames(series: Series, id: Translate): Series {
  const { uid, ...rest } = withTargetRenamed(series, (target) => id('series', target));
  if (seriesViews.get(series)?.source !== rest.source) seriesViews.set(series, { ...rest, name: stableId(series) });
  return seriesViews.get(series) ?? series;
}

const views = new WeakMap<Model, { readonly series: Contents['series']; readonly view: Contents }>();

/**
 * The same project with ids for names, and without labels, notes or the choice of units. It runs to the same numbers,
 * and no renaming changes it, so it is what a result's fingerprint is taken of.
 */
export function withoutNames({ model, series }: Contents): Contents {
  const known = views.get(model);
  if (known?.series === series) return known.view;
  const id = toIds({ model, series });
  const view = {
    model: modelWithoutNames({ model, series }),
    series: series.map((each) => seriesWithoutNames(each, id)),
  };
  views.set(model, { series, view });
  return view;
}
