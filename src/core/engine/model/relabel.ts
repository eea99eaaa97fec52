/** Finds the named things of a model, and changes all their names at once. */
import { findByName } from '../../base/series.ts';
import type { Zone } from '../schema/zones.ts';
import { publicKey, setName, stableId, type Named } from './ids.ts';
import type { Model } from './model.ts';
import { linkedZones, replaceReferences, type Referent } from './references.ts';

export const KIND_TITLES = {
  element: 'Element',
  series: 'Series',
  parameter: 'Tunable number',
  period: 'Period',
  policy: 'Policy',
  inflows: 'Inflows',
  scenario: 'Scenario',
  flood: 'Flood',
  rule: 'Rule',
  objective: 'Objective',
  zone: 'Zone',
  limit: 'Limit',
} as const;
export type Kind = keyof typeof KIND_TITLES;
export const KINDS = Object.keys(KIND_TITLES) as Kind[];

/** The window has only outlines of the series. */
export interface NamedContents {
  readonly model: Model;
  readonly series: readonly Named[];
}

/** Those of saved policies come after the current ones. */
export function listThings({ model, series }: NamedContents, kind: Kind): readonly Named[] {
  if (kind === 'parameter' || kind === 'rule' || kind === 'zone') {
    return [model, ...model.policies].flatMap((operation): Named[] => operation[`${kind}s`]);
  }
  if (kind === 'limit') return [...(model.dispatch?.levelLimits ?? []), ...(model.dispatch?.flowLimits ?? [])];
  if (kind === 'flood') return model.floods ?? [];
  if (kind === 'series') return [...model.derivedSeries, ...series];
  return kind === 'policy' ? model.policies : kind === 'inflows' ? model.inflowSets : model[`${kind}s`];
}

/** Finds what a name means, as loosely as a run does. Rules and objectives are found by their keys. */
export function createFinder(contents: NamedContents): (kind: Kind, name: string) => Named | undefined {
  const indexes = new Map<Kind, Map<string, Named[]>>();
  return (kind, name) => {
    if (!indexes.has(kind)) indexes.set(kind, Map.groupBy(listThings(contents, kind), publicKey));
    const exact = indexes.get(kind)?.get(name)?.[0];
    if (exact || kind === 'parameter' || kind === 'rule' || kind === 'objective') return exact;
    return findByName(kind === 'series' ? contents.series : listThings(contents, kind), name);
  };
}

/** What a thing from another time is called in `contents`. Undefined if it is gone. */
export function currentName(contents: NamedContents, kind: Kind, thing: Named): string | undefined {
  // A zone's id holds within its reservoir, where that is known.
  const { reservoir } = kind === 'zone' ? (thing as Zone) : {};
  const copies = listThings(contents, kind).filter(
    (each) => stableId(each) === stableId(thing) && (!reservoir || (each as Zone).reservoir === reservoir),
  );
  // Saved policies may hold one rule under several names.
  return (copies.find(({ name }) => name === thing.name) ?? copies.at(0))?.name;
}

/** Changes `model` in place: first every reference, and then every thing's own name. Ids stay. */
export function relabel(
  model: Model,
  forReference: (kind: Referent, name: string) => string | undefined,
  forThing: (kind: Kind, thing: Named) => string,
): void {
  replaceReferences(model, forReference);
  for (const operation of [model, ...model.policies]) {
    // Zones that a shared rule names together must keep one name.
    const groups = operation.zones.map((zone) => linkedZones(operation, zone));
    const names = groups.map(({ zones }) => forThing('zone', zones[0]));
    groups.forEach(({ rules }, index) => {
      for (const rule of rules) rule.when.zone = names[index];
      setName(operation.zones[index], names[index]);
    });
  }
  for (const kind of KINDS.filter((each) => each !== 'zone')) {
    for (const thing of listThings({ model, series: [] }, kind)) setName(thing, forThing(kind, thing));
  }
}
