/** Makes one ensemble of every flow's parts: it pairs their members, and carries each part on from the one before. */
import { mean, range, sum } from '../../base/arrays.ts';
import { isoDate } from '../../base/time.ts';
import { assemble, describeShortHorizon } from './assembly.ts';
import { continuedFrom, FEWEST_YEARS, fittedPersistence, usualPersistence } from './continuation.ts';
import { earlierStarts } from './earlier-years.ts';
import type { Ensemble } from './ensemble.ts';
import type { FlowParts, Part } from './parts.ts';
import type { Question } from './source.ts';
import { LOG_FLOOR } from './synthetic-forecasts.ts';
import { FEWEST_WIDENED, widened } from './widening.ts';

type Members = readonly Float64Array[];

/** A small imported ensemble is repeated to meet more years, up to about this many members. */
const ENOUGH_MEMBERS = 30;

const volumes = (members: Members, days: number): number[] => members.map((member) => sum(member.subarray(0, days)));
const dryToWet = (wetness: readonly number[]): number[] =>
  range(wetness.length).sort((a, b) => wetness[a] - wetness[b]);
const daysIn = ({ members }: Part): number => members[0].length;

/** For each place in `template`, the candidate of the same rank: the Schaake shuffle (Clark et al. 2004). */
function matchRanks(template: readonly number[], candidates: readonly number[]): number[] {
  const [order, matched] = [dryToWet(candidates), template.map(() => 0)];
  dryToWet(template).forEach((place, rank) => {
    matched[place] = order[Math.floor(((rank + 0.5) * order.length) / template.length)];
  });
  return matched;
}

/** `later` begins on the morning too. Where `earlier` ends, each member goes on as its own member of `later` does. */
function carriedOn(earlier: Members, later: Members, isFitted: boolean): Float64Array[] {
  const join = earlier[0].length;
  const traces = later.map((member) => ({ latest: member[join - 1], flows: member.subarray(join) }));
  const floor = LOG_FLOOR * mean(later.map((member) => mean(member.map(Math.abs)))) || 1e-9;
  const varies = traces.some(({ latest }) => latest !== traces[0].latest);
  const slopes = isFitted && varies ? fittedPersistence(traces, floor) : usualPersistence(traces[0].flows.length);
  return earlier.map((member, index) =>
    Float64Array.from([...member, ...continuedFrom(member[join - 1], traces[index], slopes, floor)]),
  );
}

/** Each flow counts alike, whatever its size. */
function wetnessOfYears({ flows, names }: Ensemble, days: number): number[] {
  const shares = flows.map(({ members }) => {
    const own = volumes(members, days);
    return own.map((volume) => volume / (mean(own.map(Math.abs)) || 1));
  });
  return names.map((_, year) => sum(shares.map((each) => each[year])));
}

function countMembers(parts: readonly Part[], years: number, leader?: Part): number {
  const wanted = Math.max(1, years, ...parts.map(({ members, errors }) => (errors ? FEWEST_WIDENED : members.length)));
  if (!leader) return wanted;
  const { length } = leader.members;
  return length * Math.ceil(Math.min(wanted, ENOUGH_MEMBERS) / length);
}

function distinctNames(names: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return names.map((name) => {
    const times = (seen.get(name) ?? 0) + 1;
    seen.set(name, times);
    return times > 1 ? `${name} (${times})` : name;
  });
}

export function joinParts(gathered: readonly FlowParts[], { first, last: wanted, caveats }: Question): Ensemble {
  const ends = gathered.map(({ parts, yearly }) => (yearly ? wanted : first + daysIn(parts[parts.length - 1]) - 1));
  const last = Math.min(wanted, ...ends);
  const days = last - first + 1;
  caveats.push(...describeShortHorizon(first, last, wanted));
  const chains = gathered.map(({ flow, parts, yearly }) => {
    const needed = parts.filter((_, index) => index === 0 || daysIn(parts[index - 1]) < days);
    return { flow, parts: needed, yearly: needed.some((part) => daysIn(part) >= days) ? undefined : yearly };
  });
  const supplies = chains.flatMap(({ flow, yearly }) => (yearly ? { ...yearly, flow } : []));
  const hasFewYears = supplies.some(({ since }) => earlierStarts(first, days, since).length < FEWEST_YEARS);
  const years = assemble(supplies, first, last, caveats, hasFewYears);
  const yearsByFlow = new Map(supplies.map(({ flow }, index) => [flow, years.flows[index].members]));

  // An imported ensemble keeps the order of its members, as does any other of its size. All else is paired with it.
  const allParts = chains.flatMap(({ parts }) => parts);
  const leader = allParts.find(({ origin, members }) => origin.source === 'imported' && members.length > 1);
  const keepsOrder = ({ origin, members }: Part): boolean =>
    origin.source === 'imported' && members.length === leader?.members.length;
  const count = countMembers(allParts, years.names.length, leader);
  const places = range(count);
  const spreadOut = ({ members, errors }: Part): Members => {
    const repeated = places.map((place) => members[Math.floor((place * members.length) / count)]);
    return errors ? widened(repeated, errors) : repeated;
  };
  const led = leader && volumes(spreadOut(leader), days);
  const leadDays = leader ? daysIn(leader) : days;
  const leadersFlow = leader && chains.find(({ parts }) => parts.includes(leader))?.flow;
  const leadersYears = leadersFlow && yearsByFlow.get(leadersFlow);
  const wetness = leadersYears ? volumes(leadersYears, leadDays) : wetnessOfYears(years, leadDays);
  const yearAt = led ? matchRanks(led, wetness) : places.map((place) => Math.floor((place * wetness.length) / count));
  const general = led ?? (supplies.length > 0 ? yearAt.map((year) => wetness[year]) : places);
  const uncertain = chains.filter(({ parts, yearly }) => yearly ?? (parts[0].members.length > 1 || parts[0].errors));
  const isRanked = ({ flow, parts }: FlowParts): boolean => !yearsByFlow.has(flow) && !parts.every(keepsOrder);
  if (uncertain.length > 1 && (uncertain.some(isRanked) || (leader && !leadersYears && supplies.length > 0)))
    caveats.push({
      topic: 'ranked',
      text: 'The members of the inflows are paired from dry to wet, as if those flows erred together.',
    });

  const flows = chains.map(({ flow, parts, yearly }) => {
    const own = yearsByFlow.get(flow);
    const tail = own && yearAt.map((year) => own[year]);
    let members: Members | undefined;
    for (const part of parts) {
      const spread = spreadOut(part);
      const reach = members?.[0].length ?? daysIn(part);
      const before = members ?? tail;
      const order = keepsOrder(part)
        ? places
        : matchRanks(before ? volumes(before, reach) : general, volumes(spread, reach));
      const paired = order.map((member) => spread[member]);
      members = members ? carriedOn(members, paired, true) : paired;
    }
    const whole = members && tail ? carriedOn(members, tail, !hasFewYears) : (members ?? tail ?? []);
    const [origin, ...later] = [...parts.map((part) => part.origin), ...(yearly ? [yearly.origin] : [])];
    const continued = later.map((each, index) => ({ ...each, from: isoDate(first + daysIn(parts[index])) }));
    return {
      series: flow.name,
      quantity: flow.quantity,
      ...origin,
      ...(continued.length > 0 && { continued }),
      members: whole.map((member) => member.slice(0, days)),
    };
  });
  const names = places.map((place) => {
    if (leader) return leader.names[Math.floor((place * leader.names.length) / count)];
    return supplies.length > 0 || count === 1 ? years.names[yearAt[place]] : String(place + 1);
  });
  return { first, last, names: distinctNames(names), weights: places.map(() => 1 / count), flows, caveats };
}
