/** The one way to change a name. The thing keeps its id, and every reference in the model follows it. */
import { InputError } from '../../base/errors.ts';
import { foldName } from '../../base/series.ts';
import type { Zone } from '../schema/zones.ts';
import { setName, stableId, type Named } from './ids.ts';
import type { Model, Operation } from './model.ts';
import { createFinder, listThings, type NamedContents } from './relabel.ts';
import { linkedZones, replaceReferences, type Referent } from './references.ts';

/** The command line and formulas ignore letter case and accents, so names must differ by more. */
function refuseTakenName(name: string, others: readonly Named[]): void {
  const taken = others.find((other) => foldName(other.name) === foldName(name));
  if (!taken) return;
  const advice = taken.name === name ? '' : ' Names must differ by more than letter case or accents.';
  throw new InputError(`There is already one named “${taken.name}”.${advice}`);
}

/** Refuses an edit that brings in a name too like another. Those that a project already has may stay. */
export function refuseLookAlikes(after: NamedContents, before: NamedContents): void {
  for (const kind of ['element', 'series', 'period', 'policy', 'inflows', 'scenario', 'flood'] as const) {
    const things = listThings(after, kind);
    const known = new Set(listThings(before, kind).map(({ name }) => name));
    for (const { name } of things.filter((thing) => !known.has(thing.name))) {
      refuseTakenName(
        name,
        things.filter((other) => other.name !== name),
      );
    }
  }
}

/** Checks the new name, and changes the references of `contents.model` in place. The thing itself is left to the caller. */
export function renameReferences(contents: NamedContents, kind: Referent, thing: Named, to: string): void {
  // A formula names series and tunable numbers alike.
  const kinds = kind === 'series' || kind === 'parameter' ? (['series', 'parameter'] as const) : [kind];
  const rivals = kinds.flatMap((each) =>
    listThings(contents, each).filter(({ name }) => each !== kind || name !== thing.name),
  );
  refuseTakenName(to, rivals);
  const find = createFinder(contents);
  replaceReferences(contents.model, (found, name) => {
    const meant = found === kind ? find(kind, name) : undefined;
    // A loose reference to another thing is made exact, or the new name might capture it.
    const wanted = meant === thing ? to : meant?.name;
    return wanted === name ? undefined : wanted;
  });
}

/** A shared rule names one zone in all its reservoirs, so those zones are renamed together. */
function renameZone(operation: Operation, zone: Zone, to: string): void {
  const { zones, rules } = linkedZones(operation, zone);
  const reservoirs = zones.map(({ reservoir }) => reservoir);
  const rivals = operation.zones.filter((other) => reservoirs.includes(other.reservoir) && !zones.includes(other));
  refuseTakenName(to, rivals);
  for (const rule of rules) rule.when.zone = to;
  for (const each of zones) setName(each, to);
}

const REFERENTS: Record<string, Referent | undefined> = {
  elements: 'element',
  derivedSeries: 'series',
  parameters: 'parameter',
  periods: 'period',
  policies: 'policy',
  inflowSets: 'inflows',
  scenarios: 'scenario',
  floods: 'flood',
};

/** Renames `thing` of the model's `list` in place, and its copies in saved policies. */
export function renameInModel(contents: NamedContents, list: keyof Model, thing: Named, to: string): void {
  const { model } = contents;
  const [from, kind] = [thing.name, REFERENTS[list]];
  if (to === '') throw new InputError('A name cannot be empty.');
  if (to === from) return;
  const isCopy = (other: Named): boolean => other.name === from && stableId(other) === stableId(thing);
  if (list === 'zones') {
    const linked = structuredClone(linkedZones(model, thing as Zone).zones);
    for (const operation of [model, ...model.policies]) {
      for (const zone of operation.zones) {
        if (zone.name === from && linked.some(({ reservoir }) => reservoir === zone.reservoir))
          renameZone(operation, zone, to);
      }
    }
    return;
  }
  if (kind) renameReferences(contents, kind, thing, to);
  // A policy's tunable number stands in for the project's of the same name, whatever its id.
  const copies =
    list === 'parameters'
      ? listThings(contents, 'parameter').filter(({ name }) => name === from)
      : list === 'rules'
        ? listThings(contents, 'rule').filter(isCopy)
        : [thing];
  for (const copy of copies) setName(copy, to);
}
