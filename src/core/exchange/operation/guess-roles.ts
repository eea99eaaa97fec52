// Which columns are what: first by their headings, and then by what closes the water balance.
import { InputError } from '../../base/errors.ts';
import {
  axisOfSeries,
  inUsualTiming,
  meanFlows,
  measureAgreement,
  STORAGE_TIMINGS,
  storageChanges,
  type Agreement,
} from '../../inflows/balance.ts';
import { present } from '../../numerics/statistics.ts';
import { quote } from '../formats/hints.ts';
import { canPlay, readHeading, type Heading } from './headings.ts';
import { ROLE_LABELS, ROLES, type Role, type RoleNames } from './roles.ts';
import type { Source, Sources } from './sources.ts';
import { isBlankWhenDry } from './sum-flows.ts';

export type Casting = Readonly<Record<Role, readonly Source[]>>;

const FLOW_SIGNS = { inflow: 1, release: -1, evaporation: -1 } as const;
export const FLOW_ROLES = ['inflow', 'release', 'evaporation'] as const;

/** Columns whose headings say nothing are believed only where they leave less than this unexplained. */
const CONVINCING_MISFIT = 0.4;
/** A change to the guess must leave less than this share of what was left before. */
const IMPROVEMENT = 0.8;
/** Below this, only the rounding of the file is left. */
const CLOSED = 0.002;
/** Of each kind. The search for a storage, an inflow and a release among them is cubic. */
const MOST_CANDIDATES = 10;

export interface Evidence {
  readonly flows: (source: Source) => Float64Array;
  /** At the better timing. */
  readonly agreement: (casting: Casting) => Agreement;
}

function remembered<Value>(work: (source: Source) => Value): (source: Source) => Value {
  const known = new Map<Source, Value>();
  return (source) => known.get(source) ?? (known.set(source, work(source)).get(source) as Value);
}

const isFlow = (source: Source): boolean => canPlay(source, 'release');

export function gatherEvidence({ timeZone }: Sources, reference: Source): Evidence {
  const axis = axisOfSeries(reference.read(), timeZone);
  const fullestCount = present(axis.grid.members[0]).length;
  const flows = remembered((source) => {
    const values = meanFlows(source.read(source.unit ? { quantity: 'flow' } : undefined), axis);
    return isBlankWhenDry(values, fullestCount) ? values.map((flow) => flow || 0) : values;
  });
  const changes = remembered((source) => {
    const storage = source.read();
    return STORAGE_TIMINGS.map((timing) => storageChanges(inUsualTiming(storage, timing), axis));
  });
  function agreement(casting: Casting): Agreement {
    const net = new Float64Array(axis.days.length);
    for (const role of FLOW_ROLES)
      for (const values of casting[role].filter(isFlow).map(flows))
        for (let step = 0; step < net.length; step++) net[step] += FLOW_SIGNS[role] * values[step];
    const [start, end] = changes(casting.storage[0]).map((each) => measureAgreement(each, net));
    return start.misfit < end.misfit ? start : end;
  }
  return { flows, agreement };
}

function findGiven(sources: Sources, names: RoleNames): Partial<Casting> {
  const taken = new Set<Source>();
  function find(role: Role, name: string): Source {
    const source = sources.find(name);
    if (taken.has(source))
      throw new InputError(`${quote(source.name)} is named twice. Each term needs a column of its own.`);
    if (!canPlay(source, role))
      throw new InputError(
        `${quote(source.name)} is in ${source.unit}, so it cannot be the ${ROLE_LABELS[role].toLowerCase()}.`,
      );
    taken.add(source);
    return source;
  }
  return Object.fromEntries(
    ROLES.flatMap((role) => (names[role] ? [[role, names[role].map((name) => find(role, name))]] : [])),
  );
}

/** Leaves out each way out that another includes: a total is never below its parts, and equals none of them throughout. */
function withoutIncluded(wholes: readonly Source[], parts: readonly Source[], { flows }: Evidence): Source[] {
  function includes(whole: Source, part: Source): boolean {
    const [total, own] = [flows(whole), flows(part)];
    const above = own.filter((flow, step) => flow > 1.02 * total[step]).length;
    return above <= 0.02 * own.filter((flow) => flow > 0).length;
  }
  const volume = (source: Source): number => flows(source).reduce((total, flow) => total + (flow || 0), 0);
  const largest = wholes.toSorted((a, b) => volume(b) - volume(a)).at(0);
  if (!largest) return [...parts];
  return [largest, ...[...wholes, ...parts].filter((each) => each !== largest && !includes(largest, each))];
}

/** Each casting that differs by one flow: left out, added, or put in the place of another. */
function neighbours(casting: Casting, candidates: Partial<Casting>): Casting[] {
  const isUsed = (source: Source): boolean => ROLES.some((role) => casting[role].includes(source));
  return FLOW_ROLES.flatMap((role) => {
    if (!candidates[role]) return [];
    const [own, free] = [casting[role], candidates[role].filter((each) => !isUsed(each))];
    const fewer = own.map((_, index) => own.toSpliced(index, 1));
    const lists = [
      ...fewer.filter((list) => list.length > 0 || role === 'evaporation'),
      ...free.flatMap((added) => [[...own, added], [added], ...fewer.map((list) => [...list, added])]),
    ];
    return lists.map((list) => ({ ...casting, [role]: list }));
  });
}

function closest(castings: readonly Casting[], { agreement }: Evidence): { casting?: Casting; misfit: number } {
  const scored = castings.map((casting) => ({ casting, ...agreement(casting) }));
  // A column that covers only a few steps could close them by chance.
  const enough = Math.max(...scored.map(({ count }) => count)) / 2;
  return scored
    .filter(({ count }) => count >= enough)
    .reduce<{ casting?: Casting; misfit: number }>((best, each) => (each.misfit < 0.98 * best.misfit ? each : best), {
      misfit: Infinity,
    });
}

function improve(
  first: Casting,
  candidates: Partial<Casting>,
  evidence: Evidence,
): { casting: Casting; misfit: number } {
  const { misfit } = evidence.agreement(first);
  if (misfit < CLOSED) return { casting: first, misfit };
  const next = closest([first, ...neighbours(first, candidates)], evidence);
  return next.casting && next.misfit < IMPROVEMENT * misfit
    ? improve(next.casting, candidates, evidence)
    : { casting: first, misfit };
}

export function guessRoles(sources: Sources, names: RoleNames): Casting {
  const given = findGiven(sources, names);
  const free = sources.all.filter((source) => !ROLES.some((role) => given[role]?.includes(source)));
  const headings = new Map(free.map((source) => [source, readHeading(source)]));
  const headed = (...wanted: (Heading | undefined)[]): Source[] =>
    free.filter((source) => wanted.includes(headings.get(source))).slice(0, MOST_CANDIDATES);
  const unnamedStorages = headed(undefined).filter((source) => canPlay(source, 'storage'));
  // A volume comes before a share of the capacity.
  const storages = headed('storage').toSorted((a, b) => Number(a.unit === '%') - Number(b.unit === '%'));
  const storage = given.storage ?? storages.slice(0, 1);
  const level = given.level ?? headed('level').slice(0, 1);
  const reference = [...storage, ...level, ...unnamedStorages].at(0);
  const evidence = reference && gatherEvidence(sources, reference);
  const inflow = given.inflow ?? headed('inflow').slice(0, 1);
  // An inflow is often net of evaporation, which only the balance can show, and a depth does not enter that.
  const evaporations = headed('evaporation').filter(
    (each) => isFlow(each) || (inflow.length === 0 && level.length > 0),
  );
  const byHeading: Casting = {
    inflow,
    release:
      given.release ??
      (evidence ? withoutIncluded(headed('release'), headed('part'), evidence) : headed('release', 'part')),
    storage,
    level,
    evaporation: given.evaporation ?? evaporations.slice(0, 1),
    power:
      given.power ??
      headed('power')
        .filter(({ unit }) => unit)
        .slice(0, 1),
  };
  if (!evidence) return byHeading;

  const unnamedFlows = headed(undefined).filter(isFlow);
  const choices = (role: Role, others: readonly Source[]): (readonly Source[])[] =>
    given[role] || byHeading[role].length > 0 ? [byHeading[role]] : others.map((each) => [each]);
  const storageChoices =
    given.storage || storages.length === 0 ? choices('storage', unnamedStorages) : storages.map((each) => [each]);
  const seeds = storageChoices
    .flatMap((storage) =>
      choices('inflow', unnamedFlows).flatMap((inflow) =>
        choices('release', unnamedFlows).map((release) => ({ ...byHeading, storage, inflow, release })),
      ),
    )
    .filter((each) => new Set([each.storage[0], each.inflow[0], each.release[0], undefined]).size === 4)
    .filter((each) => each.storage[0].unit !== '%' || storages[0]?.unit === '%' || given.storage);
  const seed = closest(seeds, evidence).casting;
  const candidates = {
    ...(!given.inflow && { inflow: [...headed('inflow'), ...unnamedFlows] }),
    ...(!given.release && { release: [...headed('release', 'part'), ...unnamedFlows] }),
    ...(!given.evaporation && { evaporation: evaporations }),
  };
  const best = seed && improve(seed, candidates, evidence);
  const isNamed = [inflow, byHeading.release, storage].every(({ length }) => length > 0);
  if (best && (isNamed || best.misfit < CONVINCING_MISFIT)) return best.casting;
  // With no balance to go by, the one flow and the one volume of a file are taken for its release and its storage.
  const lone = (role: Role, others: readonly Source[]): readonly Source[] =>
    given[role] ?? (byHeading[role].length === 0 && others.length === 1 ? others : byHeading[role]);
  const volumes = unnamedStorages.filter(({ unit }) => unit);
  return {
    ...byHeading,
    storage: lone('storage', volumes),
    release: lone(
      'release',
      unnamedFlows.filter((each) => !volumes.includes(each)),
    ),
  };
}
