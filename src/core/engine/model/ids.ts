/**
 * Every named thing has an id that outlasts its name. Until it is renamed, a thing that was loaded needs none stored:
 * its id is its name, or its key if it is a rule or an objective. A thing made later has "name#revision", which no
 * earlier thing of that name can have had.
 */
import type { Model, Operation } from './model.ts';

export interface Named {
  readonly name: string;
  /** The key by which scripts know a rule or an objective. A later one may reuse it. */
  readonly id?: string;
  readonly uid?: string;
}

const NAME_IN_ID = 100;

export const publicKey = ({ id, name }: Named): string => id ?? name;

/** Unique among the things of its kind. A zone's is unique within its reservoir. */
export function stableId(thing: Named): string {
  return thing.uid ?? publicKey(thing);
}

export function withName<Thing extends Named>(thing: Thing, name: string): Thing {
  return { ...thing, name, uid: stableId(thing) };
}

/** In place, and without regard to what refers to it. */
export function setName(thing: Named, name: string): void {
  if (name !== thing.name) Object.assign(thing, thing.id === undefined ? withName(thing, name) : { name });
}

/** What the thing with this id was first called. */
export function originalName(id: string): string {
  return id.replace(/#\d+(\.\d+)?$/, '');
}

/**
 * Gives each of `things` an id of its own. One that has none takes that of the `earlier` thing whose place it takes,
 * as a series does when it is imported again. A copy gets a new one, and its original keeps the old.
 */
export function withUniqueIds<Thing extends Named>(
  things: readonly Thing[],
  earlier: readonly Named[],
  revision: number,
): Thing[] {
  const earlierIds = new Map(earlier.toReversed().map((thing) => [publicKey(thing), stableId(thing)]));
  const ids = new Map<number, string>();
  const taken = new Set<string>();
  function offer(propose: (thing: Thing) => string | undefined): void {
    things.forEach((thing, index) => {
      const id = ids.has(index) ? undefined : propose(thing);
      if (id === undefined || taken.has(id)) return;
      ids.set(index, id);
      taken.add(id);
    });
  }
  offer((thing) => (thing.uid === earlierIds.get(publicKey(thing)) ? thing.uid : undefined));
  offer(({ uid }) => uid);
  offer((thing) => earlierIds.get(publicKey(thing)));
  offer((thing) => {
    const stem = `${publicKey(thing).slice(0, NAME_IN_ID)}#${revision}`;
    let id = stem;
    for (let count = 2; taken.has(id); count++) id = `${stem}.${count}`;
    return id;
  });
  return things.map((thing, index) => (ids.get(index) === stableId(thing) ? thing : { ...thing, uid: ids.get(index) }));
}

const LISTS = ['elements', 'periods', 'derivedSeries', 'objectives', 'policies', 'inflowSets', 'scenarios'] as const;

/** Changes `model`, an edit of `before`, in place. Rules, zones and tunable numbers keep their ids from policy to policy. */
export function assignIds(model: Model, before: Model, revision: number): void {
  function assign(things: readonly Named[], earlier: readonly Named[]): void {
    withUniqueIds(things, earlier, revision).forEach((thing, index) => Object.assign(things[index], thing));
  }
  function assignInOperation({ rules, parameters, zones }: Operation, own: Operation = before): void {
    const operations = [own, before, ...before.policies];
    const earlier = (list: keyof Operation): Named[] => operations.flatMap((each): Named[] => each[list]);
    assign(rules, earlier('rules'));
    assign(parameters, earlier('parameters'));
    for (const [reservoir, stack] of Map.groupBy(zones, (zone) => zone.reservoir)) {
      const was = before.elements.find((element) => stableId(element) === elementIds.get(reservoir))?.name ?? reservoir;
      const earlierZones = operations.flatMap((each) => each.zones.filter((zone) => zone.reservoir === was));
      assign(stack, earlierZones);
    }
  }
  for (const list of LISTS) assign(model[list], before[list]);
  assign(model.floods ?? [], before.floods ?? []);
  const elementIds = new Map(model.elements.map((element) => [element.name, stableId(element)]));
  assignInOperation(model);
  for (const policy of model.policies) {
    const own = before.policies.find((each) => stableId(each) === stableId(policy));
    assignInOperation(policy, own);
  }
}

/** A copy as exported text has it, where things are known by name alone. */
export function withoutIds<Value extends object>(value: Value): Value {
  return JSON.parse(JSON.stringify(value, (key, field: unknown) => (key === 'uid' ? undefined : field))) as Value;
}
