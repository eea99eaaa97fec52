/** What holds each release of the first step, found by trying a little more and a little less in the simulator. */
import { range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { ofKind } from '../../engine/model.ts';
import { prepare, runProbe } from '../../engine/runs.ts';
import { allProbes, namedProbes, traceProbe } from '../../engine/simulation.ts';
import { interpolate } from '../../numerics/kernel.ts';
import { feedsDirectly, type Basin, type Store } from './basin.ts';
import { findBreaches, stepPenalty, tradeCosts } from './costs.ts';
import type { Programme } from './programme.ts';
import { boundsInForce, type Readings } from './readings.ts';
import { steadyPlan, stretchRunOptions, underPlan, withPlan, type Plan, type Stretch } from './simulate.ts';

const WAYS = ['less', 'more'] as const;

export interface Hold {
  /** Of the obligation or the limit. */
  readonly name: string;
  /** The way in which it keeps the release from moving. */
  readonly against: (typeof WAYS)[number];
  /** What each hm³ that went that way would save in this step, and add to each reservoir. */
  readonly savedNow: number;
  readonly stored: readonly number[];
}

/** A release within this share of a limit is at it, given the error of the programme's straight lines. */
const NUDGE = 0.005;
/** m³/s. */
const LEAST_NUDGE = 0.001;

const BY_MARGIN = 'with a margin for the forecast’s error';

const isNear = (value: number, bound: number): boolean => Math.abs(value - bound) <= NUDGE * bound;

export function worksReached({ network }: Basin, store: Store, readings: Readings['reservoirs'][number]): string[] {
  const { name, reservoir, floor, full, ratedStorages } = store;
  const [storage, release, power] = [readings.storage[0], readings.release[0], readings.power[0]];
  const plants = network.plantsOn(name);
  const [fullFlow, capacity] = (['fullFlow', 'capacity'] as const).map((key) => sum(plants.map((plant) => plant[key])));
  const gateFlow = interpolate({ x: ratedStorages, y: readings.gates.map(([flow]) => flow) }, storage);
  const reached = {
    [`Bypass (${name})`]: readings.bypass[0] > 0 && isNear(release, readings.bypass[0]),
    'Full lake': storage >= Math.max(full, readings.ceiling[0]) - 1e-4 * (full - floor),
    'Lowest level': storage <= floor + 1e-4 * (full - floor),
    'Turbines’ capacity': plants.length > 0 && (isNear(release, fullFlow) || isNear(power, capacity)),
    'Gates’ capacity':
      gateFlow > 0 && release >= (1 - NUDGE) * (gateFlow + (reservoir.turbinesInOutlets ? 0 : fullFlow)),
  };
  return Object.entries(reached).flatMap(([words, isReached]) => (isReached ? words : []));
}

/** By plan and reservoir, the release that the obligations leave, and the one that sets it if any does. */
function underObligations(basin: Basin, stretch: Stretch, plans: Plan): { release: number; rule?: string }[][] {
  if (basin.obligations.length === 0) return [];
  const run = withPlan(basin, { ...stretch, decided: undefined }, plans);
  const prepared = prepare(run.model, run.stretch.series, stretchRunOptions(basin, stretch));
  const decisions = basin.stores.map(({ name }) => required(prepared.system.decisions.get(name), name));
  const probes = decisions.map(({ wanted, release }) =>
    namedProbes({ governing: traceProbe(wanted.governing), release: traceProbe(release.variables.release) }),
  );
  return runProbe(prepared, allProbes(probes), range(plans.length)).map((reservoirs) =>
    reservoirs.map(({ governing, release }, index) => {
      const id = decisions[index].entries[governing[0]]?.rule.id;
      return { release: release[0], rule: basin.obligations.find((rule) => rule.id === id)?.name };
    }),
  );
}

/** The first step under `flows`, and by reservoir what holds it. One run serves for both. */
export function simulateWithHolds(
  basin: Basin,
  stretch: Stretch,
  { firstTerms }: Programme,
  flows: readonly number[],
): { readings: Readings; holds: Hold[][] } {
  const { timeline } = stretch;
  const volumePerFlow = timeline.days[0] * DAY_VOLUME;
  const trials = basin.stores.flatMap((_, index) =>
    WAYS.map((against) => ({ index, against, nudge: Math.max(NUDGE * flows[index], LEAST_NUDGE) })),
  );
  const plans = trials.map(({ index, against, nudge }) =>
    steadyPlan(timeline, flows.with(index, flows[index] + (against === 'more' ? nudge : -nudge))),
  );
  const [readings, ...nudged] = underPlan(basin, stretch, [steadyPlan(timeline, flows), ...plans]);
  const kept = underObligations(basin, stretch, plans);
  const breaches = findBreaches(basin, timeline, readings);
  const measureRooms = ({ limits }: Readings): number[] =>
    basin.limits.map((limit, at) => {
      const { bound, value } = limits[at];
      return (limit.side === 'above' ? 1 : -1) * (value[0] - boundsInForce(limit, timeline, bound)[0]);
    });
  const rooms = measureRooms(readings);
  const reaches = ofKind(basin.model.elements, 'reach');
  /** Water in a reach counts in the reservoir that it is bound for. */
  const measureStorages = ({ reservoirs, withinReaches }: Readings): number[] =>
    basin.stores.map(
      ({ name }, index) =>
        reservoirs[index].storage[0] +
        sum(
          reaches.flatMap((reach, at) => (feedsDirectly(basin, reach.name, name) ? withinReaches[at].storage[0] : [])),
        ),
    );
  const storages = measureStorages(readings);

  const holds = trials.map(({ index, against, nudge }, trial): Hold[] => {
    const release = readings.reservoirs[index].release[0];
    const after = nudged[trial];
    const moved = Math.abs(after.reservoirs[index].release[0] - release);
    const [roomsAfter, roomsOpposite] = [after, nudged[trial + (against === WAYS[0] ? 1 : -1)]].map(measureRooms);
    const holding = basin.limits.filter((limit, at) => {
      const tolerance = breaches[at].tolerance[0];
      // A least power is planned with a margin for the error of the fit.
      const margin = limit.variable === 'power' ? tolerance : firstTerms[at].margin;
      const isPressed = roomsAfter[at] < rooms[at] - 1e-9 && roomsAfter[at] < margin;
      const isAtBound = rooms[at] >= -Math.min(tolerance, Math.max(rooms[at] - roomsAfter[at], margin));
      // One that is broken holds the release only where it is as near to being kept as it can be.
      return isPressed && (isAtBound || roomsOpposite[at] <= rooms[at] + 1e-9);
    });
    const governed = kept.at(trial)?.[index];
    const rule = governed && Math.abs(governed.release - release) < nudge / 2 ? governed.rule : undefined;
    // Where the works or the water allow no move, they hold the release and no limit does.
    if (moved < nudge / 2) return [];
    const names = new Set([...holding.map((limit) => limit.rule?.name ?? limit.name), ...(rule ? [rule] : [])]);
    const otherPenalties = sum(
      basin.limits.map((limit, at) =>
        names.has(limit.rule?.name ?? limit.name)
          ? 0
          : (Math.min(roomsAfter[at], 0) - Math.min(rooms[at], 0) || 0) *
            stepPenalty(basin, limit, timeline.days[0]) *
            firstTerms[at].factor,
      ),
    );
    const volume = moved * volumePerFlow;
    // Power past the limit on exports earns nothing, so that limit is priced as if it were lifted.
    const isExportHeld = holding.some(({ variable }) => variable === 'export');
    const exportLimit = isExportHeld ? readings.exportLimit.map(() => Infinity) : readings.exportLimit;
    const [tradeBefore, tradeAfter] = [readings, after].map(
      (each) => tradeCosts(timeline, { ...each, exportLimit })[0],
    );
    const savedNow = (tradeBefore - tradeAfter + otherPenalties) / volume;
    const stored = measureStorages(after).map((storage, at) => (storage - storages[at]) / volume);
    const isByMargin = (name: string): boolean =>
      name !== rule &&
      holding
        .filter((limit) => (limit.rule?.name ?? limit.name) === name)
        .map((limit) => basin.limits.indexOf(limit))
        .every((at) => firstTerms[at].margin > 0 && rooms[at] > breaches[at].tolerance[0]);
    return [...names].map((name) => ({
      name: isByMargin(name) ? `${name}, ${BY_MARGIN}` : name,
      against,
      savedNow,
      stored,
    }));
  });
  const byReservoir = basin.stores.map((_, index) => holds.filter((_each, at) => trials[at].index === index).flat());
  return { readings, holds: byReservoir };
}

export interface PricedHold extends Pick<Hold, 'name' | 'against'> {
  /** What each hm³ that went past it would save, in this step and later, with the penalties of other limits. */
  readonly cost: number;
}

/** An obligation that holds a release where it would be anyway costs nothing. */
export function priceHolds(holds: readonly Hold[], waterValues: readonly number[]): PricedHold[] {
  return holds.map(({ name, against, savedNow, stored }) => ({
    name,
    against,
    cost: Math.max(0, savedNow + sum(stored.map((volume, index) => volume * waterValues[index]))),
  }));
}

/** One more hm³ in a lake that is spilling goes straight on. It is worth what it is in the next reservoir, if there is one. */
export function limitToSpill(basin: Basin, spills: readonly boolean[], waterValues: readonly number[]): number[] {
  function valueIn(index: number): number {
    if (!spills[index]) return waterValues[index];
    const { to } = basin.stores[index].reservoir;
    const { stores } = basin;
    const next =
      stores.find(({ name }) => name === to) ?? stores.find(({ name }) => to && feedsDirectly(basin, to, name));
    const passedOn = next ? valueIn(stores.indexOf(next)) : 0;
    return Math.min(waterValues[index], passedOn);
  }
  return waterValues.map((_, index) => valueIn(index));
}
